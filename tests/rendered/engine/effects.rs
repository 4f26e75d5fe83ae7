use super::{sets::*, *};
use bevy::{
    anti_alias::taa::TemporalAntiAliasing, asset::RenderAssetUsages, light::Skybox,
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
