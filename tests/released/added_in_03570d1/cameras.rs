use super::*;
use bevy_viewing::{Letterbox, TightDepth};
use core::f32::consts::FRAC_PI_4;

fn signatures(letterbox: Letterbox, framing: FrameEntity) {
    is::<(Option<f32>, Color)>((letterbox.aspect, letterbox.color));
    const _: Letterbox = Letterbox::new(1_f32);
    implements!(Letterbox: Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, TypePath);
    implements!(TightDepth: Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, TypePath);

    is::<(Option<f32>, bool)>((framing.margin, framing.fill));
    const _: FrameEntity = FrameEntity::new(Entity::PLACEHOLDER).with_margin(0_f32).with_fill(true);
    implements!(FrameEntity: FromTemplate);
    implements!(LookAtEntity: FromTemplate);

    type Framed<P> = Result<(LookAtCamera, P), ViewingError>;
    let _: fn(FrustumProjection, LookAtCamera, Subject, f32) -> Framed<FrustumProjection> =
        FrustumProjection::framing_with_room;
    let _: fn(OrthoVolume, LookAtCamera, Subject, f32) -> Framed<OrthoVolume> =
        OrthoVolume::framing_with_room;

    let _: fn(Mat4, Convention) -> LookAtCamera = LookAtCamera::from_view_matrix;
    let _: fn(Mat4, Convention) -> LookAtCamera = LookAtCamera::from_camera_to_world;
    let _: fn([f32; 4], f32, f32) -> FrustumProjection = FrustumProjection::from_angles;
    let _: fn(f32, f32, Vec2, f32, f32) -> FrustumProjection = FrustumProjection::from_blender;
}

#[test]
fn a_letterbox_centres_the_viewport_until_it_is_removed() {
    let mut app = app();
    let camera = spawn_camera(&mut app, Letterbox::new(1.0));
    let viewport = |app: &App| app.world().get::<Camera>(camera).unwrap().physical_viewport_rect();
    app.update();
    assert_eq!(viewport(&app), Some(URect::new(280, 0, 1000, 720)));
    app.world_mut().entity_mut(camera).remove::<Letterbox>();
    app.update();
    assert_eq!(viewport(&app), Some(URect::new(0, 0, 1280, 720)));
}

#[test]
fn tight_depth_narrows_the_rendered_range_and_leaves_the_input_alone() {
    let mut app = app();
    spawn_cube(&mut app, vec3(0.0, 0.0, -10.0));
    let input = OrthoVolume::from_height(10.0, 0.0, 1e6);
    let camera = spawn_camera(&mut app, (input, TightDepth));
    run_frames(&mut app, 2);
    let volume = pipeline(&app, camera).volume().unwrap();
    assert!((8.5..=9.0).contains(&volume.near()) && (11.0..11.5).contains(&volume.far()));
    assert_eq!(app.world().get(camera), Some(&input));
}

#[test]
fn frame_entity_leaves_a_margin_or_fills_the_viewport() {
    let mut app = app();
    let whole = FrameEntity::new(spawn_cube(&mut app, Vec3::ZERO));
    // The cube is 2 high, and the viewport has the aspect ratio 16:9.
    for (framing, height) in
        [(whole, 2.0), (whole.with_margin(0.25), 4.0), (whole.with_fill(true), 1.125)]
    {
        let pose = LookAtCamera::new(Vec3::Z * 9.0, Vec3::ZERO);
        let projection = OrthoVolume::from_height(10.0, 0.0, 100.0);
        let camera = spawn_camera(&mut app, (pose, projection, framing));
        run_frames(&mut app, 6);
        let volume = pipeline(&app, camera).volume().unwrap();
        assert_abs_diff_eq!(volume.window().size().y, height, epsilon = 0.01);
        assert!(volume.far() >= 100.0 && !app.world().entity(camera).contains::<FrameEntity>());
    }
}

