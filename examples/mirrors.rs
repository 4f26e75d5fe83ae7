//! Planar reflections in a mirror and a pool, and a pair of portals that a ball rolls through.

mod common;

use bevy::{input::mouse::AccumulatedMouseScroll, prelude::*};
use bevy_viewing::{portals::*, prelude::*};
use core::f32::consts::{FRAC_PI_2, PI, TAU};

const DOOR: Vec2 = vec2(1.5, 2.4);
const BALL_SPEED: f32 = 1.2;

#[derive(Component)]
struct Ball;

fn main() {
    common::empty_app("mirrors")
        .add_plugins((PortalsPlugin, MeshPickingPlugin))
        .insert_resource(ClearColor(Color::srgb(0.52, 0.68, 0.88)))
        .add_systems(Startup, (spawn_room, spawn_surfaces))
        .add_systems(Update, (steer, roll_ball))
        .run();
}

fn spawn_surfaces(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    commands.spawn((
        Name::new("Mirror"),
        Mesh3d(meshes.add(Rectangle::new(4.4, 2.4))),
        Transform::from_xyz(-1.6, 1.6, -3.94),
        Mirror::default().with_tint(Color::srgb(0.9, 0.95, 0.95)),
    ));
    commands.spawn((
        Name::new("Pool"),
        Mesh3d(meshes.add(Circle::new(1.8).mesh().resolution(64))),
        MeshMaterial3d(materials.add(Color::srgb(0.02, 0.3, 0.4))),
        Transform::from_xyz(-0.6, 0.06, 1.5).with_rotation(Quat::from_rotation_x(-FRAC_PI_2)),
        Mirror::default().with_strength(0.65),
    ));

    let door = Mesh3d(meshes.add(Rectangle::from_size(DOOR)));
    let doors = [
        ("Orange portal", Srgba::rgb(1.0, 0.5, 0.1), Transform::from_xyz(3.0, 1.2, -3.94)),
        (
            "Blue portal",
            Srgba::rgb(0.1, 0.5, 1.0),
            Transform::from_xyz(-4.94, 1.2, -1.4).with_rotation(Quat::from_rotation_y(FRAC_PI_2)),
        ),
    ];
    for ((name, color, transform), (.., other)) in doors.into_iter().zip([doors[1], doors[0]]) {
        // With a half turn, what enters the front of one door leaves the front of the other.
        let exit = commands.spawn(other * Transform::from_rotation(Quat::from_rotation_y(PI))).id();
        commands.spawn((Name::new(name), door.clone(), transform, Portal::to(exit))).with_child((
            Mesh3d(meshes.add(Cuboid::from_size((DOOR + 0.24).extend(0.05)))),
            MeshMaterial3d(
                materials.add(StandardMaterial { unlit: true, ..Color::from(color).into() }),
            ),
            Transform::from_xyz(0.0, 0.0, -0.03),
        ));
    }
}

/// Rolls the ball in a loop. When a step crosses a portal, `carry_transform` teleports it to the exit.
fn roll_ball(
    time: Res<Time>,
    mut ball: Single<&mut Transform, With<Ball>>,
    portals: Query<(&Portal, &GlobalTransform)>,
    transforms: Query<&GlobalTransform>,
) -> Result {
    let step = ball.forward() * BALL_SPEED * time.delta_secs();
    for (portal, entrance) in &portals {
        let [from, to] = [ball.translation, ball.translation + step]
            .map(|point| entrance.affine().inverse().transform_point3(point));
        if from.z > 0.0 && to.z <= 0.0 && to.xy().abs().cmplt(DOOR / 2.0).all() {
            let moved = ball.with_translation(ball.translation + step);
            **ball = carry_transform(moved, entrance, transforms.get(portal.exit)?)?;
            return Ok(());
        }
    }
    ball.translation += step;
    if ball.forward().x > 0.5 && ball.translation.x >= 3.0 {
        ball.translation.x = 3.0;
        ball.look_to(Vec3::NEG_Z, Vec3::Y);
    }
    Ok(())
}

fn steer(
    buttons: Res<ButtonInput<MouseButton>>,
    (mut moves, scroll): (MessageReader<CursorMoved>, Res<AccumulatedMouseScroll>),
    mut pose: Single<&mut LookAtCamera>,
) {
    let moved: Vec2 = moves.read().filter_map(|message| message.delta).sum();
    if buttons.pressed(MouseButton::Left) {
        pose.orbit(-0.005 * moved.x, 0.005 * moved.y);
    }
    if scroll.delta.y != 0.0 {
        pose.zoom(1.1_f32.powf(scroll.delta.y.signum()));
    }
}

