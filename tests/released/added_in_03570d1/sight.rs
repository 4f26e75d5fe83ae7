use super::*;

fn signatures(sight: Sight) {
    match sight {
        Sight::OnOtherLayer { part, .. }
        | Sight::BehindEye { part, .. }
        | Sight::Outside { part, .. }
        | Sight::SmallerThanPixel { part, .. }
        | Sight::AroundView { part, .. }
        | Sight::StaleBounds { part, .. }
        | Sight::CameraInside { part, .. }
        | Sight::FacesAway { part, .. }
        | Sight::EdgeOn { part, .. }
        | Sight::ZeroScale { part, .. }
        | Sight::NoMesh { part, .. }
        | Sight::NoMaterial { part, .. }
        | Sight::Transparent { part, .. }
        | Sight::NoLight { part, .. } => is::<Option<Entity>>(part),
        Sight::Covered { part, by, .. } => is::<(Option<Entity>, Entity)>((part, by)),
        Sight::PaintedOver { by, .. } => is::<Entity>(by),
        Sight::OutOfRange { part, distance, .. } => is::<(Option<Entity>, f64)>((part, distance)),
        Sight::WrongCamera { part, is_2d, .. } => is::<(Option<Entity>, bool)>((part, is_2d)),
        Sight::Loading { part, path, .. }
        | Sight::LoadFailed { part, path, .. }
        | Sight::NoLabel { part, path, .. } => is::<(Option<Entity>, &'static str)>((part, path)),
        Sight::Unknown { because_of, what, .. } => is::<(Entity, &'static str)>((because_of, what)),
        _ => {}
    }
}

#[test]
fn a_sight_check_finds_occlusion_and_missing_materials() {
    let mut app = app();
    let camera = spawn_camera(&mut app, FrustumProjection::default());
    let cubes = [vec3(0.0, 0.0, -10.0), vec3(0.0, 0.0, -20.0), vec3(4.0, 0.0, -10.0)];
    let [front, behind, bare] = cubes.map(|center| spawn_cube(&mut app, center));
    app.world_mut().entity_mut(bare).remove::<MeshMaterial3d<StandardMaterial>>();
    run_frames(&mut app, 3);
    let explain = move |check: SightCheck| {
        [front, behind, bare].map(|cube| check.explain(camera, cube).unwrap())
    };
    let answers = app.world_mut().run_system_once(explain).unwrap();
    assert!(
        matches!(answers, [Sight::InView, Sight::Covered { by, .. }, Sight::NoMaterial { .. }] if by == front),
        "{answers:?}"
    );
}
