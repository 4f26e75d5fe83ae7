mod capture;
mod outlines;
mod svg;

use super::*;
use crate::support::seeded;
use approx::assert_abs_diff_eq;
use bevy::{
    asset::RenderAssetUsages,
    math::{DMat4, DVec2, DVec3, dvec2, dvec3},
    mesh::{Indices, PrimitiveTopology, PrimitiveTopology::*},
    prelude::*,
};
use bevy_viewing::{
    math::*,
    wireframe::{WireframeMode::*, *},
};
use common::version::{Aabb3d, RayCast3d};
use proptest::prelude::*;

const WINDOW: ViewWindow = ViewWindow::new(-1.0, 1.0, -1.0, 1.0);

fn camera(eye: DVec3, volume: Result<ViewVolume, ViewingError>) -> Pipeline {
    let frame = Frame3::look_at(eye, DVec3::ZERO, DVec3::Y).unwrap();
    Pipeline::new(frame, volume.unwrap(), PixelGrid::new(UVec2::splat(200)).unwrap())
}

fn from_corner() -> Pipeline {
    camera(dvec3(3.0, 2.0, 4.0), ViewVolume::frustum(WINDOW, 2.0, 50.0))
}

/// Looks from +z, with 100 pixels to a unit.
fn from_front() -> Pipeline {
    camera(DVec3::Z * 5.0, ViewVolume::orthographic(WINDOW, 0.0, 10.0))
}

fn wire(shape: impl Into<Mesh>) -> WireMesh {
    WireMesh::new(&shape.into()).unwrap()
}

fn raw(topology: PrimitiveTopology, positions: &[[f32; 3]]) -> Mesh {
    Mesh::new(topology, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions.to_vec())
}

/// How many lines are visible, and how many hidden.
fn count(mesh: &WireMesh, model: DMat4, camera: &Pipeline, mode: WireframeMode) -> [usize; 2] {
    let drawing = Wireframe::new().add_mesh(mesh, model).draw(camera, mode);
    [false, true].map(|hidden| drawing.lines().iter().filter(|line| line.hidden == hidden).count())
}

#[test]
fn a_cube_has_twelve_edges_of_which_three_are_hidden() {
    let mirrored = camera(
        dvec3(3.0, 2.0, 4.0),
        ViewVolume::frustum(ViewWindow::new(1.0, -1.0, -1.0, 1.0), 2.0, 50.0),
    );
    let parallel = camera(dvec3(3.0, 2.0, 4.0), ViewVolume::orthographic(WINDOW, 0.0, 50.0));
    for camera in [from_corner(), mirrored, parallel] {
        for model in [DMat4::IDENTITY, DMat4::from_scale(dvec3(-1.0, 1.0, 1.0))] {
            let cube = wire(Cuboid::default());
            let counts = [AllEdges, BackFacesRemoved, HiddenLinesRemoved, HiddenLinesDashed]
                .map(|mode| count(&cube, model, &camera, mode));
            assert_eq!(counts, [[12, 0], [9, 0], [9, 0], [9, 3]]);

            // The three that are dropped meet at the farthest corner, not the nearest.
            let drawing = Wireframe::new().add_mesh(&cube, model).draw(&camera, BackFacesRemoved);
            let farthest = camera.trace(DVec3::splat(-0.5)).divided.truncate();
            assert!(
                drawing.lines().iter().all(|line| line
                    .start
                    .distance(farthest)
                    .min(line.end.distance(farthest))
                    > 1.0)
            );
        }
    }
}

#[test]
fn a_sphere_is_drawn_as_its_outline_without_its_seam() {
    for mesh in [Sphere::new(0.8).mesh().uv(48, 24), Sphere::new(0.8).mesh().ico(8).unwrap()] {
        let camera = camera(dvec3(3.0, 2.0, 4.0), ViewVolume::orthographic(WINDOW, 0.0, 50.0));
        let drawing = Wireframe::new()
            .add_mesh(&wire(mesh), DMat4::IDENTITY)
            .draw(&camera, HiddenLinesRemoved);
        for line in drawing.lines() {
            assert_abs_diff_eq!(line.start.distance(DVec2::splat(99.5)), 80.0, epsilon = 1.0);
        }
        let length: f64 = drawing.lines().iter().map(|line| line.start.distance(line.end)).sum();
        assert_abs_diff_eq!(length, 160.0 * core::f64::consts::PI, epsilon = 5.0);
    }
}

#[test]
fn lists_and_strips_indexed_or_not_give_one_square() {
    let [a, b, c, d] = [[0.0, 0.0, 0.0], [0.5, 0.0, 0.0], [0.0, 0.5, 0.0], [0.5, 0.5, 0.0]];
    for mesh in [
        raw(TriangleList, &[a, b, c, c, b, d]),
        raw(TriangleList, &[a, b, c, d])
            .with_inserted_indices(Indices::U32(vec![0, 1, 2, 2, 1, 3, 0, 0, 1])),
        raw(TriangleStrip, &[a, b, c, d]),
        raw(TriangleStrip, &[a, b, c, d]).with_inserted_indices(Indices::U16(vec![
            0,
            1,
            2,
            u16::MAX,
            2,
            1,
            3,
        ])),
        raw(LineStrip, &[a, b, d, c, a]),
        raw(LineList, &[a, b, b, d, d, c, c, a]),
    ] {
        assert_eq!(count(&wire(mesh), DMat4::IDENTITY, &from_front(), BackFacesRemoved), [4, 0]);
    }
}

