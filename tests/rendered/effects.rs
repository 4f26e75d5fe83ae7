use super::{sets::*, *};
use bevy::{
    anti_alias::taa::TemporalAntiAliasing,
    asset::RenderAssetUsages,
    light::Skybox,
    post_process::dof::{DepthOfField, DepthOfFieldMode},
    render::render_resource::*,
};

#[test]
#[ignore = "needs a Vulkan driver"]
fn the_skybox_shows_what_each_pixel_s_ray_points_at() {
    // Each texel holds its own direction. Cube maps are left-handed.
    const SIDE: u32 = 32;
    let texels = (0..6 * SIDE * SIDE).flat_map(|index| {
        let [u, v] = [index % SIDE, index / SIDE % SIDE]
            .map(|texel| (texel as f32 + 0.5) / SIDE as f32 * 2.0 - 1.0);
        let faces = [
            [1.0, -v, -u],
            [-1.0, -v, u],
            [u, 1.0, v],
            [u, -1.0, -v],
            [u, -v, 1.0],
            [-u, -v, -1.0],
        ];
        let direction =
            Vec3::from(faces[(index / SIDE / SIDE) as usize]).normalize() * vec3(1.0, 1.0, -1.0);
        (direction * 127.5 + 127.5).extend(255.0).to_array().map(|channel| channel.round() as u8)
    });
    let size = Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 6 };
    let mut cube = Image::new(
        size,
        TextureDimension::D2,
        texels.collect(),
        TextureFormat::Rgba8Unorm,
        RenderAssetUsages::default(),
    );
    cube.texture_view_descriptor =
        Some(TextureViewDescriptor { dimension: Some(TextureViewDimension::Cube), ..default() });

    let mut studio = Studio::new();
    let image = Some(studio.world_mut().add_asset(cube));
    let sky = Skybox {
        image,
        brightness: bevy::camera::Exposure::default().exposure().recip(),
        ..default()
    };
    for specimen in perspective() {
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
    for specimen in perspective().iter().filter(|specimen| specimen.name != "mirrored") {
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
fn depth_of_field_matches_bevy_s_own_on_and_off_axis() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let blur = |sensor_height| DepthOfField {
        focal_distance: 10.0,
        sensor_height,
        aperture_f_stops: 1.0,
        ..default()
    };
    let oracle = studio.snap(SIZE, (bevy_s_frustum(1.0), blur(0.6)));
    assert!(
        oracle.difference(&studio.snap(SIZE, bevy_s_frustum(1.0))) > 0.1,
        "the oracle is sharp"
    );
    studio.snap(SIZE, (POSE, SYMMETRIC, blur(0.6))).assert_matches(&oracle, 0.001, "blur on axis");

    // The same lens on a sensor three times as large. Blur cannot come in from beyond a border.
    let (border, inner) = (UVec2::splat(15), SIZE - 30);
    let whole = studio.snap(3 * SIZE, (bevy_s_frustum(3.0), blur(1.8)));
    let ours = studio.snap(SIZE, (POSE, OFF_AXIS, LensFocus::new(1.0, 1.0, 10.0)));
    ours.crop(border, inner).assert_matches(
        &whole.crop(UVec2::new(300, 135) + border, inner),
        0.002,
        "blur off axis",
    );
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn an_edge_blurs_as_widely_as_the_thin_lens_says() {
    let mut studio = Studio::new();
    studio.place(
        Rectangle::new(40.0, 40.0),
        unlit(Srgba::BLACK),
        Transform::from_xyz(-20.0, 0.0, -12.0),
    );
    studio.place(
        Rectangle::new(40.0, 40.0),
        unlit(Srgba::WHITE),
        Transform::from_xyz(20.0, 0.0, -12.0),
    );
    for (f_number, focus_distance) in [(1.0, 4.0), (2.0, 4.0), (1.0, 12.0), (f32::INFINITY, 4.0)] {
        let focus = LensFocus::new(0.5, f_number, focus_distance);
        // In the lower half of its target.
        let viewport = Some(bevy::camera::Viewport {
            physical_position: SIZE.with_x(0),
            physical_size: SIZE,
            ..default()
        });
        let effect = DepthOfField { mode: DepthOfFieldMode::Gaussian, ..default() };
        let picture = studio.snap(
            SIZE * UVec2::new(1, 2),
            (Camera { viewport, ..default() }, SYMMETRIC, focus, effect),
        );
        let grey = (0..SIZE.x)
            .filter(|x| (0.02..0.98).contains(&picture.at(UVec2::new(*x, 90)).x))
            .count();
        // The sensor is 0.3 high. Bevy's Gaussian has a quarter of the disc's width as its sigma.
        let expected = focus.lens().unwrap().blur_diameter(12.0) / 0.3 * f64::from(SIZE.y);
        assert!(
            (grey as f64 - expected).abs() <= 0.35 * expected + 0.5,
            "f/{f_number}: {grey} pixels, not {expected}"
        );
    }
}
