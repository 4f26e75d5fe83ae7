//! Where things land, in what order, and what is clipped.

use super::{sets::*, *};

#[test]
#[ignore = "needs a Vulkan driver"]
fn markers_land_within_half_a_pixel_with_the_nearer_in_front() {
    let mut studio = Studio::new();
    for specimen in all() {
        for msaa in [Msaa::Sample4, Msaa::Off] {
            let camera = studio.specimen(&specimen, msaa);
            let pipeline = studio.pipeline(camera);
            let mut markers = Vec::new();
            for (index, mark) in MARKS.into_iter().enumerate() {
                // Drawn in both orders. If the blue one won, there would be no red to find.
                let mut pair = [(-0.3, Srgba::RED), (-0.6, Srgba::BLUE)];
                pair.rotate_left(index % 2);
                markers.extend(
                    pair.map(|(depth, color)| marker(&mut studio, &pipeline, mark, depth, color)),
                );
            }
            assert_marks(&studio.shoot(camera), &format!("{} with {msaa:?}", specimen.name));
            markers.into_iter().for_each(|marker| _ = studio.world_mut().despawn(marker));
        }
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn near_and_far_clip_where_the_inputs_say() {
    let mut studio = Studio::new();
    // Tiles, so that culling a visible one would leave a hole.
    for index in 0..400 {
        let at = Transform::from_xyz(
            (index % 20 - 10) as f32 * 2.0,
            0.0,
            (index / 20 - 10) as f32 * 2.0,
        );
        studio.place(Plane3d::new(Vec3::Y, Vec2::ONE), unlit(Srgba::WHITE), at);
    }
    for (near, far) in [(11.0, 13.5), (7.0, 14.0), (12.0, f32::INFINITY)] {
        let mut cameras = vec![
            ("symmetric", (POSE, SYMMETRIC).into()),
            ("off-axis", (POSE, OFF_AXIS).into()),
            ("one-sided", ONE_SIDED.into()),
            ("mirrored", (POSE, FrustumProjection::new(0.4, -0.4, -0.3, 0.3, 1.0, 9.0)).into()),
        ];
        if far.is_finite() {
            cameras.push(("box", Inputs::Box(POSE, OFF_CENTRE_BOX)));
            let (pose, volume) = ParallelView::TopDown.camera(Vec3::ZERO, 12.5, 8.0);
            cameras.push(("oblique", Inputs::Box(pose, volume)));
        }
        for (name, inputs) in cameras {
            let (pose, camera) = match inputs {
                Inputs::Frustum(pose, frustum) => (
                    pose,
                    studio.camera(SIZE, (pose, frustum.with_depth_range(near, far), Msaa::Off)),
                ),
                Inputs::Box(pose, volume) => (
                    pose,
                    studio.camera(SIZE, (pose, volume.with_depth_range(near, far), Msaa::Off)),
                ),
            };
            studio.frames(1);
            let (pipeline, gaze) = (studio.pipeline(camera), (pose.target - pose.eye).normalize());
            let expected = Picture::from_fn(SIZE, |pixel| {
                let ray = pipeline.ray_through_pixel(pixel.as_dvec2()).unwrap();
                let on_floor = ray.get_point(-ray.origin.y / ray.direction.y);
                Vec3::splat(f32::from((near..far).contains(&gaze.dot(on_floor - pose.eye))))
            });
            assert!(
                expected.share(|pixel| expected.at(pixel).x == 0.0) > 0.05,
                "{name}: nothing is clipped"
            );
            studio.shoot(camera).assert_matches(
                &expected,
                0.001,
                &format!("{name} from {near} to {far}"),
            );
        }
    }
}

enum Inputs {
    Frustum(LookAtCamera, FrustumProjection),
    Box(LookAtCamera, OrthoVolume),
}

impl From<(LookAtCamera, FrustumProjection)> for Inputs {
    fn from((pose, frustum): (LookAtCamera, FrustumProjection)) -> Self {
        Self::Frustum(pose, frustum)
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn gizmos_land_within_half_a_pixel() {
    #[derive(Component)]
    struct Cross([Vec3; 4]);

    let mut studio = Studio::new();
    studio.add_systems(Update, |crosses: Query<&Cross>, mut pen: Gizmos| {
        for Cross([a, b, c, d]) in &crosses {
            pen.line(*a, *b, Srgba::RED);
            pen.line(*c, *d, Srgba::RED);
        }
    });
    for specimen in all() {
        let camera = studio.specimen(&specimen, ());
        let pipeline = studio.pipeline(camera);
        for mark in MARKS {
            let ends = [DVec2::X, DVec2::NEG_X, DVec2::Y, DVec2::NEG_Y]
                .map(|arm| pipeline.point_at_pixel(mark + 5.0 * arm, -0.3).unwrap().as_vec3());
            studio.world_mut().spawn((Cross(ends), ChildOf(camera)));
        }
        assert_marks(&studio.shoot(camera), specimen.name);
    }
}
