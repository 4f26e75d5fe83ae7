//! Hidden-line removal on its hardest shapes. Each time includes reading the mesh and
//! joining the strokes.

use crate::paired::{Aim, compare, report};
use bevy::{math::DMat4, prelude::*};
use bevy_viewing::{math::*, wireframe::*};
use std::hint::black_box;

fn merged(parts: impl Iterator<Item = Mesh>) -> Mesh {
    let join = |mut all: Mesh, part| {
        all.merge(&part).unwrap();
        all
    };
    parts.reduce(join).unwrap()
}

/// Each function makes a mesh with about the given number of triangles.
const SHAPES: [(&str, fn(u32) -> Mesh); 5] = [
    ("torus", |count| {
        Torus::new(0.5, 1.2)
            .mesh()
            .major_resolution(count as usize / 40)
            .minor_resolution(20)
            .build()
    }),
    ("cylinder", |count| Cylinder::new(1.0, 1.5).mesh().resolution(count / 4).build()),
    ("cone", |count| Cone::new(1.0, 1.5).mesh().resolution(count / 2).build()),
    ("slats", |count| {
        let width = 1.0 / (count / 12) as f32;
        let slat = |index| {
            Mesh::from(Cuboid::new(2.5, width, width))
                .translated_by(Vec3::Z * (index as f32 * 2.5 * width - 1.25))
        };
        merged((0..count / 12).map(slat))
    }),
    ("city", |count| {
        let (side, mut random) = ((count / 12).isqrt(), fastrand::Rng::with_seed(2));
        merged((0..side * side).map(|index| {
            let size = vec3(0.7, 0.5 + 2.0 * random.f32(), 0.7) * 2.0 / side as f32;
            let at = uvec3(index % side, 0, index / side).as_vec3() * 2.0 / side as f32 - 1.0;
            Mesh::from(Cuboid::from_size(size)).translated_by(at.with_y(size.y / 2.0))
        }))
    }),
];

/// Makes glibc's allocator keep up to 60 MiB of freed memory, instead of returning it to the system.
///
/// It keeps twice the largest block, of up to 32 MiB, that has been freed so far. Without this, a
/// large drawing takes thousands of page faults each time while a small one takes none, and the
/// ratio of their times depends on which benchmarks ran before.
fn keep_freed_memory() {
    drop(black_box(Vec::<u8>::with_capacity(30 << 20)));
}

pub fn hidden_lines() {
    keep_freed_memory();
    let pipeline = Pipeline::new(
        Frame3::look_at([2.2, 2.0, 3.0].into(), default(), [0.0, 1.0, 0.0].into()).unwrap(),
        ViewVolume::frustum(ViewWindow::from_fov_y(0.8, 16.0 / 9.0, 0.1).unwrap(), 0.1, 1000.0)
            .unwrap(),
        PixelGrid::default(),
    );
    let draw = |mesh: &Mesh| {
        let wire = WireMesh::new(mesh).unwrap();
        let drawing = Wireframe::new().add_mesh(&wire, DMat4::IDENTITY).draw(&pipeline, default());
        black_box(drawing.strokes());
    };
    for (name, shape) in SHAPES {
        let [small, large] = [4_000, 40_000].map(shape);
        compare(|| draw(&large), || draw(&small)).report(
            &format!("hidden lines, {name}: 40,000 triangles / 4,000, time"),
            Aim::AtMost(15.0),
        );
        // This counts the calling thread only. The others hold just their share of the lines.
        let [large, small] = [&large, &small]
            .map(|mesh| allocation_counter::measure(|| draw(mesh)).bytes_max as f64 / 1e6);
        let what = format!("hidden lines, {name}: the same, peak memory");
        report(&what, large / small, Aim::AtMost(12.0), &format!("{large:.1} MB / {small:.1} MB"));
    }
}
