use super::{sets::*, *};
use bevy::ecs::system::RunSystemOnce;
use bevy_viewing::wireframe::{Line, WireframeMode};

/// Each face gets a colour of its own, so that every edge shows as a change of colour.
fn painted(mesh: Mesh, tint: f32) -> Mesh {
    let mesh = mesh.with_duplicated_vertices().with_computed_flat_normals();
    let normals = mesh.attribute(Mesh::ATTRIBUTE_NORMAL).unwrap().as_float3().unwrap();
    let colors: Vec<_> = normals
        .iter()
        .map(|normal| (Vec3::from(*normal) * 0.25 + 0.3 + tint).extend(1.0))
        .collect();
    mesh.with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, colors)
}

pub fn distance_to(line: &Line, point: DVec2) -> f64 {
    let along =
        (point - line.start).dot(line.end - line.start) / line.start.distance_squared(line.end);
    line.start.lerp(line.end, along.clamp(0.0, 1.0)).distance(point)
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn cpu_lines_and_gpu_edges_lie_within_a_pixel_of_each_other() {
    let mut studio = Studio::new();
    let turned = Quat::from_euler(EulerRot::XYZ, 0.3, 0.4, 0.2);
    for (mesh, tint, transform) in [
        (
            Cuboid::new(2.5, 1.0, 2.0).into(),
            0.0,
            Transform::from_xyz(-0.5, 0.0, -0.5).with_rotation(turned),
        ),
        (
            Tetrahedron::default().into(),
            0.2,
            Transform::from_xyz(1.2, 1.6, 1.6).with_rotation(turned).with_scale(Vec3::splat(1.5)),
        ),
        // Runs out of the picture on both sides.
        (
            Cuboid::new(30.0, 0.6, 0.6).into(),
            0.4,
            Transform::from_xyz(0.0, -2.0, -2.5).with_rotation(Quat::from_rotation_x(0.2)),
        ),
    ] {
        studio.place(painted(mesh, tint), unlit(Srgba::WHITE), transform);
    }
    for specimen in &all() {
        let camera = studio.specimen(specimen, Msaa::Off);
        let draw = move |capture: WireframeCapture| {
            capture.draw(camera, WireframeMode::HiddenLinesRemoved)
        };
        let drawing = studio.world_mut().run_system_once(draw).unwrap().unwrap().drawing;
        let picture = studio.shoot(camera);
        let edges: Vec<_> = (picture
            .pixels()
            .flat_map(|pixel| [UVec2::X, UVec2::Y].map(|step| (pixel, step))))
        .filter(|(pixel, step)| !picture.at(*pixel).abs_diff_eq(picture.at(pixel + step), 0.02))
        .map(|(pixel, step)| pixel.as_dvec2() + step.as_dvec2() / 2.0)
        .collect();
        assert!(edges.len() > 300, "{}: only {} edge pixels", specimen.name, edges.len());

        let nearest =
            |distances: &mut dyn Iterator<Item = f64>| distances.fold(f64::INFINITY, f64::min);
        for edge in &edges {
            let miss = nearest(&mut drawing.lines().iter().map(|line| distance_to(line, *edge)));
            assert!(miss < 1.0, "{}: the edge at {edge} is {miss} from any line", specimen.name);
        }
        // Near a sharp corner a face can be too thin to cover any pixel's centre.
        for line in drawing.lines().iter().filter(|line| line.start.distance(line.end) > 12.0) {
            for point in [0.3, 0.5, 0.7].map(|fraction| line.start.lerp(line.end, fraction)) {
                let miss = nearest(&mut edges.iter().map(|edge| edge.distance(point)));
                assert!(
                    miss < 1.0,
                    "{}: the line at {point} is {miss} from any edge",
                    specimen.name
                );
            }
        }
    }
}
