use super::{sets::*, *};
use bevy::{
    camera::ScalingMode,
    light::{
        CascadeShadowConfigBuilder,
        cluster::{ClusterConfig, ClusterFarZMode, ClusterZConfig},
    },
};

#[test]
#[ignore = "needs a Vulkan driver"]
fn lights_and_shadows_match_bevy_s_own_projections() {
    let mut studio = Studio::new();
    yard(&mut studio);
    sun(&mut studio, vec3(-1.0, 2.0, 0.5));
    let oracle = studio.snap(SIZE, bevy_s_frustum(1.0));
    for far in [40.0, f32::INFINITY] {
        studio.snap(SIZE, (POSE, SYMMETRIC.with_depth_range(1.0, far))).assert_matches(
            &oracle,
            0.001,
            &format!("far {far}"),
        );
    }

    let (scaling_mode, viewport_origin) =
        (ScalingMode::Fixed { width: 10.0, height: 7.5 }, vec2(0.3, 0.6));
    let bevy_s_box = OrthographicProjection {
        scaling_mode,
        viewport_origin,
        far: 30.0,
        ..OrthographicProjection::default_3d()
    };
    let oracle = studio.snap(SIZE, (bevy_s_pose(POSE), Projection::from(bevy_s_box)));
    studio.snap(SIZE, (POSE, OFF_CENTRE_BOX)).assert_matches(&oracle, 0.001, "off-centre box");

    let (pose, Projection::Perspective(perspective)) = bevy_s_frustum(1.0) else { unreachable!() };
    let (normal, point) = (vec3(-0.1, -1.0, 0.0).normalize(), Vec3::Y * 0.6);
    let near_clip_plane = pose.to_matrix().transpose() * normal.extend(-normal.dot(point));
    let oracle = studio.snap(
        SIZE,
        (pose, Projection::from(PerspectiveProjection { near_clip_plane, ..perspective })),
    );
    studio.snap(SIZE, (POSE, SYMMETRIC, SlantedNearPlane::new(point, normal))).assert_matches(
        &oracle,
        0.001,
        "slanted near plane",
    );
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn an_off_axis_view_is_a_crop_of_a_larger_symmetric_one() {
    let mut studio = Studio::new();
    yard(&mut studio);
    // Three times as wide: 300 pixels to a unit of the window, with the axis at (360, 270).
    for (name, (pose, frustum), corner) in [
        ("off-axis", (POSE, OFF_AXIS), UVec2::new(300, 135)),
        ("one-sided", ONE_SIDED, UVec2::new(420, 180)),
    ] {
        let whole = studio.snap(3 * SIZE, (bevy_s_pose(pose), bevy_s_frustum(3.0).1));
        studio.snap(SIZE, (pose, frustum)).assert_matches(&whole.crop(corner, SIZE), 0.002, name);
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn clustering_loses_no_point_or_spot_light() {
    let mut studio = Studio::new();
    field_of_lights(&mut studio);
    // `ClusterConfig::Single` renders no light at all when the GPU does the clustering.
    let z_config = ClusterZConfig {
        first_slice_depth: 5000.0,
        far_z_mode: ClusterFarZMode::Constant(10_000.0),
    };
    let one_cluster =
        ClusterConfig::XYZ { dimensions: UVec3::new(1, 1, 2), z_config, dynamic_resizing: false };
    for specimen in all() {
        let [clustered, unclustered] = [ClusterConfig::default(), one_cluster].map(|config| {
            let camera = studio.specimen(&specimen, (config, Msaa::Off));
            studio.shoot(camera)
        });
        clustered.assert_matches(&unclustered, 0.001, specimen.name);
    }
}

/// The floor, lit where the light gets past a disc that hangs far outside the volume.
fn assert_shadow_of_disc(
    studio: &mut Studio,
    specimen: &Specimen,
    light: &str,
    shadow_radius: f32,
) {
    let camera = studio.specimen(specimen, Msaa::Off);
    let pipeline = studio.pipeline(camera);
    let picture = studio.shoot(camera);
    let (mut checked, mut wrong) = ([0, 0], 0);
    for pixel in picture.pixels().step_by(7) {
        let ray = pipeline.ray_through_pixel(pixel.as_dvec2()).unwrap();
        let point = ray.get_point(-ray.origin.y / ray.direction.y);
        let is_drawn = |offset: f32| {
            pipeline.trace((point + offset * ray.direction).as_dvec3()).verdict == Verdict::Visible
        };
        if is_drawn(-0.1)
            && is_drawn(0.1)
            && point.length() < 9.0
            && (point.length() - shadow_radius).abs() > 0.45
        {
            let is_lit = point.length() > shadow_radius;
            checked[usize::from(is_lit)] += 1;
            wrong += usize::from(is_lit != (picture.at(pixel).x > 0.02));
        }
    }
    assert!(
        wrong == 0 && checked[0] > 20 && checked[1] > 20,
        "{light}, {}: {wrong} wrong of {checked:?}",
        specimen.name
    );
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn shadows_cast_from_outside_the_volume_fall_where_predicted() {
    let mut studio = Studio::new();
    floor(&mut studio, matte());
    studio.place(Cylinder::new(1.25, 0.01), matte(), Transform::from_xyz(0.0, 20.0, 0.0));
    let above = Transform::from_xyz(0.0, 40.0, 0.0).looking_to(Vec3::NEG_Y, Vec3::Z);
    let (intensity, range, shadow_maps_enabled) = (5e7, 200.0, true);
    for (name, shadow_radius) in [("sun", 1.25), ("point", 2.5), ("spot", 2.5)] {
        let light = match name {
            "sun" => sun(&mut studio, Vec3::Y),
            "point" => studio
                .world_mut()
                .spawn((PointLight { intensity, range, shadow_maps_enabled, ..default() }, above))
                .id(),
            _ => studio
                .world_mut()
                .spawn((
                    SpotLight {
                        intensity,
                        range,
                        shadow_maps_enabled,
                        outer_angle: 0.4,
                        ..default()
                    },
                    above,
                ))
                .id(),
        };
        studio.insert_resource(bevy::light::PointLightShadowMap { size: 1024 });
        // Only the sun's shadow maps depend on the camera.
        for specimen in all().iter().step_by(if name == "sun" { 1 } else { 4 }) {
            assert_shadow_of_disc(&mut studio, specimen, name, shadow_radius);
        }
        studio.world_mut().despawn(light);
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn sun_shadows_reach_the_edges_of_a_one_sided_view() {
    let mut studio = Studio::new();
    let wall = Transform::from_xyz(40.0, 0.0, -18.5);
    studio.place(Cuboid::new(200.0, 200.0, 0.1), matte(), wall);
    let light = sun(&mut studio, vec3(0.4, 0.0, 1.0));
    let one_cascade =
        CascadeShadowConfigBuilder { num_cascades: 1, maximum_distance: 20.0, ..default() };
    studio.world_mut().entity_mut(light).insert(one_cascade.build());
    let frustum = FrustumProjection::new(2.0, 3.0, -0.3, 0.3, 1.0, 20.0);
    let lit_share = |studio: &mut Studio| {
        let picture = studio.snap(SIZE, frustum);
        picture.share(|pixel| picture.at(pixel).x > 0.02)
    };
    assert_eq!(lit_share(&mut studio), 1.0);
    studio.place(Cuboid::new(400.0, 400.0, 0.1), matte(), Transform::from_xyz(0.0, 0.0, 5.0));
    assert_eq!(lit_share(&mut studio), 0.0);
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn an_oblique_view_has_its_highlight_along_the_projectors() {
    let mut studio = Studio::new();
    floor(&mut studio, StandardMaterial { metallic: 1.0, perceptual_roughness: 0.2, ..default() });
    // Top-down looks along (0, -1, -1), though its picture plane faces straight up.
    let [mirrored_projector, mirrored_normal] = [vec3(0.0, 1.0, -1.0), Vec3::Y].map(|from| {
        let light = sun(&mut studio, from);
        let picture = studio.snap(SIZE, ParallelView::TopDown.camera(Vec3::ZERO, 15.0, 8.0));
        studio.world_mut().despawn(light);
        picture.at(SIZE / 2).x
    });
    assert!(
        mirrored_projector > 0.9 && mirrored_normal < 0.1,
        "{mirrored_projector} {mirrored_normal}"
    );
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_camera_s_first_frames_are_those_of_bevy_s_own() {
    let mut studio = Studio::new();
    field_of_lights(&mut studio);
    sun(&mut studio, Vec3::Y);
    studio.snap(SIZE, bevy_s_frustum(1.0));
    studio.snap(SIZE, (POSE, SYMMETRIC));
    let cameras =
        [studio.camera(SIZE, (POSE, SYMMETRIC)), studio.camera(SIZE, bevy_s_frustum(1.0))];
    let exposures = [(); 4].map(|()| {
        let pair = cameras.map(|camera| studio.expose(camera));
        studio.frames(1);
        pair
    });
    for (frame, pair) in exposures.iter().enumerate() {
        let [ours, oracle] = pair.each_ref().map(|exposure| studio.develop(exposure));
        ours.assert_matches(&oracle, 0.001, &format!("frame {frame}"));
    }
}