fn spawn_room(
    mut commands: Commands,
    assets: Res<AssetServer>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let mut spawn_mesh = |mesh: Mesh, base_color: Color, position: Vec3| {
        let material = StandardMaterial { base_color, perceptual_roughness: 0.7, ..default() };
        let appearance = (Mesh3d(meshes.add(mesh)), MeshMaterial3d(materials.add(material)));
        commands.spawn((appearance, Transform::from_translation(position))).observe(repaint).id()
    };
    let (plaster, stone) = (Color::srgb(0.86, 0.8, 0.7), Color::srgb(0.92, 0.9, 0.86));
    spawn_mesh(Cuboid::new(60.0, 0.1, 60.0).into(), Color::srgb(0.42, 0.56, 0.36), Vec3::Y * -0.2);
    for tile in 0..90 {
        let [x, z] = [tile % 10, tile / 10];
        let color = if (x + z) % 2 == 0 { stone } else { Color::srgb(0.42, 0.44, 0.5) };
        spawn_mesh(
            Cuboid::new(1.0, 0.2, 1.0).into(),
            color,
            vec3(x as f32 - 4.5, -0.1, z as f32 - 3.5),
        );
    }
    spawn_mesh(Cuboid::new(10.4, 3.4, 0.2).into(), plaster, vec3(0.0, 1.6, -4.1));
    spawn_mesh(
        Cuboid::new(0.2, 3.4, 9.0).into(),
        Color::srgb(0.72, 0.42, 0.36),
        vec3(-5.1, 1.6, 0.5),
    );
    spawn_mesh(
        Cuboid::new(4.6, 2.6, 0.05).into(),
        Color::srgb(0.3, 0.2, 0.12),
        vec3(-1.6, 1.6, -3.975),
    );
    spawn_mesh(
        Torus::new(1.74, 1.98).mesh().major_resolution(64).into(),
        stone,
        vec3(-0.6, 0.03, 1.5),
    );
    for (index, [x, z]) in
        [[-3.6, 3.4], [-2.6, -0.4], [3.9, 0.9], [-0.6, -2.6]].into_iter().enumerate()
    {
        let color = Color::hsl(index as f32 * 85.0 + 5.0, 0.7, 0.55);
        spawn_mesh(Cylinder::new(0.28, 0.9).into(), stone, vec3(x, 0.45, z));
        let top: Mesh =
            if index % 2 == 0 { Cone::new(0.4, 0.8).into() } else { Sphere::new(0.4).into() };
        spawn_mesh(top, color, vec3(x, 1.3, z));
    }
    let ball =
        spawn_mesh(Sphere::new(0.25).into(), Color::srgb(1.0, 0.8, 0.1), vec3(3.0, 0.25, -1.4));
    commands.entity(ball).insert((Ball, Name::new("Ball")));
    let garden =
        Transform::from_xyz(-7.0, -0.15, 13.0).with_rotation(Quat::from_rotation_y(0.4 * TAU));
    commands.spawn((WorldAssetRoot(assets.load("house.gltf#Scene0")), garden));

    commands.spawn((
        DirectionalLight { illuminance: 3500.0, shadow_maps_enabled: true, ..default() },
        bevy::light::CascadeShadowConfigBuilder {
            num_cascades: 1,
            maximum_distance: 26.0,
            ..default()
        }
        .build(),
        Transform::from_xyz(5.0, 7.0, 3.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    commands.spawn((
        Name::new("Player"),
        Camera3d::default(),
        LookAtCamera::new(vec3(2.6, 2.3, 7.2), vec3(-0.7, 0.7, -0.8)),
    ));
    commands.spawn((
        Text::new("Drag to orbit, scroll to zoom. Right-click an object or its reflection to repaint it. F2: inspector."),
        TextFont::from_font_size(14.0),
        BackgroundColor(Color::BLACK.with_alpha(0.6)),
        Node { position_type: PositionType::Absolute, bottom: px(0), padding: px(5).all(), ..default() },
    ));
}

/// Changes the colour of a clicked object, whether it is seen directly or in a mirror or a portal.
fn repaint(
    click: On<common::PointerClick>,
    objects: Query<&MeshMaterial3d<StandardMaterial>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    if click.button == PointerButton::Secondary
        && let Some(mut material) =
            objects.get(click.entity).ok().and_then(|handle| materials.get_mut(handle))
    {
        material.base_color = Color::hsl((material.base_color.hue() + 100.0) % 360.0, 0.7, 0.55);
    }
}
