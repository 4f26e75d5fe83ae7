//! Short lessons: each is a camera, a page of the inspector and a few sentences.

use crate::{common::stage::CENTER, first_camera};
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
}

const fn lesson(
    topic: Topic,
    button: &'static str,
    title: &'static str,
    text: &'static str,
) -> Lesson {
    Lesson { topic, button, title, text }
}

pub const LESSONS: [Lesson; 9] = [
    lesson(
        Topic::Welcome,
        "Start",
        "One camera, four matrices",
        "Above is what the camera sees. Beside it is that camera from outside, with near in pink, far in violet, and u, v, w in red, green and blue. Drag a dot there, or any number in the inspector, and the views and the matrices change together. Then press Play, or open a lesson.",
    ),
    lesson(
        Topic::WorkedCamera,
        "Worked camera",
        "The worked camera",
        "This camera's numbers come out round enough to check by hand: u = (0.8, 0, -0.6), v = (-0.36, 0.8, -0.48), w = (0.48, 0.6, 0.64). The inspector follows the point (1, 2, 3), marked in yellow, through every space. It is 8.9 along the gaze, and P copies that depth into the last coordinate for the divide.",
    ),
    lesson(
        Topic::WhatPDoes,
        "What P does",
        "What P does",
        "Drag the slider between view and box. P and the divide leave the near plane alone and shrink the far plane to its size, so lines through the eye become parallel. Depth keeps its order but not its spacing: the whole scene crowds toward the far plane.",
    ),
    lesson(
        Topic::Parallel,
        "Parallel",
        "Parallel against perspective",
        "The eye backs away while the frustum narrows, so the house keeps its size. Watch the fence posts become equally tall. In the limit their yellow projectors are parallel, the frustum is a box, and P is the identity.",
    ),
    lesson(
        Topic::VanishingPoints,
        "Vanishing points",
        "Vanishing points",
        "Parallel lines meet in the picture where a ray from the eye runs along them; from outside, those two rays are yellow. Level lines meet on the horizon. The gaze here is level, so verticals stay parallel: two-point perspective. Orbit upward, and they gain a vanishing point too.",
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
        "A pinhole is sharp at every distance. A lens is sharp at one, where the green rays start. The yellow rays come from a corner of the house, meet before the sensor, and spread to a disc. Drag focus toward the house, or raise the f-number to close the aperture toward a pinhole.",
    ),
    lesson(
        Topic::BulletTime,
        "Bullet time",
        "Bullet time",
        "Nothing in the scene moves. The camera is interpolated between two poses, along the yellow path, so only the camera's matrix changes. See which cells light up: P and the two matrices after it stand still.",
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
                draw_projectors.run_if(is_open(Topic::Parallel)),
            )
                .after(ViewingSystems::Projection),
        );
}

fn set_up(
    open: Res<OpenLesson>,
    cameras: Query<Entity, With<Camera>>,
    mut commands: Commands,
    mut inspector: ResMut<ViewingInspector>,
) {
    // A new camera, so that nothing of the last lesson lingers.
    cameras.iter().for_each(|camera| commands.entity(camera).despawn());
    let mut camera = commands.spawn((Name::new("Lab camera"), Camera3d::default(), first_camera()));
    (inspector.camera, inspector.entity) = (Some(camera.id()), None);
    (inspector.tab, inspector.factor) = (InspectorTab::Pipeline, Factor::BoxFromView);
    (inspector.is_outside_pinned, inspector.outside_step) = (true, 0.0);

    let along_fence = (
        LookAtCamera::new(vec3(5.6, 1.5, 6.6), vec3(2.7, 0.8, 0.5)),
        FrustumProjection::from_fov_y(0.8, 1.0, 16.0),
    );
    match LESSONS[open.0].topic {
        Topic::Welcome => inspector.factor = Factor::ViewFromWorld,
        Topic::WorkedCamera => {
            camera.insert((
                LookAtCamera::new(vec3(6.0, 7.5, 8.0), Vec3::ZERO),
                FrustumProjection::new(-1.0, 1.0, -0.75, 0.75, 2.0, 20.0),
            ));
            (inspector.tab, inspector.point) = (InspectorTab::Trace, vec3(1.0, 2.0, 3.0));
        }
        Topic::WhatPDoes => inspector.outside_step = 2.6,
        Topic::Parallel => _ = camera.insert(ParallelBlend::default()),
        Topic::VanishingPoints => {
            camera.insert((
                LookAtCamera::new(vec3(4.4, 2.2, 4.6), vec3(0.0, 2.2, 0.2)),
                FrustumProjection::from_fov_x(1.7, 1.0, 12.0),
                ViewingGizmos::default().with_vanishing_points(true),
            ));
        }
        Topic::EqualSteps => _ = camera.insert(along_fence),
        Topic::ZFighting => {
            camera.insert(OrthoVolume::from_height(7.0, 0.0, 1e6));
            inspector.tab = InspectorTab::Depth;
        }
        Topic::ThinLens => {
            camera.insert((along_fence, LensFocus::new(0.35, 1.4, 3.2)));
            (inspector.tab, inspector.point) = (InspectorTab::Depth, vec3(1.64, 1.25, 1.54));
        }
        Topic::BulletTime => inspector.tab = InspectorTab::AllMatrices,
    }
}