#[test]
fn an_unreadable_mesh_says_why() {
    let triangle = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let mut on_gpu = raw(TriangleList, &triangle);
    on_gpu.take_gpu_data().unwrap();
    for (mesh, words) in [
        (Mesh::new(TriangleList, default()), "no Float32x3 positions"),
        (raw(PointList, &triangle), "list of points"),
        (
            raw(TriangleList, &triangle).with_inserted_indices(Indices::U16(vec![0, 1, 7])),
            "index 7 but only 3",
        ),
        (raw(TriangleList, &[[0.0; 3], [f32::NAN; 3], [1.0; 3]]), "vertex 1"),
        (on_gpu, "MAIN_WORLD"),
    ] {
        let message = WireMesh::new(&mesh).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert_eq!(
        count(&wire(raw(TriangleList, &[])), DMat4::IDENTITY, &from_front(), HiddenLinesDashed),
        [0, 0]
    );
    assert_eq!(
        count(&wire(Cuboid::default()), DMat4::NAN, &from_front(), HiddenLinesDashed),
        [0, 0]
    );
}

#[test]
fn a_segment_across_the_eye_plane_stays_on_its_own_side() {
    let camera = camera(DVec3::Z, ViewVolume::frustum(WINDOW, 1.0, 50.0));
    let drawing = Wireframe::new()
        .add_segments([[vec3(2.0, 0.0, -9.0), vec3(2.0, 0.0, 9.0)]])
        .draw(&camera, AllEdges);
    let [line] = drawing.lines() else { panic!("{drawing:?}") };
    assert_abs_diff_eq!(line.start, dvec2(119.5, 99.5), epsilon = 1e-6);
    assert_abs_diff_eq!(line.end, dvec2(199.5, 99.5), epsilon = 1e-6);
}

#[test]
fn a_segment_is_hidden_exactly_where_a_face_covers_it() {
    let square = wire(Rectangle::new(1.0, 1.0));
    let hidden_span = |start: Vec3, end: Vec3, square_at: f64| {
        let mut scene = Wireframe::new();
        scene
            .add_mesh(&square, DMat4::from_translation(DVec3::Z * square_at))
            .add_segments([[start, end]]);
        let drawing = scene.draw(&from_front(), HiddenLinesDashed);
        let hidden = drawing.lines().iter().filter(|line| line.hidden);
        hidden.map(|line| [line.start.x, line.end.x].map(|x| (x + 0.5).round())).collect::<Vec<_>>()
    };
    assert_eq!(hidden_span(vec3(-0.9, 0.0, -1.0), vec3(0.9, 0.0, -1.0), 0.0), [[50.0, 150.0]]);
    // Through the face, on it, and behind one that the near plane has clipped.
    assert_eq!(hidden_span(vec3(-0.9, 0.1, 1.0), vec3(0.9, 0.1, -1.0), 0.0), [[100.0, 150.0]]);
    assert!(hidden_span(vec3(-0.9, 0.0, 0.0), vec3(0.9, 0.0, 0.0), 0.0).is_empty());
    assert!(hidden_span(vec3(-0.9, 0.0, -1.0), vec3(0.9, 0.0, -1.0), 6.0).is_empty());
}

proptest! {
    #![proptest_config(seeded())]

    /// The expected result comes from casting a ray from the eye at each cube.
    #[test]
    fn lines_are_hidden_where_a_ray_from_the_eye_is_blocked(points in prop::array::uniform5(prop::array::uniform3(-1.2..1.2_f32))) {
        let ([start, end, centers @ ..], camera, cube) = (points.map(Vec3::from), from_corner(), wire(Cuboid::default()));
        let mut scene = Wireframe::new();
        scene.add_segments([[start, end]]);
        for center in centers {
            scene.add_mesh(&cube, DMat4::from_translation(center.as_dvec3()));
        }
        let drawing = scene.draw(&camera, HiddenLinesRemoved);
        let eye = camera.frame().origin().as_vec3();
        for point in (1..20).map(|step| start.lerp(end, step as f32 / 20.0)) {
            let ray = RayCast3d::new(eye, Dir3::new(point - eye).unwrap(), eye.distance(point));
            let [surely, maybe] = [0.49, 0.51].map(|half| {
                centers.iter().any(|center| ray.aabb_intersection_at(&Aabb3d::new(*center, Vec3::splat(half))).is_some())
            });
            let pixel = camera.trace(point.as_dvec3()).divided.truncate();
            let is_drawn = drawing.lines().iter().any(|line| distance_to([line.start, line.end], pixel) < 1e-4);
            prop_assert!(surely != maybe || is_drawn != surely, "{point}");
        }
    }
}

fn length_of<'a>(lines: impl IntoIterator<Item = &'a Line>) -> f64 {
    lines.into_iter().map(|line| line.start.distance(line.end)).sum()
}

fn distance_to([start, end]: [DVec2; 2], point: DVec2) -> f64 {
    let along = (point - start).dot(end - start) / start.distance_squared(end);
    start.lerp(end, along.clamp(0.0, 1.0)).distance(point)
}

/// Returns the distance from a pixel to the nearest visible line.
fn distance_to_lines(drawing: &Drawing, pixel: DVec2) -> f64 {
    let visible = drawing.lines().iter().filter(|line| !line.hidden);
    visible.map(|line| distance_to([line.start, line.end], pixel)).fold(f64::INFINITY, f64::min)
}

fn draw(mesh: impl Into<Mesh>, camera: &Pipeline, mode: WireframeMode) -> Drawing {
    Wireframe::new().add_mesh(&wire(mesh), DMat4::IDENTITY).draw(camera, mode)
}
