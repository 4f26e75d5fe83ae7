//! Measures each figure as a ratio to a baseline in the same run, and fails if one misses its aim.
//! Arguments select groups by the names in `main`.

mod apps;
#[cfg(feature = "calibration")]
mod files;
mod lines;
mod mirrors;
mod paired;
mod panel;
#[path = "../../tests/common/screen.rs"]
#[allow(dead_code, reason = "the tests use more of it")]
mod screen;

use bevy::{camera::RenderTarget, prelude::*};
use bevy_viewing::{math::Pipeline, prelude::*};
use paired::{Aim, compare};
use std::{hint::black_box, process::ExitCode};

fn main() -> ExitCode {
    let wanted: Vec<_> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let groups: &[(&str, fn())] = &[
        ("points", points),
        ("cameras", apps::cameras),
        ("cubes", apps::cubes),
        ("workarounds", apps::workarounds),
        ("unused", apps::unused_sight_check),
        ("lenses", apps::lenses),
        ("mirrors", mirrors::mirrors),
        #[cfg(feature = "calibration")]
        ("files", files::reading),
        ("hidden", lines::hidden_lines),
        ("why", panel::why_unseen),
        ("outside", panel::outside),
        ("panel", panel::open_panel),
    ];
    let names: Vec<_> = groups.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = wanted.iter().find(|wanted| !names.contains(&wanted.as_str())) {
        eprintln!("error: there is no group `{unknown}`; the groups are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    for (name, group) in groups {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            group();
        }
    }
    paired::exit_code()
}

/// A camera that has the cube of side 2 around the origin in full view.
fn viewer() -> (Pipeline, Camera, GlobalTransform) {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, TransformPlugin, ViewingPlugin));
    let pose = LookAtCamera::new(vec3(3.0, 2.5, 4.0), Vec3::ZERO);
    let target = RenderTarget::None { size: UVec2::new(1920, 1080) };
    let camera = app.world_mut().spawn((pose, FrustumProjection::default(), target)).id();
    app.update();
    let (pipeline, camera, transform) =
        app.world().entity(camera).components::<(&ViewingPipeline, &Camera, &GlobalTransform)>();
    (**pipeline, camera.clone(), *transform)
}

fn points() {
    let ((pipeline, camera, transform), mut random) = (viewer(), fastrand::Rng::with_seed(1));
    let points: Vec<_> =
        (0..10_000).map(|_| Vec3::from([(); 3].map(|()| 2.0 * random.f32() - 1.0))).collect();
    let (mut ours, mut theirs) = (points.clone(), points.clone());
    let mut project =
        || black_box(&pipeline).project_points(black_box(&points), black_box(&mut ours));
    let looped = compare(&mut project, || {
        for (point, result) in black_box(&points).iter().zip(black_box(&mut theirs)) {
            *result = camera.world_to_viewport(&transform, *point).unwrap_or_default().extend(0.0);
        }
    });
    looped.report("project_points of 10,000 / a loop over world_to_viewport", Aim::Faster(20.0));
    compare(&mut project, || black_box(&mut theirs).copy_from_slice(black_box(&points)))
        .report("project_points of 10,000 / copying the slice", Aim::AtMost(2.0));
}
