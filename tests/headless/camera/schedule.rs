use super::*;
use bevy::{camera::CameraUpdateSystems, ecs::schedule::ScheduleLabel};

#[test]
fn our_systems_are_ordered_against_each_other_and_bevy_s_cameras_and_transforms() {
    let mut app = engine_app();
    let mut checked = 0;
    for label in [PreUpdate.intern(), PostUpdate.intern(), Last.intern()] {
        app.world_mut().schedule_scope(label, |world, schedule| {
            schedule.initialize(world).unwrap();
            let name = |key| {
                schedule
                    .systems()
                    .unwrap()
                    .find(|system| system.0 == key)
                    .unwrap()
                    .1
                    .name()
                    .to_string()
            };
            let is_ours = |name: &str| name.starts_with("bevy_viewing");
            let matters = |name: &str| {
                [
                    "bevy_viewing",
                    "bevy_transform",
                    "bevy_camera",
                    "bevy_render::camera",
                    "bevy_light",
                ]
                .iter()
                .any(|start| name.starts_with(start))
            };
            let conflicts: Vec<_> = (schedule.graph().conflicting_systems().iter())
                .map(|(a, b, _)| (name(*a), name(*b)))
                .filter(|(a, b)| (is_ours(a) && matters(b)) || (is_ours(b) && matters(a)))
                .collect();
            assert!(conflicts.is_empty(), "{conflicts:#?}");
            checked += schedule
                .systems()
                .unwrap()
                .filter(|system| is_ours(&system.1.name().to_string()))
                .count();
        });
    }
    assert!(checked >= 10, "only {checked} of our systems were found by name");
}

/// bevy_ui lays out after the camera update and before propagation.
#[test]
fn the_order_that_bevy_s_ui_needs_makes_no_cycle() {
    let mut app = engine_app_with(default(), |app| {
        app.add_systems(
            PostUpdate,
            (|| {}).after(CameraUpdateSystems).before(TransformSystems::Propagate),
        );
    });
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    assert_abs_diff_eq!(app.in_viewport(camera, Vec3::ZERO), vec2(640.0, 360.0), epsilon = 1e-3);
}

/// Each one stalls every thread, which costs more than all of our systems together.
#[test]
fn the_plugin_adds_no_sync_point() {
    let sync_points = |app: &mut App| {
        app.update();
        let systems = app.get_schedule(PostUpdate).unwrap().systems().unwrap();
        systems.filter(|system| system.1.name().to_string().contains("apply_deferred")).count()
    };
    assert_eq!(sync_points(&mut minimal_app()), 0);
    assert!(sync_points(&mut engine_app()) > 0, "sync points are not found by this name");
}
