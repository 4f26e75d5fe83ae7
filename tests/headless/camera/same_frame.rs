//! What a game's systems in `PostUpdate` read of a camera that changes in every frame.

use super::*;
use bevy::{
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    ui::UiSystems,
};
use bevy_viewing::{CalibratedLens, Letterbox, TightDepth};

const UNIT: Vec3 = vec3(0.4, 0.3, -0.2);

#[derive(Component, Default)]
struct Label(Vec2);

fn place_labels(mut cameras: Query<(&Camera, &Transform, &mut Label)>) {
    for (camera, transform, mut label) in &mut cameras {
        label.0 = camera.world_to_viewport(&(*transform).into(), UNIT).unwrap_or(Vec2::NAN);
    }
}

fn app_with_labels() -> App {
    engine_app_with(default(), |app| {
        let labels = place_labels.after(CameraUpdateSystems).before(UiSystems::Layout);
        app.add_systems(PostUpdate, labels);
    })
}

#[track_caller]
fn assert_label_keeps_up(bundle: impl Bundle, edit: impl Fn(&mut EntityWorldMut)) {
    let mut app = app_with_labels();
    app.cube(2.0, Vec3::ZERO);
    let camera = app.start((Camera3d::default(), POSE, Label::default(), bundle));
    let mut last = Vec2::ZERO;
    for _ in 0..4 {
        let place = app.in_viewport(camera, UNIT);
        assert_abs_diff_eq!(app.read::<Label>(camera).0, place, epsilon = 0.01);
        assert!(place.distance(core::mem::replace(&mut last, place)) > 0.05, "nothing has moved");
        edit(&mut app.world_mut().entity_mut(camera));
        app.update();
    }
}

#[test]
fn a_label_that_is_placed_before_ui_layout_keeps_up_with_every_zoom() {
    let zoom_ortho =
        |camera: &mut EntityWorldMut| camera.get_mut::<OrthoVolume>().unwrap().zoom(1.2);
    let zoom_frustum = |camera: &mut EntityWorldMut| {
        let mut frustum = camera.get_mut::<FrustumProjection>().unwrap();
        // The bounds lie on the near plane, so this narrows the field of view.
        frustum.near *= 1.2;
    };
    let ortho = OrthoVolume::from_height(6.0, 0.0, 50.0);
    let lens = CalibratedLens(Distortion::opencv(&[-0.2, 0.05, 0.0, 0.0]).unwrap());
    assert_label_keeps_up(ortho, zoom_ortho);
    assert_label_keeps_up((ortho, TightDepth), zoom_ortho);
    assert_label_keeps_up(OFF_AXIS, zoom_frustum);
    assert_label_keeps_up((SYMMETRIC, ParallelBlend::new(0.5)), zoom_frustum);
    assert_label_keeps_up((SYMMETRIC, SlantedNearPlane::new(Vec3::Y, Vec3::NEG_Y)), zoom_frustum);
    assert_label_keeps_up((OFF_AXIS, lens), zoom_frustum);
    assert_label_keeps_up((SYMMETRIC, ParallelBlend::new(0.0)), |camera| {
        camera.get_mut::<ParallelBlend>().unwrap().amount += 0.3;
    });
    assert_label_keeps_up((ortho, Letterbox::new(2.0)), |camera| {
        *camera.get_mut::<Letterbox>().unwrap().aspect.as_mut().unwrap() *= 1.2;
    });
    assert_label_keeps_up((ortho, BuiltinStandIn), |camera| {
        if let Projection::Orthographic(ortho) = &mut *camera.get_mut().unwrap() {
            ortho.scale /= 1.2;
        }
    });
}

#[test]
fn a_camera_follows_what_moves_between_its_pose_and_propagation() {
    #[derive(Component)]
    struct Falling;
    #[derive(Resource, Default)]
    struct Seen(Vec<(Vec3, Vec3)>);

    let fall = |mut body: Single<&mut Transform, With<Falling>>| body.translation.y -= 0.5;
    let look = |body: Single<&GlobalTransform, With<Falling>>,
                child: Single<&GlobalTransform, With<ChildOf>>,
                mut seen: ResMut<Seen>| {
        let wanted = (body.translation() - POSE.eye).normalize();
        seen.0.push((child.translation() - POSE.eye, wanted));
    };
    let mut app = minimal_app();
    let physics = fall.after(ViewingSystems::Pose).before(TransformSystems::Propagate);
    app.init_resource::<Seen>()
        .add_systems(PostUpdate, (physics, look.after(TransformSystems::Propagate)));
    let body = app.world_mut().spawn((Falling, Transform::default())).id();
    let ahead = children![Transform::from_translation(Vec3::NEG_Z)];
    let camera = app.start((POSE, SYMMETRIC, VGA, LookAtEntity::new(body), ahead));
    app.frames(4);
    assert_eq!(app.world().resource::<Seen>().0.len(), 5);
    for (forward, wanted) in &app.world().resource::<Seen>().0 {
        assert_abs_diff_eq!(forward, wanted, epsilon = 1e-5);
    }
    let pixel = app.in_viewport(camera, vec3(0.0, -2.5, 0.0));
    assert_abs_diff_eq!(pixel, vec2(320.0, 240.0), epsilon = 1e-2);
}

#[test]
fn tight_depth_covers_a_new_mesh_even_if_visibility_is_propagated_after_the_frusta() {
    let mut app = engine_app_with(default(), |app| {
        let culling = (|| {}).after(VisibilitySystems::UpdateFrusta);
        app.add_systems(PostUpdate, culling.before(VisibilitySystems::VisibilityPropagate));
    });
    app.cube(1.0, Vec3::ZERO);
    let camera = app.start((Camera3d::default(), LookAtCamera::default(), SYMMETRIC, TightDepth));
    app.update();
    assert!(app.pipeline(camera).volume().unwrap().far() < 6.0);
    app.cube(1.0, vec3(0.0, 0.0, -20.0));
    app.update();
    assert!((25.5..26.0).contains(&app.pipeline(camera).volume().unwrap().far()));
}
