//! Short lessons: each is a camera, a page of the inspector and a few sentences.

use crate::{Outside, Studied, common::stage::CENTER, first_camera, player::Player};
use bevy::prelude::*;
use bevy_viewing::{
    gizmos::palette,
    inspector::{Factor, InspectorTab},
    math::fraction_in_space,
    prelude::*,
};

#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Welcome,
    WorkedCamera,
    WhatPDoes,
    Parallel,
    VanishingPoints,
    EqualSteps,
    ZFighting,
    ThinLens,
    BulletTime,
}

pub struct Lesson {
    topic: Topic,
    pub button: &'static str,
    pub title: &'static str,
    pub text: &'static str,
    /// The picture's shape, where the lesson depends on it.
    pub aspect: Option<f32>,
}

const fn lesson(
    topic: Topic,
    button: &'static str,
    title: &'static str,
    text: &'static str,
) -> Lesson {
    Lesson { topic, button, title, text, aspect: None }
}

pub const LESSONS: [Lesson; 9] = [
    lesson(
        Topic::Welcome,
        "Start",
        "One camera, four matrices",
        "The left view is what the camera sees. The right view shows that camera from outside, with near in pink, far in violet, u, v, w in red, green, blue, and up in cyan. Drag any number in the inspector, and the views and the matrices change together. Then play the pipeline, or open a lesson.",
    ),
    Lesson {
        aspect: Some(4.0 / 3.0),
        ..lesson(
            Topic::WorkedCamera,
            "Worked camera",
            "The worked camera",
            "This camera's numbers come out round enough to check by hand: u = (0.8, 0, -0.6), v = (-0.36, 0.8, -0.48), w = (0.48, 0.6, 0.64). The inspector follows the point (1, 2, 3), marked in yellow, through every space. It is 8.9 along the gaze, and P copies that depth into the last coordinate for the divide.",
        )
    },
    lesson(
        Topic::WhatPDoes,
        "What P does",
        "What P does",
        "Drag the slider between view and box. P leaves the near plane alone and shrinks the far plane to its size, so lines through the eye become parallel. Depth keeps its order but not its spacing: the whole scene crowds toward the far plane.",
    ),
    lesson(
        Topic::Parallel,
        "Parallel",
        "Parallel against perspective",
        "The eye backs away while the frustum narrows, so the house keeps its size. Watch the fence posts become equally tall. In the limit the projectors are parallel, the frustum is a box, and P is the identity.",
    ),
    lesson(
        Topic::VanishingPoints,
        "Vanishing points",
        "Vanishing points",
        "Parallel lines meet in the picture where a ray from the eye runs along them. Level lines meet on the horizon. The gaze here is level, so verticals stay parallel: two-point perspective. Orbit upward, and they gain a vanishing point too.",
    ),
    lesson(
        Topic::EqualSteps,
        "Equal steps",
        "Equal steps in space, equal steps on screen",
        "The white posts stand at equal steps in space, and bunch up in the picture. The yellow rings stand at equal steps in the picture; from outside you can see how uneven that makes them in space. This is why a GPU divides by w as it interpolates a texture.",
    ),
    lesson(
        Topic::ZFighting,
        "Z-fighting",
        "Near, far and z-fighting",
        "This box is a million units deep, so the depth buffer cannot separate the door and windows from the wall 0.04 behind them. Lower far until they stop fighting. Then choose Frustum: reversed floats stay fine at any far, while a classic 24-bit buffer loses its resolution as near shrinks.",
    ),
    lesson(
        Topic::ThinLens,
        "Thin lens",
        "The thin lens",
        "A pinhole is sharp at every distance. A lens is sharp at one, and turns every other point into a disc that grows with the aperture. Drag focus from the nearest post to the house, and raise the f-number to close the aperture toward a pinhole.",
    ),
    lesson(
        Topic::BulletTime,
        "Bullet time",
        "Bullet time",
        "Nothing in the scene moves. The camera is interpolated between two poses around one target, so only the camera's matrix changes. See which cells light up: P and the two matrices after it stand still.",
    ),
];

/// An index into [`LESSONS`].
#[derive(Resource, Default)]
pub struct OpenLesson(pub usize);

pub fn plugin(app: &mut App) {
    let is_open = |topic| move |open: Res<OpenLesson>| LESSONS[open.0].topic == topic;
    app.init_resource::<OpenLesson>()
        .add_systems(
            Update,
            (
                set_up.run_if(resource_changed::<OpenLesson>),
                flatten.run_if(is_open(Topic::Parallel)),
                sweep.run_if(is_open(Topic::BulletTime)),
            )
                .chain(),
        )
        .add_systems(
            PostUpdate,
            (
                draw_guides.run_if(is_open(Topic::VanishingPoints)),
                draw_steps.run_if(is_open(Topic::EqualSteps)),
            )
                .after(ViewingSystems::Projection),
        );
}

