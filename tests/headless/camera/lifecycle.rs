//! A camera that was cloned, disabled or loaded behaves as one that was left alone.

use super::*;
use crate::common::{load_scene, load_scene_onto, save_scene};
use bevy::{ecs::entity_disabling::Disabled, pbr::ContactShadows, post_process::dof::DepthOfField};
use bevy_viewing::{CalibratedLens, Letterbox, TightDepth};

type Edit = Box<dyn Fn(&mut EntityWorldMut)>;

fn with(bundle: impl Bundle + Clone) -> Edit {
    Box::new(move |camera| _ = camera.insert(bundle.clone()))
}

fn every_component(subject: Entity) -> Vec<(&'static str, Edit)> {
    let lens = CalibratedLens(Distortion::opencv(&[-0.2, 0.05, 0.0, 0.0]).unwrap());
    let mirrored = FrustumProjection::new(0.6, -0.2, -0.45, 0.15, 1.0, 40.0);
    let by_fov = FrustumProjection::from_fov_x(0.9, 0.1, 14.0);
    let behind_eye = OrthoVolume::from_height(8.0, -20.0, 40.0);
    vec![
        ("frustum", with((POSE, OFF_AXIS))),
        ("mirrored", with((POSE, mirrored))),
        ("behind the eye", with((POSE, behind_eye))),
        ("blend", with((POSE, SYMMETRIC, ParallelBlend::new(0.9), DepthOfField::default()))),
        ("lens", with((POSE, by_fov, lens, DepthOfField::default()))),
        ("focus", with((POSE, by_fov, LensFocus::default()))),
        ("contact shadows", with((POSE, by_fov, ContactShadows::default()))),
        ("stand-in", with((POSE, behind_eye, BuiltinStandIn, TightDepth))),
        ("letterbox", with((POSE, SYMMETRIC, Letterbox::default()))),
        ("oblique", with((POSE, SYMMETRIC, SlantedNearPlane::new(Vec3::Y, Vec3::NEG_Y)))),
        ("screen", with(ScreenWindow::default())),
        (
            "unscaled",
            with((POSE, SYMMETRIC, Transform::from_scale(Vec3::splat(2.0)), UnscaledView)),
        ),
        ("following", with((Transform::from_xyz(1.0, 2.0, 6.0), LookAtEntity::new(subject)))),
        ("following with a pose", with((POSE, LookAtEntity::new(subject)))),
        ("framing", with((POSE, SYMMETRIC, FrameEntity::new(subject)))),
    ]
}

/// All that a scene would hold of the camera, and what it renders with.
fn state_of(app: &App, camera: Entity) -> Vec<String> {
    let saved = save_scene(app.world(), &[camera]).replace(&camera.to_bits().to_string(), "camera");
    let rendered = app.read::<Camera>(camera).clip_from_view();
    saved.lines().map(String::from).chain([format!("{rendered}")]).collect()
}

#[track_caller]
fn assert_same(app: &App, [treated, untouched]: [Entity; 2], case: &str) {
    let [found, wanted] = [treated, untouched].map(|camera| state_of(app, camera));
    let start = found.iter().zip(&wanted).take_while(|(a, b)| a == b).count().saturating_sub(6);
    let excerpt = |lines: &[String]| lines[start..lines.len().min(start + 10)].join("\n");
    assert!(found == wanted, "{case}:\n{}\nand not\n{}", excerpt(&found), excerpt(&wanted));
    assert_eq!(app.pipeline(treated), app.pipeline(untouched), "{case}");
}

