use super::*;
use bevy::light::{CascadeShadowConfig, cluster::ClusterConfig};

#[test]
fn a_blend_gives_back_the_light_settings_that_it_borrowed() {
    let mut app = engine_app();
    let sun = app.start(DirectionalLight::default());
    let bounds = app.read::<CascadeShadowConfig>(sun).bounds.clone();
    let [stays, despawns] = [(); 2]
        .map(|()| app.start((Camera3d::default(), POSE, SYMMETRIC, ParallelBlend::new(0.9))));
    app.start(Camera3d::default());
    let borrowed = &app.read::<CascadeShadowConfig>(sun).bounds;
    assert_eq!(borrowed[..3], bounds[..3]);
    assert_abs_diff_eq!(borrowed[3], bounds[3] + 9.0 * 12.5, epsilon = 1e-3);

    let edited = app.start(DirectionalLight::default());
    app.set(edited, CascadeShadowConfig { bounds: vec![33.0], ..default() });

    app.world_mut().despawn(despawns);
    app.set(stays, ParallelBlend::new(1.0));
    assert_eq!(app.read::<CascadeShadowConfig>(sun).bounds, bounds);
    assert_eq!(app.read::<CascadeShadowConfig>(edited).bounds, [33.0]);
    assert_eq!(
        format!("{:?}", app.read::<ClusterConfig>(stays)),
        format!("{:?}", ClusterConfig::default())
    );
}
