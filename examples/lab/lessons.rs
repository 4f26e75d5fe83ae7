//! Short lessons. Each one sets up a camera, opens a tab of the inspector and explains what to look at.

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
        "Above is the camera's image. Beside it is the same camera from outside, with the near plane in pink, the far plane in violet, and its axes u, v and w in red, green and blue. Drag a handle there, or any number in the inspector, and the views and the matrices change together. Then press Play, or open a lesson.",
    ),
    lesson(
        Topic::WorkedCamera,
        "Worked camera",
        "A worked example",
        "This camera's numbers are round enough to check by hand: u = (0.8, 0, -0.6), v = (-0.36, 0.8, -0.48), w = (0.48, 0.6, 0.64). The inspector follows the point (1, 2, 3), marked in yellow, through every space. The point is 8.9 units in front of the eye, and P copies that depth into the last coordinate for the perspective divide.",
    ),
    lesson(
        Topic::WhatPDoes,
        "What P does",
        "What P does",
        "Drag the slider between view and ortho. P and the perspective divide leave the near plane unchanged and shrink the far plane to the same size, so lines through the eye become parallel. Depth keeps its order but not its spacing: the whole scene is compressed toward the far plane.",
    ),
    lesson(
        Topic::Parallel,
        "Parallel",
        "From perspective to orthographic",
        "This is a dolly zoom: the eye moves back while the field of view narrows, so the house keeps its size. Watch the fence posts become equally tall. In the limit the yellow rays are parallel, the frustum is a box, and P is the identity. That is an orthographic projection.",
    ),
    lesson(
        Topic::VanishingPoints,
        "Vanishing points",
        "Vanishing points",
        "Parallel lines meet in the image at the point where a ray from the eye is parallel to them. The outside view shows two such rays in yellow. Horizontal lines meet on the horizon. This camera is level, so vertical lines stay parallel, which is two-point perspective. Orbit upward, and they gain a vanishing point too.",
    ),
    lesson(
        Topic::EqualSteps,
        "Equal steps",
        "Perspective-correct interpolation",
        "The white posts are evenly spaced in the world, and bunch up in the image. The yellow rings are evenly spaced in the image, and the outside view shows how uneven that makes them in the world. This is why a GPU divides by w when it interpolates texture coordinates.",
    ),
    lesson(
        Topic::ZFighting,
        "Z-fighting",
        "Near, far and z-fighting",
        "This orthographic view volume is a million units deep, so the depth buffer cannot separate the door and windows from the wall 0.04 behind them. Reduce far until the z-fighting stops. Then switch to a perspective projection: reversed-Z with floats stays precise for any far, while a classic 24-bit buffer loses precision as near gets smaller.",
    ),
    lesson(
        Topic::ThinLens,
        "Thin lens",
        "The thin lens",
        "A pinhole camera is sharp at every distance. A lens is sharp only at its focus distance, where the green rays start. The yellow rays come from a corner of the house, meet in front of the sensor, and spread into a circle of confusion. Drag focus toward the house, or raise the f-number to make the aperture smaller.",
    ),
    lesson(
        Topic::BulletTime,
        "Bullet time",
        "Bullet time",
        "Nothing in the scene moves. The camera is interpolated between two poses, along the yellow path, so only the view matrix M_cam changes. Watch which cells light up: P, M_orth and the viewport matrix M_view stay the same.",
    ),
];

/// An index into [`LESSONS`].
#[derive(Resource, Default)]
pub struct OpenLesson(pub usize);

pub fn plugin(app: &mut App) {
    let is_open = |topic| move |ogizmos: Res<OpenLesson>| LESSONS[ogizmos.0].topic == topic;
    app.init_resource::<OpenLesson>()
        .add_systems(
            Update,
            (
                set_up.run_if(resource_changed::<OpenLesson>),
                blend_to_orthographic.run_if(is_open(Topic::Parallel)),
                fly_around.run_if(is_open(Topic::BulletTime)),
            )
                .chain(),
        )
        .add_systems(
            PostUpdate,
            (
                draw_guides.run_if(is_open(Topic::VanishingPoints)),
                draw_steps.run_if(is_open(Topic::EqualSteps)),
                draw_rays.run_if(is_open(Topic::Parallel)),
            )
                .after(ViewingSystems::Projection),
        );
}