/// `treat` gets a camera and the entity that it refers to, and returns the camera to go on with.
fn assert_makes_no_difference(treat: impl Fn(&mut App, [Entity; 2]) -> Entity) {
    let later_edits: [Edit; 4] = [
        Box::new(|camera| camera.get_mut::<Transform>().unwrap().translation.x += 1.0),
        with(SYMMETRIC),
        Box::new(|camera| _ = camera.remove::<(Letterbox, ParallelBlend, LookAtEntity)>()),
        Box::new(|camera| _ = camera.remove::<FrustumProjection>()),
    ];
    let mut app = engine_app();
    let subject = app.cube(1.0, Vec3::X);
    let own = Projection::from(PerspectiveProjection { fov: 0.3, ..default() });
    for (name, insert) in every_component(subject) {
        let [treated, untouched] = [(); 2].map(|()| {
            let mut camera = app.world_mut().spawn((Camera3d::default(), own.clone()));
            insert(&mut camera);
            camera.id()
        });
        app.frames(3);
        let cameras = [treat(&mut app, [treated, subject]), untouched];
        app.frames(2);
        assert_same(&app, cameras, name);
        for (index, edit) in later_edits.iter().enumerate() {
            cameras.iter().for_each(|camera| edit(&mut app.world_mut().entity_mut(*camera)));
            app.frames(2);
            assert_same(&app, cameras, &format!("{name}, after edit {index}"));
        }
        cameras.into_iter().for_each(|camera| _ = app.world_mut().despawn(camera));
    }
}

#[test]
fn cloning_makes_no_difference() {
    assert_makes_no_difference(|app, [camera, _]| {
        let clone = app.world_mut().entity_mut(camera).clone_and_spawn();
        app.world_mut().despawn(camera);
        clone
    });
}

#[test]
fn disabling_makes_no_difference() {
    assert_makes_no_difference(|app, [camera, _]| {
        app.set(camera, Disabled);
        app.update();
        app.world_mut().entity_mut(camera).remove::<Disabled>().id()
    });
}

#[test]
fn loading_makes_no_difference() {
    assert_makes_no_difference(|app, [camera, subject]| {
        let saved = save_scene(app.world(), &[camera]);
        app.world_mut().despawn(camera);
        load_scene_onto(app.world_mut(), &saved, &[subject])[0]
    });
}

#[test]
fn loading_onto_the_same_camera_makes_no_difference() {
    assert_makes_no_difference(|app, [camera, subject]| {
        for _ in 0..3 {
            let saved = save_scene(app.world(), &[camera]);
            // The game goes on, and zooms, before the player loads.
            let mut entity = app.world_mut().entity_mut(camera);
            entity.get_mut::<OrthoVolume>().into_iter().for_each(|mut ortho| ortho.zoom(1.3));
            entity
                .get_mut::<FrustumProjection>()
                .into_iter()
                .for_each(|mut frustum| frustum.near *= 1.3);
            app.update();
            load_scene_onto(app.world_mut(), &saved, &[camera, subject]);
            app.update();
        }
        camera
    });
}

#[test]
fn a_clone_of_a_mirrored_camera_that_is_given_a_plain_frustum_at_once_culls_as_usual() {
    let mut app = minimal_app();
    let mirrored = app.start((POSE, VGA, FrustumProjection::new(0.4, -0.4, -0.3, 0.3, 1.0, 40.0)));
    let clone = app.world_mut().entity_mut(mirrored).clone_and_spawn();
    app.set(clone, SYMMETRIC);
    let is_inverted = |camera| app.read::<Camera>(camera).invert_culling;
    assert_eq!([mirrored, clone].map(is_inverted), [true, false]);
}

/// It holds what records our ownership, and must never be edited or saved again.
#[test]
fn format_3_opens_whole() {
    let mut app = engine_app();
    let [camera, subject] =
        load_scene(app.world_mut(), include_str!("../../fixtures/format-3.scn.ron"))[..]
    else {
        panic!("not two entities");
    };
    app.update();
    assert_eq!(*app.read::<LookAtEntity>(camera), LookAtEntity::new(subject));
    app.set(camera, Transform::from_xyz(3.0, 4.0, 5.0));
    assert_eq!(app.read::<LookAtCamera>(camera).eye, vec3(3.0, 4.0, 5.0));
    assert!(app.read::<Camera>(camera).invert_culling);
    app.world_mut().entity_mut(camera).remove::<FrustumProjection>();
    app.update();
    assert!(matches!(app.read(camera), Projection::Perspective(own) if own.fov == 0.3));
    assert!(!app.read::<Camera>(camera).invert_culling);
}
