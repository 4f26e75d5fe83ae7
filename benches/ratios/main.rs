//! Each figure as a ratio to its baseline in the same run. An argument picks groups by name:
//! `points`, `cameras`, `cubes`, `remedies`, `hidden` or `panel`.

mod apps;
mod paired;
mod panel;
#[path = "../../tests/common/screen.rs"]
#[allow(dead_code, reason = "the tests use more of it")]
mod screen;

use bevy::{camera::RenderTarget, math::DMat4, prelude::*};
use bevy_viewing::{math::Pipeline, prelude::*, wireframe::*};
use paired::{Aim, compare, report};
use std::hint::black_box;

fn main() {
    let wanted: Vec<_> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let groups: [(&str, fn()); 6] = [
        ("points", points),
        ("cameras", apps::cameras),
        ("cubes", apps::cubes),
        ("remedies", apps::remedies),
        ("hidden", hidden_lines),
        ("panel", panel::open_panel),
    ];
    for (name, group) in groups {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            group();
        }
    }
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

fn hidden_lines() {
    let pipeline = viewer().0;
    // Smooth, where most of the work is triangles, and boxy, where most of it is lines.
    let torus = |triangles: usize| {
        let around = (triangles as f32).sqrt().round() as usize;
        Torus::new(0.4, 1.0).mesh().major_resolution(around).minor_resolution(around / 2).build()
    };
    let city = |triangles: usize| {
        let (side, mut random) =
            (((triangles / 12) as f32).sqrt().round() as usize, fastrand::Rng::with_seed(2));
        let blocks = (0..side * side).map(|index| {
            let size = vec3(0.7, 0.5 + 2.0 * random.f32(), 0.7) * 2.0 / side as f32;
            let at =
                vec3((index % side) as f32, 0.0, (index / side) as f32) * 2.0 / side as f32 - 1.0;
            Mesh::from(Cuboid::from_size(size)).translated_by(at.with_y(size.y / 2.0))
        });
        let merged = blocks.reduce(|mut all, block| {
            all.merge(&block).unwrap();
            all
        });
        merged.unwrap()
    };
    for (name, [small, large]) in
        [("torus", [10_000, 100_000].map(torus)), ("city", [10_000, 100_000].map(city))]
    {
        let draw = |mesh: &Mesh| {
            let wire = WireMesh::new(mesh).unwrap();
            black_box(
                Wireframe::new()
                    .add_mesh(&wire, DMat4::IDENTITY)
                    .draw(&pipeline, WireframeMode::HiddenLinesDashed),
            );
        };
        compare(|| draw(&large), || draw(&small)).report(
            &format!("hidden lines, {name}: 100,000 triangles / 10,000, time"),
            Aim::AtMost(15.0),
        );
        let [large, small] = [&large, &small]
            .map(|mesh| allocation_counter::measure(|| draw(mesh)).bytes_max as f64 / 1e6);
        report(
            &format!("hidden lines, {name}: the same, peak memory"),
            large / small,
            Aim::AtMost(12.0),
            &format!("{large:.1} MB / {small:.1} MB"),
        );
    }
}