fn set_up(
    ogizmos: Res<OpenLesson>,
    cameras: Query<Entity, With<Camera>>,
    mut commands: Commands,
    mut inspector: ResMut<ViewingInspector>,
) {
    // Start with a new camera, so that no component of the previous lesson remains.
    cameras.iter().for_each(|camera| commands.entity(camera).despawn());
    let mut camera = commands.spawn((Name::new("Lab camera"), Camera3d::default(), first_camera()));
    (inspector.camera, inspector.entity) = (Some(camera.id()), None);
    (inspector.tab, inspector.factor) = (InspectorTab::Pipeline, Factor::BoxFromView);
    (inspector.is_outside_pinned, inspector.outside_step) = (true, 0.0);

    let along_fence = (
        LookAtCamera::new(vec3(5.6, 1.5, 6.6), vec3(2.7, 0.8, 0.5)),
        FrustumProjection::from_fov_y(0.8, 1.0, 16.0),
    );
    match LESSONS[ogizmos.0].topic {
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

fn blend_to_orthographic(time: Res<Time>, mut blend: Single<&mut ParallelBlend>) {
    blend.amount = (0.5 - 0.7 * (0.6 * time.elapsed_secs()).cos()).clamp(0.0, 1.0);
}

fn fly_around(time: Res<Time>, mut pose: Single<&mut LookAtCamera>, mut gizmos: Gizmos) {
    let (from, to) = (
        LookAtCamera::new(vec3(-8.0, 3.0, 7.0), CENTER),
        LookAtCamera::new(vec3(10.0, 6.0, -3.0), CENTER),
    );
    **pose = from.interpolate(&to, 0.5 - 0.5 * (0.4 * time.elapsed_secs()).cos());
    gizmos.linestrip(
        (0..=32).map(|step| from.interpolate(&to, step as f32 / 32.0).eye),
        palette::TRACE,
    );
}

fn draw_rays(pipeline: Single<&ViewingPipeline>, mut gizmos: Gizmos) {
    for top in [4.0, 0.0, -4.0].map(|z| vec3(3.8, 0.7, z)) {
        draw_ray(&pipeline, top, &mut gizmos);
    }
}

/// Draws the view ray from the near plane to `point`. In the camera's image it is a single point.
fn draw_ray(pipeline: &ViewingPipeline, point: Vec3, gizmos: &mut Gizmos) {
    let pixel = pipeline.trace(point.as_dvec3()).divided.truncate();
    let start = pipeline.ray_through_pixel(pixel).map(|ray| ray.origin);
    gizmos.linestrip(start.into_iter().chain([point]), palette::TRACE);
}

/// Extends edges of the house until they reach their vanishing points.
fn draw_guides(pipeline: Single<&ViewingPipeline>, mut gizmos: Gizmos) {
    let far = pipeline.volume().map_or(1000.0, |volume| volume.far().min(1000.0) as f32);
    let eye = pipeline.frame().origin().as_vec3();
    for axis in [Vec3::NEG_X, Vec3::NEG_Z] {
        gizmos.line(eye, eye + axis * far, palette::TRACE);
    }
    for start in [
        vec3(1.64, 0.0, 1.54),
        vec3(1.64, 1.25, 1.54),
        vec3(-0.85, 3.1, 1.25),
        vec3(-1.6, 4.3, 0.5),
    ] {
        for (axis, color) in [(Vec3::NEG_X, palette::AXES[0]), (Vec3::NEG_Z, palette::AXES[2])] {
            // Moving the end along its view ray keeps it inside the far plane and at the same pixel.
            let end = eye + (start + 1000.0 * axis - eye).normalize() * far;
            gizmos.line(start, end, color);
        }
    }
}

fn draw_steps(pipeline: Single<&ViewingPipeline>, mut gizmos: Gizmos) {
    let ends = [vec3(3.8, 0.85, 4.0), vec3(3.8, 0.85, -4.0)];
    let w = ends.map(|end| pipeline.trace(end.as_dvec3()).in_pixels.w);
    gizmos.line(ends[0], ends[1], palette::TRACE);
    // If one end is behind the eye, the line's image is unbounded and cannot be divided evenly.
    for step in (0..=8).filter(|_| w[0] * w[1] > 0.0) {
        let point = ends[0].lerp(ends[1], fraction_in_space(f64::from(step) / 8.0, w) as f32);
        gizmos.sphere(point, 0.07, palette::TRACE).resolution(12);
        draw_ray(&pipeline, point, &mut gizmos);
    }
}
