//! Checks that no silhouette or intersection is missing, and that no hidden line shows.

use super::*;
use core::f32::consts::{FRAC_PI_2, FRAC_PI_4, FRAC_PI_6, PI};

/// Returns the expected outline: along each of some rows and columns, the first
/// and the last point that any triangle covers.
fn extreme_points(mesh: &Mesh, model: DMat4, camera: &Pipeline) -> Vec<DVec2> {
    let pixel_from_model = camera.pixel_from_world() * model;
    let corners = mesh.triangles().unwrap().map(|triangle| {
        triangle
            .vertices
            .map(|vertex| pixel_from_model.project_point3(vertex.as_dvec3()).truncate())
    });
    let sides: Vec<_> = corners.flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    let scans = (0..2).flat_map(|axis| (0..28).map(move |step| (axis, 7.13 * f64::from(step))));
    let ends = scans.filter_map(|(axis, at)| {
        let crossed = sides.iter().filter(|[a, b]| (a[axis] < at) != (b[axis] < at));
        let points = crossed.map(|[a, b]| [a.lerp(*b, (at - a[axis]) / (b[axis] - a[axis])); 2]);
        points.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    });
    ends.flatten().collect()
}

#[test]
fn no_shape_rotation_or_view_leaves_a_gap_in_the_outline() {
    let mut steps = Mesh::from(Cuboid::new(1.0, 0.4, 1.0));
    steps
        .merge(&Mesh::from(Cuboid::new(0.5, 0.4, 1.0)).translated_by(vec3(0.25, 0.4, 0.0)))
        .unwrap();
    let shapes: [Mesh; 10] = [
        Cylinder::new(1.0, 1.0).into(),
        Cylinder::new(1.0, 1.0).mesh().resolution(6).without_caps().build(),
        Cuboid::new(1.0, 1.5, 0.7).into(),
        Cone::new(0.8, 1.0).mesh().resolution(12).build(),
        Torus::new(0.4, 1.0).mesh().major_resolution(12).minor_resolution(6).build(),
        Capsule3d::new(0.4, 1.0).mesh().longitudes(8).latitudes(4).build(),
        Sphere::new(1.0).mesh().uv(8, 6),
        Extrusion::new(Annulus::new(0.5, 1.0), 0.5).mesh().resolution(12).build(),
        Plane3d::default().mesh().subdivisions(2).build(),
        steps,
    ];
    let window = ViewWindow::new(-1.6, 1.6, -1.6, 1.6);
    let eyes = [DVec3::Z, DVec3::X, DVec3::Y, DVec3::ONE];
    let orthographic =
        eyes.map(|eye| camera(eye * 5.0, ViewVolume::orthographic(window, 0.0, 20.0)));
    let level = camera(dvec3(0.0, 0.0, 5.0), ViewVolume::frustum(window, 3.0, 20.0));
    let angles = [0.0, FRAC_PI_6, FRAC_PI_4, FRAC_PI_2, PI];
    let rotations = Vec3::AXES
        .into_iter()
        .flat_map(|axis| angles.map(|angle| Quat::from_axis_angle(axis, angle)));
    let mut checked = 0;
    for (case, rotation) in rotations.enumerate() {
        for (index, shape) in shapes.iter().enumerate() {
            // Turned in `f32` as part of the mesh, or by its model matrix.
            let (mesh, model) = match (case + index) % 2 {
                0 => (shape.clone(), Mat4::from_quat(rotation).as_dmat4()),
                _ => (shape.clone().rotated_by(rotation), DMat4::IDENTITY),
            };
            let wire = wire(mesh.clone());
            for camera in orthographic.iter().chain([&level]) {
                let drawing =
                    Wireframe::new().add_mesh(&wire, model).draw(camera, HiddenLinesRemoved);
                for point in extreme_points(&mesh, model, camera) {
                    assert!(
                        distance_to_lines(&drawing, point) < 0.05,
                        "shape {index}, {rotation}, {camera:?}: {point}"
                    );
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 30_000, "{checked}");
}

#[test]
fn a_cylinder_of_ten_thousand_sides_keeps_its_silhouettes() {
    let mesh = Cylinder::new(0.8, 1.0)
        .mesh()
        .resolution(10_000)
        .build()
        .rotated_by(Quat::from_rotation_z(FRAC_PI_6));
    let drawing = draw(mesh.clone(), &from_front(), HiddenLinesRemoved);
    // Two rims and the silhouettes, and none of the caps' 20,000 diagonals.
    assert!(drawing.lines().len() < 20_100, "{}", drawing.lines().len());
    assert_abs_diff_eq!(distance_to_lines(&drawing, DVec2::splat(99.5)), 50.0, epsilon = 0.01);
    let corner = |x: f64, y: f64| DVec2::from_angle(FRAC_PI_6.into()).rotate(dvec2(x, y)) + 99.5;
    for step in (-10..=10).map(|step| f64::from(step) / 10.0) {
        let sides = [-1.0, 1.0]
            .map(|side| [corner(80.0 * side, 50.0 * step), corner(80.0 * step, 50.0 * side)]);
        assert!(
            sides.as_flattened().iter().all(|point| distance_to_lines(&drawing, *point) < 0.05),
            "{step}"
        );
    }
}

#[test]
fn a_thin_wall_hides_lines_though_its_mesh_is_vast() {
    let mut town =
        Mesh::from(Plane3d::new(Vec3::Y, Vec2::splat(5000.0))).translated_by(Vec3::Y * -5.0);
    town.merge(&Cuboid::new(1.5, 1.5, 0.05).into()).unwrap();
    town.merge(&Mesh::from(Cuboid::from_length(0.1)).translated_by(Vec3::Z * -0.08)).unwrap();
    let drawing = draw(town, &from_corner(), HiddenLinesRemoved);
    let distance_of =
        |point| distance_to_lines(&drawing, from_corner().trace(point).divided.truncate());
    assert!(distance_of(dvec3(0.05, 0.05, -0.03)) > 10.0);
    // Both edges of its top are there, and only the nearer of its bottom.
    assert!([0.025, -0.025].iter().all(|z| distance_of(dvec3(0.0, 0.75, *z)) < 0.01));
    assert!(distance_of(dvec3(0.0, -0.75, -0.025)) > 0.3);
}

#[test]
fn a_line_is_drawn_where_a_cube_or_a_sphere_intersects_the_ground() {
    let camera = camera(dvec3(3.0, 2.0, 4.0), ViewVolume::orthographic(WINDOW, -50.0, 50.0));
    let ground = wire(Plane3d::new(Vec3::Y, Vec2::splat(9.0)));
    let square = [dvec3(0.2, 0.0, 0.5), dvec3(0.5, 0.0, -0.3)];
    // The ball has vertices exactly on the ground.
    let circle = [0.1, 0.7, 1.5].map(|angle: f64| dvec3(angle.cos(), 0.0, angle.sin()) / 2.0);
    let ball = Sphere::new(0.5).mesh().uv(128, 16).rotated_by(Quat::from_rotation_x(FRAC_PI_2));
    for (shape, feet) in [(Mesh::from(Cuboid::default()), &square[..]), (ball, &circle)] {
        let (shape, mut scene) = (wire(shape), Wireframe::new());
        scene.add_mesh(&ground, DMat4::IDENTITY).add_mesh(&shape, DMat4::IDENTITY);
        let drawing = scene.draw(&camera, HiddenLinesRemoved);
        for foot in feet {
            let [before, behind] = [*foot, -*foot]
                .map(|point| distance_to_lines(&drawing, camera.trace(point).divided.truncate()));
            assert!(before < 0.05 && behind > 1.0, "{foot}: {before} {behind}");
        }
    }
}

#[test]
fn a_line_is_drawn_where_the_far_or_the_near_plane_cuts_a_mesh() {
    let level = camera(DVec3::Z * 5.0, ViewVolume::frustum(WINDOW, 1.0, 50.0));
    let ground =
        Mesh::from(Plane3d::new(Vec3::Y, Vec2::splat(5000.0))).translated_by(Vec3::Y * -2.0);
    let drawing = draw(ground, &level, HiddenLinesRemoved);
    // Two units down, 50 away, at 100 pixels to a unit of slope.
    assert!(
        drawing
            .lines()
            .iter()
            .all(|line| (line.start.y - 95.5).abs() + (line.end.y - 95.5).abs() < 1e-6)
    );
    assert_abs_diff_eq!(length_of(drawing.lines()), 200.0, epsilon = 1e-6);

    let halving = camera(DVec3::Z * 5.0, ViewVolume::orthographic(WINDOW, 4.5, 10.0));
    let diamond = Mesh::from(Cuboid::default()).rotated_by(Quat::from_rotation_y(FRAC_PI_4));
    let cut = dvec2(99.5 + 100.0 * (0.5_f64.sqrt() - 0.5), 99.5);
    assert!(distance_to_lines(&draw(diamond, &halving, HiddenLinesRemoved), cut) < 1e-3);
}

#[test]
fn slivers_duplicate_faces_and_mixed_winding_add_no_line_to_a_flat_square() {
    let [a, b, c, d] = [[0.0, 0.0, 0.0], [0.5, 0.0, 0.0], [0.0, 0.5, 0.0], [0.5, 0.5, 0.0]];
    let middle = [0.25, 0.25, 0.0];
    for corners in [
        &[a, b, c, b, middle, c, b, d, middle, middle, d, c][..],
        &[a, b, c, c, b, d, a, c, b, b, c, d],
        &[a, b, c, b, c, d],
    ] {
        let mesh = raw(TriangleList, corners).rotated_by(Quat::from_rotation_z(0.4));
        let drawing = draw(mesh, &from_front(), HiddenLinesRemoved);
        assert_abs_diff_eq!(length_of(drawing.lines()), 200.0, epsilon = 1e-3);
    }
}
