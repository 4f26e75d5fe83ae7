//! Why an entity is unseen, framing it, and drawing the world as lines.

use super::*;
use bevy::camera::visibility::RenderLayers;

fn explain(app: &mut App, camera: Entity, entity: Entity) -> Sight {
    app.update();
    app.world_mut()
        .run_system_once(move |check: SightCheck| check.explain(camera, entity))
        .unwrap()
        .unwrap()
}

#[test]
fn each_reason_comes_with_its_number() {
    let mut app = engine_app();
    let camera = app.start((
        Camera3d::default(),
        FrustumProjection::new(-3.0, 3.0, -3.0, 3.0, 4.0, 20.0),
        target(600, 600),
    ));
    // The sides slope 3 in 4, so a point is outside by 0.8 of its distance along x or y.
    for (size, at, start) in [
        (1.0, vec3(0.0, 0.0, -8.0), "It is in view. "),
        (1.0, vec3(0.0, 0.0, -20.4), "It is in view. "),
        (1.0, vec3(0.0, 0.0, 3.0), "It is 2.500 behind the eye."),
        (1.0, vec3(0.0, 0.0, -2.0), "It is 1.500 before the near plane."),
        (1.0, vec3(0.0, 0.0, -24.0), "It is 3.500 beyond the far plane."),
        (1.0, vec3(-11.5, 0.0, -7.5), "It is 4.000 off the left side"),
        (1.0, vec3(0.0, 11.5, -7.5), "It is 4.000 off the top side"),
        (0.01, vec3(0.0, 0.0, -10.005), "It is in view, but only 0.400 pixels"),
    ] {
        let cube = app.cube(size, at);
        let answer = explain(&mut app, camera, cube).to_string();
        assert!(answer.starts_with(start), "{answer}");
    }
}

#[test]
fn switches_are_named_before_geometry() {
    let mut app = engine_app();
    let camera = app.start((Camera3d::default(), ViewingPipeline::default()));
    let group = app.start((Transform::IDENTITY, Visibility::Hidden));
    let [ahead, behind] = [-5.0, 5.0].map(|z| app.cube(1.0, Vec3::Z * z));
    app.world_mut().entity_mut(group).add_children(&[behind, ahead]);
    assert!(matches!(explain(&mut app, camera, ahead), Sight::Hidden { by, .. } if by == group));
    app.set(group, Visibility::Inherited);
    assert_eq!(explain(&mut app, camera, group), Sight::InView);
    app.set(ahead, RenderLayers::layer(3));
    assert!(matches!(explain(&mut app, camera, ahead), Sight::OnOtherLayer { layer: Some(3), .. }));
    app.set(camera, Camera { is_active: false, ..default() });
    assert_eq!(explain(&mut app, camera, ahead), Sight::CameraInactive);
}
