//! A program written against the released API. If it stops compiling or passing, a change has
//! broken users' code: correct the change, and leave these files as they are.
//!
//! The files in this folder name every public path, signature, field, variant and trait of commit
//! b981bfd. Each later release has a subfolder for what it added.
#![allow(warnings, clippy::all, reason = "frozen")]

macro_rules! implements {
    ($type:ty: $($bound:path),*) => {{
        fn check<T: $($bound +)*>() {}
        check::<$type>();
    }};
}

mod added_in_03570d1;
mod cameras;
mod gizmos;
mod inspector;
mod math;
mod paths;
mod wireframe;

use approx::{AbsDiffEq, RelativeEq, UlpsEq};
use bevy::{camera::RenderTarget, ecs::system::SystemParam, math::*, prelude::*};
use bevy_viewing::{gizmos::*, inspector::*, math::*, wireframe::*, *};
use core::{
    error::Error,
    fmt::{Debug, Display},
    hash::Hash,
    ops::Deref,
};

fn is<T>(_: T) {}

#[test]
fn a_program_for_the_first_release_projects_a_known_point() {
    cameras::signatures();
    gizmos::signatures();
    inspector::signatures();
    math::signatures();
    wireframe::signatures();
    let cube = WireMesh::new(&Cuboid::default().into()).unwrap();
    let creases: Vec<[Vec3; 2]> = cube.creases(0.5).collect();
    Wireframe::new().add_segments(creases);

    let mut app = App::new();
    app.add_plugins((MinimalPlugins, TransformPlugin, ViewingPlugin));
    let camera = app
        .world_mut()
        .spawn((
            LookAtCamera::new(vec3(6.0, 7.5, 8.0), Vec3::ZERO),
            FrustumProjection::new(-1.0, 1.0, -0.75, 0.75, 2.0, 20.0),
            RenderTarget::None { size: uvec2(640, 480) },
        ))
        .id();
    app.update();
    let pipeline: &Pipeline = app.world().get::<ViewingPipeline>(camera).unwrap();
    let pixel = pipeline.trace(dvec3(1.0, 2.0, 3.0)).divided;
    assert!(pixel.abs_diff_eq(dvec3(247.589888, 225.117978, -0.722846), 1e-4));
    let segments = [[DVec3::ZERO, DVec3::ONE]];
    assert_eq!(pipeline.clip_segments(segments).count(), 1);
}