fn set_up(
    open: Res<OpenLesson>,
    cameras: Query<Entity, Or<(With<Studied>, With<Outside>)>>,
    mut commands: Commands,
    mut inspector: ResMut<ViewingInspector>,
    mut player: ResMut<Player>,
) {
    let topic = LESSONS[open.0].topic;
    let gizmos = ViewingGizmos::default()
        .with_size(1.8)
        .with_vanishing_points(topic == Topic::VanishingPoints);
    // New cameras, so that nothing of the last lesson lingers.
    for camera in &cameras {
        commands.entity(camera).despawn();
    }
    commands.spawn(outside_camera(topic));
    let mut camera = commands.spawn((
        Name::new("Lab camera"),
        Studied,
        Camera3d::default(),
        first_camera(),
        gizmos,
    ));
    *player = Player::default();
    (inspector.camera, inspector.entity) = (Some(camera.id()), None);
    (inspector.tab, inspector.factor) = (InspectorTab::Pipeline, Factor::BoxFromView);

    let along_fence = (
        LookAtCamera::new(vec3(5.6, 1.5, 6.6), vec3(2.7, 0.8, 0.5)),
        FrustumProjection::from_fov_y(0.8, 1.0, 16.0),
    );
    match topic {
        Topic::Welcome => inspector.factor = Factor::ViewFromWorld,
        Topic::WorkedCamera => {
            camera.insert((
                LookAtCamera::new(vec3(6.0, 7.5, 8.0), Vec3::ZERO),
                FrustumProjection::new(-1.0, 1.0, -0.75, 0.75, 2.0, 20.0),
            ));
            (inspector.tab, inspector.point) = (InspectorTab::Trace, vec3(1.0, 2.0, 3.0));
        }
        Topic::WhatPDoes => player.position = 1.6,
        Topic::Parallel => _ = camera.insert(ParallelBlend::default()),
        Topic::VanishingPoints => {
            camera.insert((
                LookAtCamera::new(vec3(4.4, 2.2, 4.6), vec3(0.0, 2.2, 0.2)),
                FrustumProjection::from_fov_x(1.7, 1.0, 12.0),
            ));
        }
        Topic::EqualSteps => _ = camera.insert(along_fence),
        Topic::ZFighting => {
            camera.insert((
                OrthoVolume::from_height(7.0, 0.0, 1e6),
                gizmos.with_axes(false).with_pose(false),
            ));
            inspector.tab = InspectorTab::Depth;
        }
        Topic::ThinLens => _ = camera.insert((along_fence, LensFocus::new(0.35, 1.4, 3.2))),
        Topic::BulletTime => inspector.tab = InspectorTab::AllMatrices,
    }
}

fn outside_camera(topic: Topic) -> impl Bundle {
    let (target, distance) = match topic {
        Topic::WorkedCamera => (vec3(0.0, -1.5, -1.5), 46.0),
        Topic::VanishingPoints => (vec3(-1.0, 1.0, -2.0), 52.0),
        Topic::EqualSteps | Topic::ThinLens => (vec3(1.5, 0.0, -0.5), 33.0),
        _ => (vec3(0.5, 0.6, 1.2), 35.0),
    };
    (
        Name::new("Outside view"),
        Outside,
        Camera3d::default(),
        // First, so that the other camera's blur cannot spill into it.
        Camera { order: -1, ..default() },
        LookAtCamera::new(target + vec3(0.87, 0.45, -0.2) * distance, target),
        FrustumProjection::from_fov_y(42_f32.to_radians(), 0.5, 500.0).with_fit(Fit::Contain),
    )
}

fn flatten(time: Res<Time>, mut blend: Single<&mut ParallelBlend>) {
    blend.amount = (0.5 - 0.7 * (0.6 * time.elapsed_secs()).cos()).clamp(0.0, 1.0);
}

fn sweep(time: Res<Time>, mut pose: Single<&mut LookAtCamera, With<Studied>>) {
    let (from, to) = (
        LookAtCamera::new(vec3(-8.0, 3.0, 7.0), CENTER),
        LookAtCamera::new(vec3(10.0, 6.0, -3.0), CENTER),
    );
    **pose = from.interpolate(&to, 0.5 - 0.5 * (0.4 * time.elapsed_secs()).cos());
}

/// Continues edges of the lawn and the house until they are as good as at infinity.
fn draw_guides(pipeline: Single<&ViewingPipeline, With<Studied>>, mut pen: Gizmos) {
    let far = pipeline.volume().map_or(1000.0, |volume| volume.far().min(1000.0) as f32);
    let eye = pipeline.frame().origin().as_vec3();
    for start in [
        vec3(1.64, 0.0, 1.54),
        vec3(1.64, 1.25, 1.54),
        vec3(-0.85, 3.1, 1.25),
        vec3(-1.6, 4.3, 0.5),
    ] {
        for (axis, color) in [(Vec3::NEG_X, palette::AXES[0]), (Vec3::NEG_Z, palette::AXES[2])] {
            // Brought along its projector to inside the far plane, the end keeps its place in the picture.
            let end = eye + (start + 1000.0 * axis - eye).normalize() * far;
            pen.line(start, end, color);
        }
    }
}

fn draw_steps(pipeline: Single<&ViewingPipeline, With<Studied>>, mut pen: Gizmos) {
    let ends = [vec3(3.8, 0.85, 4.0), vec3(3.8, 0.85, -4.0)];
    let w = ends.map(|end| pipeline.trace(end.as_dvec3()).in_pixels.w);
    pen.line(ends[0], ends[1], palette::TRACE);
    // With an end behind the eye, the picture of the line has no middle.
    for step in (0..=8).filter(|_| w[0] * w[1] > 0.0) {
        let point = ends[0].lerp(ends[1], fraction_in_space(f64::from(step) / 8.0, w) as f32);
        pen.sphere(point, 0.07, palette::TRACE).resolution(12);
    }
}
