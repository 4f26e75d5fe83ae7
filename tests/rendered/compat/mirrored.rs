use super::{sets::*, *};
use table::props::sunny_blocks;

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_mirrored_frustum_gives_the_mirror_image() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let flipped = |picture: Picture| {
        Picture::from_fn(SIZE, |pixel| picture.at(pixel.with_x(SIZE.x - 1 - pixel.x)))
    };
    let mut frustum = OFF_AXIS;
    (frustum.left, frustum.right) = (frustum.right, frustum.left);
    let oracle = flipped(studio.snap(SIZE, (POSE, OFF_AXIS, Msaa::Off)));
    studio.snap(SIZE, (POSE, frustum, Msaa::Off)).assert_matches(
        &oracle,
        0.002,
        "mirrored frustum",
    );

    let mut volume = OFF_CENTRE_BOX;
    (volume.left, volume.right) = (volume.right, volume.left);
    let oracle = flipped(studio.snap(SIZE, (POSE, OFF_CENTRE_BOX, Msaa::Off)));
    studio.snap(SIZE, (POSE, volume, Msaa::Off)).assert_matches(&oracle, 0.002, "mirrored box");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn without_the_workarounds_meshes_are_inside_out() {
    let [culled_right, inside_out] =
        [&["mirrored_image"][..], &["mirrored_image", "mirrored_culling"]].map(|without| {
            let mut studio = Studio::without(without);
            sunny_blocks(&mut studio);
            studio
                .snap(SIZE, (POSE, FrustumProjection::new(0.4, -0.4, -0.3, 0.3, 1.0, 40.0)))
                .at(uvec2(120, 20))
                .x
        });
    assert!(culled_right > 0.1 && inside_out < 0.01, "{culled_right} {inside_out}");
}

/// Each camera is mirrored in its own way, or not at all. The oracle is each one's plain picture alone.
#[test]
#[ignore = "needs a Vulkan driver"]
fn mirrors_hold_in_a_split_screen_under_an_overlay_and_leave_ui_as_it_is() {
    use bevy::camera::{Viewport, visibility::RenderLayers};
    let mut studio = Studio::new();
    sunny_blocks(&mut studio);
    let held =
        studio.place(Cone::new(1.0, 2.0), unlit(Srgba::RED), Transform::from_xyz(3.0, 2.0, 0.0));
    studio.world_mut().entity_mut(held).insert(RenderLayers::layer(1));
    let mirrored = |window: Vec2, pose: Vec2| {
        let mut frustum = OFF_AXIS;
        if window.x < 0.0 {
            (frustum.left, frustum.right) = (frustum.right, frustum.left);
        }
        if window.y < 0.0 {
            (frustum.bottom, frustum.top) = (frustum.top, frustum.bottom);
        }
        // A mirrored pose takes its window along, so that is mirrored about the axis first.
        let edges = vec4(frustum.left, frustum.right, frustum.bottom, frustum.top) * pose.xxyy();
        let [left, right] = if pose.x < 0.0 { [edges.y, edges.x] } else { [edges.x, edges.y] };
        let [bottom, top] = if pose.y < 0.0 { [edges.w, edges.z] } else { [edges.z, edges.w] };
        (
            POSE,
            FrustumProjection::new(left, right, bottom, top, 1.0, 40.0),
            Transform::from_scale(pose.extend(1.0)),
        )
    };
    let (none, x, y) = (Vec2::ONE, vec2(-1.0, 1.0), vec2(1.0, -1.0));
    for msaa in [Msaa::Off, Msaa::Sample4] {
        let [scene, overlay] = [0, 1]
            .map(|layer| studio.snap(SIZE, (POSE, OFF_AXIS, msaa, RenderLayers::layer(layer))));
        for (window, pose, overlay_window) in
            [(x, none, none), (none, y, x), (x, x, y), (x * y, none, x * y), (none, none, x)]
        {
            let (film, world) = (studio.film(SIZE * uvec2(2, 1)), studio.world_mut());
            let camera = |left: u32, order, clear_color| {
                let viewport = Viewport {
                    physical_position: uvec2(left, 0),
                    physical_size: SIZE,
                    ..default()
                };
                (
                    Camera3d::default(),
                    Camera { viewport: Some(viewport), order, clear_color, ..default() },
                    film.clone(),
                    msaa,
                )
            };
            let beside = world.spawn((camera(0, 0, default()), mirrored(none, none))).id();
            let under = world.spawn((camera(SIZE.x, 1, default()), mirrored(window, pose))).id();
            let over = world
                .spawn((
                    camera(SIZE.x, 2, ClearColorConfig::None),
                    mirrored(overlay_window, none),
                    RenderLayers::layer(1),
                ))
                .id();
            let corner = Node { width: px(30), height: px(20), ..default() };
            let ui = world
                .spawn((corner, BackgroundColor(Srgba::GREEN.into()), UiTargetCamera(over)))
                .id();
            let picture = studio.shoot(over);
            [beside, under, ui]
                .into_iter()
                .for_each(|entity| _ = studio.world_mut().despawn(entity));

            let flipped = |pixel, signs: Vec2| {
                UVec2::select(signs.cmplt(Vec2::ZERO), SIZE - 1 - pixel, pixel)
            };
            let expected =
                Picture::from_fn(SIZE, |pixel| match overlay.at(flipped(pixel, overlay_window)) {
                    _ if pixel.x < 30 && pixel.y >= SIZE.y - 20 => Vec3::Y,
                    Vec3::ZERO => scene.at(flipped(pixel, window * pose)),
                    red => red,
                });
            let what = format!("{msaa:?}, window {window}, pose {pose}, overlay {overlay_window}");
            picture.crop(SIZE.with_y(0), SIZE).assert_matches(&expected, 0.02, &what);
            picture.crop(UVec2::ZERO, SIZE).assert_matches(&scene, 0.0, &what);
        }
    }
}
