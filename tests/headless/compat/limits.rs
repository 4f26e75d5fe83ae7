use super::*;
use bevy::{light::VolumetricFog, pbr::AtmosphereSettings, post_process::dof::DepthOfField};

/// No warning with the first projection, and exactly one after changing to the second.
#[track_caller]
fn warns_once(
    app: &mut App,
    effect: impl Bundle,
    fine: impl Bundle,
    limited: impl Bundle + Clone,
    words: &str,
) {
    let mut camera = Entity::PLACEHOLDER;
    assert_eq!(warnings(|| camera = app.start((Camera3d::default(), POSE, effect, fine))), [""; 0]);
    let warned = warnings(|| (0..3).for_each(|_| app.set(camera, limited.clone())));
    assert!(warned.len() == 1 && warned[0].contains(words), "{warned:?}");
    app.world_mut().despawn(camera);
}

#[test]
fn each_limit_gives_one_warning() {
    let (app, deep, cuboid) =
        (&mut engine_app(), FrustumProjection::default(), OrthoVolume::default());
    warns_once(app, AtmosphereSettings::default(), deep, cuboid, "atmosphere");
    if cfg!(not(bevy_0_20)) {
        warns_once(app, VolumetricFog::default(), deep, cuboid, "VolumetricFog");
    }
    warns_once(app, DepthOfField::default(), deep, cuboid, "DepthOfField");
    warns_once(
        app,
        (SlantedNearPlane::new(Vec3::ZERO, Vec3::NEG_Y), DistanceFog::default()),
        deep,
        cuboid,
        "SlantedNearPlane",
    );

    app.world_mut()
        .resource_mut::<GizmoConfigStore>()
        .config_mut::<DefaultGizmoConfigGroup>()
        .0
        .depth_bias = -1.0;
    warns_once(app, (), deep.with_depth_range(1.0, f32::INFINITY), deep, "depth_bias");
}
