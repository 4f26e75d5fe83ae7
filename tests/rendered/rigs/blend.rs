use super::{sets::*, *};

/// The share of pixels in which the worst frame of a blend differs from the first.
fn change_of_light(mut studio: Studio) -> f32 {
    field_of_lights(&mut studio);
    sun(&mut studio, vec3(1.0, 1.0, 0.0));
    // Edge-on to the camera, so that only its shadow shows. The floor is the plane that keeps its size.
    studio.place(Cuboid::new(0.001, 2.0, 3.0), matte(), Transform::from_xyz(0.0, 1.0, 0.0));
    let camera =
        studio.camera(SIZE, (LookAtCamera::new(Vec3::Y * 12.0, Vec3::ZERO), SYMMETRIC, Msaa::Off));
    studio.frames(5);
    let amounts = [0.0, 0.3, 0.7, 0.95, 0.99, 0.999, 1.0, 0.999, 0.9, 0.0];
    let exposures = amounts.map(|amount| {
        studio.world_mut().entity_mut(camera).insert(ParallelBlend::new(amount));
        let exposure = studio.expose(camera);
        studio.frames(1);
        exposure
    });
    let pictures = exposures.map(|exposure| studio.develop(&exposure));
    assert!(pictures[0].share(|pixel| pictures[0].at(pixel).x > 0.01) > 0.5);
    pictures.iter().map(|picture| picture.difference(&pictures[0])).fold(0.0, f32::max)
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn every_frame_of_a_blend_keeps_its_lights_and_shadows() {
    assert!(change_of_light(Studio::new()) < 0.02);
    let mut on_cpu = Studio::new();
    on_cpu.frames(1);
    on_cpu
        .world_mut()
        .resource_mut::<bevy::light::cluster::GlobalClusterSettings>()
        .gpu_clustering = None;
    assert!(change_of_light(on_cpu) < 0.02);
    for remedy in ["eye_offset", "eye_offset_lights"] {
        assert!(change_of_light(Studio::without(&[remedy])) > 0.02, "{remedy}");
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn fog_and_levels_of_detail_are_measured_from_the_camera_in_a_blend() {
    let falloffs =
        [FogFalloff::Linear { start: 5.0, end: 20.0 }, FogFalloff::Exponential { density: 0.05 }];
    for is_mended in [true, false] {
        let mut studio = Studio::without(if is_mended { &[] } else { &["eye_offset_distances"] });
        // The plane that keeps its size, and close to fading out.
        let wall = studio.place(Rectangle::new(40.0, 40.0), unlit(Srgba::RED), Transform::IDENTITY);
        let pose = LookAtCamera::new(Vec3::Z * 7.0, Vec3::ZERO);
        let assert_same = |studio: &mut Studio, fog: DistanceFog| {
            let [plain, blended] = [0.0, 0.9].map(|amount| {
                studio.snap(SIZE, (pose, SYMMETRIC, ParallelBlend::new(amount), fog.clone()))
            });
            assert!(plain.at(SIZE / 2).x > 0.5);
            assert_eq!(blended.difference(&plain) < 0.001, is_mended, "{fog:?}");
        };
        for falloff in falloffs.clone() {
            assert_same(&mut studio, DistanceFog { falloff, ..default() });
        }
        let range = bevy::camera::visibility::VisibilityRange {
            start_margin: 0.0..0.0,
            end_margin: 40.0..50.0,
            use_aabb: false,
        };
        studio.world_mut().entity_mut(wall).insert(range);
        assert_same(&mut studio, DistanceFog { color: Color::NONE, ..default() });
    }
}