fn flatten(time: Res<Time>, mut blend: Single<&mut ParallelBlend>) {
    blend.amount = (0.5 - 0.7 * (0.6 * time.elapsed_secs()).cos()).clamp(0.0, 1.0);
}

fn sweep(time: Res<Time>, mut pose: Single<&mut LookAtCamera>, mut pen: Gizmos) {
    let (from, to) = (
        LookAtCamera::new(vec3(-8.0, 3.0, 7.0), CENTER),
        LookAtCamera::new(vec3(10.0, 6.0, -3.0), CENTER),
    );
    **pose = from.interpolate(&to, 0.5 - 0.5 * (0.4 * time.elapsed_secs()).cos());
    pen.linestrip(
        (0..=32).map(|step| from.interpolate(&to, step as f32 / 32.0).eye),
        palette::TRACE,
    );
}

fn draw_projectors(pipeline: Single<&ViewingPipeline>, mut pen: Gizmos) {
    for top in [4.0, 0.0, -4.0].map(|z| vec3(3.8, 0.7, z)) {
        draw_projector(&pipeline, top, &mut pen);
    }
}

/// From the near plane. In the picture it is a point.
fn draw_projector(pipeline: &ViewingPipeline, point: Vec3, pen: &mut Gizmos) {
    let pixel = pipeline.trace(point.as_dvec3()).divided.truncate();
    let start = pipeline.ray_through_pixel(pixel).map(|ray| ray.origin);
    pen.linestrip(start.into_iter().chain([point]), palette::TRACE);
}

/// Continues edges of the lawn and the house until they are as good as at infinity.
fn draw_guides(pipeline: Single<&ViewingPipeline>, mut pen: Gizmos) {
    let far = pipeline.volume().map_or(1000.0, |volume| volume.far().min(1000.0) as f32);
    let eye = pipeline.frame().origin().as_vec3();
    for axis in [Vec3::NEG_X, Vec3::NEG_Z] {
        pen.line(eye, eye + axis * far, palette::TRACE);
    }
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

fn draw_steps(pipeline: Single<&ViewingPipeline>, mut pen: Gizmos) {
    let ends = [vec3(3.8, 0.85, 4.0), vec3(3.8, 0.85, -4.0)];
    let w = ends.map(|end| pipeline.trace(end.as_dvec3()).in_pixels.w);
    pen.line(ends[0], ends[1], palette::TRACE);
    // With an end behind the eye, the picture of the line has no middle.
    for step in (0..=8).filter(|_| w[0] * w[1] > 0.0) {
        let point = ends[0].lerp(ends[1], fraction_in_space(f64::from(step) / 8.0, w) as f32);
        pen.sphere(point, 0.07, palette::TRACE).resolution(12);
        draw_projector(&pipeline, point, &mut pen);
    }
}
