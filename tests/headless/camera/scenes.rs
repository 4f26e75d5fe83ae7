use super::*;
use crate::common::{load_scene, save_scene};

#[test]
fn every_kind_of_camera_survives_saving_with_all_its_components() {
    let (mut saver, mut loader) = (engine_app(), engine_app());
    for specimen in all() {
        let saved = specimen.spawn(saver.world_mut(), ());
        saver.update();
        let loaded = load_scene(loader.world_mut(), &save_scene(saver.world(), &[saved]))[0];
        loader.update();
        assert_eq!(loader.pipeline(loaded), saver.pipeline(saved), "{}", specimen.name);
        assert_eq!(
            loader.read::<Projection>(loaded).get_clip_from_view(),
            saver.pipeline(saved).clip_from_view()
        );
        assert_eq!(
            loader.read::<Camera>(loaded).invert_culling,
            specimen.name.starts_with("mirrored")
        );
        loader.world_mut().entity_mut(loaded).remove::<(FrustumProjection, OrthoVolume)>();
        assert!(matches!(loader.read(loaded), Projection::Perspective(_)));
    }
}

#[test]
fn a_lens_and_a_letterbox_survive_saving_into_a_window_of_another_shape() {
    let (mut saver, mut loader) = (engine_app(), minimal_app());
    let lens =
        bevy_viewing::CalibratedLens(Distortion::fisheye([0.1, 0.0, 0.01, 0.0]).with_skew(0.02));
    let saved = saver.start((POSE, SYMMETRIC, lens, bevy_viewing::Letterbox::default()));
    loader.insert_resource(saver.world().resource::<AppTypeRegistry>().clone());
    loader.insert_resource(saver.world().resource::<AssetServer>().clone());
    let loaded = load_scene(loader.world_mut(), &save_scene(saver.world(), &[saved]))[0];
    loader.set(loaded, target(2000, 2000));
    let pipeline = loader.pipeline(loaded);
    assert_eq!((pipeline.lens(), pipeline.grid().size()), (Some(lens.0), uvec2(2000, 1500)));
}

/// The file is what users have stored. It must never be edited or saved again.
#[test]
fn format_1_opens_whole() {
    let mut app = engine_app_with(default(), |app| _ = app.add_plugins(ViewingGizmosPlugin));
    let [subject, worked, oblique, screen] =
        load_scene(app.world_mut(), include_str!("../../fixtures/format-1.scn.ron"))[..]
    else {
        panic!("not four entities");
    };
    app.update();
    assert_abs_diff_eq!(
        app.in_viewport(worked, vec3(1.0, 2.0, 3.0)),
        vec2(496.17978, 381.57303),
        epsilon = 1e-2
    );
    assert_eq!(
        *app.read::<LookAtEntity>(worked),
        LookAtEntity::new(subject).with_offset(Vec3::NEG_Y)
    );
    assert_eq!(*app.read::<LensFocus>(worked), LensFocus::new(0.05, 2.0, 12.5));
    assert_eq!(
        *app.read::<SlantedNearPlane>(worked),
        SlantedNearPlane::new(Vec3::Y * 3.0, Vec3::NEG_Y)
    );

    let volume = OrthoVolume::new(-1.0, 2.0, -3.0, 4.0, 0.0, 50.0)
        .with_fit(Fit::Contain)
        .with_picture_normal(vec3(0.0, 0.6, 0.8));
    assert_eq!(*app.read::<OrthoVolume>(oblique), volume);
    assert_eq!(
        *app.read::<FrameEntity>(oblique),
        FrameEntity::new(subject).with_tight_depth(false)
    );
    let gizmos = app.read::<ViewingGizmos>(oblique);
    assert_eq!(
        (gizmos.vanishing_points, gizmos.traced_point, gizmos.size),
        (true, Some(Vec3::ONE), 2.0)
    );
    assert_eq!((app.read(oblique), app.read(oblique)), (&BuiltinStandIn, &UnscaledView));

    assert_eq!(app.read::<ParallelBlend>(screen).amount, 0.25);
    assert_abs_diff_eq!(
        *app.read::<FrustumProjection>(screen),
        FrustumProjection::new(-0.075, 0.025, -0.025, 0.025, 0.1, f32::INFINITY)
    );
}

/// It holds the components that came after format 1, and must never be edited or saved again either.
#[test]
fn format_2_opens_whole() {
    use bevy_viewing::{CalibratedLens, Letterbox, TightDepth, portals::*};
    let mut app = engine_app_with(default(), |app| _ = app.add_plugins(PortalsPlugin));
    let [framer, bent, mirror, portal, exit] =
        load_scene(app.world_mut(), include_str!("../../fixtures/format-2.scn.ron"))[..]
    else {
        panic!("not five entities");
    };
    app.update();
    assert_eq!(*app.world().resource::<PortalLimits>(), PortalLimits::new(3, 7));
    assert_eq!(*app.read::<Portal>(portal), Portal::to(exit));
    let tinted = Mirror::default().with_tint(Color::srgb(1.0, 0.5, 0.25)).with_strength(0.75);
    assert_eq!(*app.read::<Mirror>(mirror), tinted);
    assert_eq!(
        *app.read::<FrameEntity>(framer),
        FrameEntity::new(exit).with_margin(0.25).with_fill(true)
    );
    let saved_again = save_scene(app.world(), &[framer]);
    assert!(
        saved_again.contains(&format!("UnscaledBelow\": ({})", exit.to_bits())),
        "{saved_again}"
    );

    let lens = Distortion::opencv(&[-0.25, 0.125, 0.001, 0.002, 0.0625, 0.01, 0.02, 0.03]).unwrap();
    assert_eq!(*app.read::<CalibratedLens>(bent), CalibratedLens(lens.with_skew(0.02)));
    assert_eq!((app.read(bent), app.read(bent)), (&Letterbox::default(), &TightDepth));
    assert_eq!(app.pipeline(bent).grid().size(), uvec2(960, 720));
    app.world_mut().entity_mut(bent).remove::<Letterbox>();
    assert!(app.read::<Camera>(bent).viewport.is_none());
}