#[test]
fn framing_with_room_never_narrows_the_depth_range() {
    let (start, ball) =
        (LookAtCamera::default(), Subject::Sphere { center: Vec3::ZERO, radius: 1.0 });
    let frustum = FrustumProjection::from_fov_y(60_f32.to_radians(), 0.1, 100.0);
    let (pose, frustum) = frustum.framing_with_room(start, ball, 2.0).unwrap();
    assert_abs_diff_eq!(pose.distance(), 2.0, epsilon = 1e-4);
    assert!(frustum.near <= 0.1 && frustum.far >= 100.0);

    let ortho = OrthoVolume::from_height(10.0, 0.0, 100.0);
    let (_, ortho) = ortho.framing_with_room(start, ball, 2.0).unwrap();
    assert_abs_diff_eq!(ortho.top - ortho.bottom, 2.0, epsilon = 1e-4);
    assert!(ortho.near <= 0.0 && ortho.far >= 100.0);
}

#[test]
fn poses_and_frusta_are_imported_from_other_tools() {
    let gaze = |pose: LookAtCamera| (pose.target - pose.eye).normalize();
    let translation = Mat4::from_translation(vec3(1.0, 2.0, 3.0));
    let pose = LookAtCamera::from_view_matrix(translation, Convention::OpenGl);
    assert_abs_diff_eq!(pose.eye, vec3(-1.0, -2.0, -3.0), epsilon = 1e-5);
    assert_abs_diff_eq!(gaze(pose), Vec3::NEG_Z, epsilon = 1e-5);
    let pose = LookAtCamera::from_camera_to_world(translation, Convention::OpenCv);
    assert_abs_diff_eq!(pose.eye, vec3(1.0, 2.0, 3.0), epsilon = 1e-5);
    assert_abs_diff_eq!(gaze(pose), Vec3::Z, epsilon = 1e-5);

    let bounds =
        |frustum: FrustumProjection| vec4(frustum.left, frustum.right, frustum.bottom, frustum.top);
    let headset = FrustumProjection::from_angles([-FRAC_PI_4, 0.0, FRAC_PI_4, 0.0], 2.0, 9.0);
    assert_abs_diff_eq!(bounds(headset), vec4(-2.0, 0.0, 0.0, 2.0), epsilon = 1e-5);
    let blender = FrustumProjection::from_blender(36.0, 36.0, vec2(0.25, 0.0), 1.0, 9.0);
    assert_abs_diff_eq!(bounds(blender), vec4(-0.25, 0.75, -0.5, 0.5), epsilon = 1e-5);
}

#[test]
fn components_have_their_documented_defaults() {
    assert_eq!(LensFocus::default(), LensFocus::new(0.05, 2.8, 10.0));
    assert_eq!(SlantedNearPlane::default(), SlantedNearPlane::new(Vec3::ZERO, Vec3::Y));
    let corners = [vec3(-0.8, -0.45, 0.0), vec3(0.8, -0.45, 0.0), vec3(-0.8, 0.45, 0.0)];
    assert_eq!(ScreenWindow::default(), ScreenWindow::new(corners, Vec3::Z, 0.1, 1000.0));
    assert_eq!((Letterbox::default().aspect, Letterbox::default().color), (None, Color::BLACK));
}

#[test]
fn components_name_their_subject_in_bsn() {
    let mut app = app();
    let scene =
        bsn! { #Hero Transform Children [LookAtEntity::new(#Hero) FrameEntity::new(#Hero)] };
    let hero = app.world_mut().spawn_scene(scene).unwrap().id();
    let camera = app.world().entity(app.world().get::<Children>(hero).unwrap()[0]);
    assert_eq!(camera.get(), Some(&LookAtEntity::new(hero)));
    assert_eq!(camera.get(), Some(&FrameEntity::new(hero)));
}

#[test]
fn saved_scenes_find_the_types_under_their_released_paths() {
    let app = app();
    let registry = app.world().resource::<AppTypeRegistry>().read();
    for name in ["CalibratedLens", "Distortion", "Letterbox", "LetterboxRoom", "TightDepth"] {
        assert!(registry.get_with_type_path(&format!("bevy_viewing::{name}")).is_some(), "{name}");
    }
}
