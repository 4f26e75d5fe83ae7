use super::{sets::*, *};
use bevy::anti_alias::taa::TemporalAntiAliasing;

#[test]
#[ignore = "needs a Vulkan driver"]
fn the_skybox_shows_what_each_pixel_s_ray_points_at() {
    let mut studio = Studio::new();
    let sky = sky(&mut studio);
    for specimen in perspective().into_iter().filter(|specimen| specimen.name != "nearly parallel")
    {
        let camera = studio.specimen(&specimen, sky.clone());
        let pipeline = studio.pipeline(camera);
        let expected = Picture::from_fn(SIZE, |pixel| {
            pipeline.ray_through_pixel(pixel.as_dvec2()).unwrap().direction * 0.5 + 0.5
        });
        studio.shoot(camera).assert_matches(&expected, 0.001, &format!("sky {}", specimen.name));
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn taa_settles_with_markers_in_place_and_edges_smoothed() {
    let mut studio = Studio::new();
    for specimen in all().iter().step_by(2) {
        let camera = studio.specimen(specimen, (TemporalAntiAliasing::default(), Msaa::Off));
        let pipeline = studio.pipeline(camera);
        let markers = MARKS.map(|mark| marker(&mut studio, &pipeline, mark, -0.3, Srgba::RED));
        studio.frames(1);
        studio.world_mut().get_mut::<TemporalAntiAliasing>(camera).unwrap().reset = true;
        studio.frames(16);
        let picture = studio.shoot(camera);
        assert_marks(&picture, specimen.name);
        assert!(
            picture.share(|pixel| (0.1..0.9).contains(&picture.at(pixel).x)) > 0.0005,
            "{}: edges are hard",
            specimen.name
        );
        markers.into_iter().for_each(|marker| _ = studio.world_mut().despawn(marker));
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn taa_under_an_orthographic_camera_settles_on_the_supersampled_image_at_any_depth() {
    let mut studio = Studio::new();
    table::props::sunny_blocks(&mut studio);
    let error = |a: &Picture, b: &Picture| {
        a.pixels().map(|pixel| a.at(pixel).distance(b.at(pixel))).sum::<f32>()
    };
    for distance in [15.0, 900.0] {
        let view = ParallelView::Isometric.camera(Vec3::ZERO, distance, 12.0);
        let large = studio.snap(4 * SIZE, (view, Msaa::Off));
        let smooth = Picture::from_fn(SIZE, |pixel| {
            (0..16).map(|part| large.at(4 * pixel + uvec2(part % 4, part / 4))).sum::<Vec3>() / 16.0
        });
        let jagged = studio.snap(SIZE, (view, Msaa::Off));
        let camera = studio.camera(SIZE, (view, Msaa::Off, TemporalAntiAliasing::default()));
        studio.frames(32);
        let share = error(&studio.shoot(camera), &smooth) / error(&jagged, &smooth);
        println!("at {distance}, TAA leaves {share:.2} of the error");
        assert!(share < 0.7);
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn ambient_occlusion_under_an_orthographic_camera_is_the_same_whatever_its_depth() {
    let mut studio = Studio::new();
    table::props::ambient_blocks(&mut studio);
    let mut shoot = |distance: f32, far: f32, has_ssao| {
        let pose = LookAtCamera::new(POSE.eye.normalize() * distance, Vec3::ZERO);
        let camera =
            studio.camera(SIZE, (pose, OrthoVolume::from_height(10.0, 0.0, far), Msaa::Off));
        if has_ssao {
            studio
                .world_mut()
                .entity_mut(camera)
                .insert(bevy::pbr::ScreenSpaceAmbientOcclusion::default());
        }
        studio.shoot(camera)
    };
    let shallow = shoot(12.0, 20.0, true);
    assert!(shallow.difference(&shoot(12.0, 20.0, false)) > 0.04);
    for (distance, far) in [(12.0, 200.0), (12.0, 1e5), (500.0, 1000.0)] {
        shoot(distance, far, true).assert_matches(
            &shallow,
            0.01,
            &format!("SSAO from {distance} to {far}"),
        );
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn lights_behind_the_eye_of_an_orthographic_camera_shine() {
    use bevy::light::cluster::{ClusterConfig, GlobalClusterSettings};
    let inside = (
        LookAtCamera::new(POSE.eye * 0.01, Vec3::ZERO),
        OrthoVolume::from_height(10.0, -15.0, 15.0),
    );
    let without: &[&str] = &["lights_behind_eye"];
    for (without, is_on_cpu) in [(&[][..], false), (&[], true), (without, false)] {
        let mut studio = Studio::without(without);
        studio.frames(1);
        if is_on_cpu {
            studio.world_mut().resource_mut::<GlobalClusterSettings>().gpu_clustering = None;
        }
        field_of_lights(&mut studio);
        let oracle = studio.snap(SIZE, (POSE, OrthoVolume::from_height(10.0, 0.0, 30.0)));
        let images =
            [studio.snap(SIZE, inside), studio.snap(SIZE, (inside, ClusterConfig::default()))];
        assert_eq!(images.map(|image| image.difference(&oracle) < 0.001), [without.is_empty(); 2]);
    }
}
