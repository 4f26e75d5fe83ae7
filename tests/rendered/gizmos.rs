use super::*;

#[test]
#[ignore = "needs a Vulkan driver"]
fn gizmos_outline_the_view_volume_for_other_cameras_only() {
    let mut studio = Studio::new();
    let gizmos = ViewingGizmos::default().with_pose(false);
    let studied =
        studio.camera(SIZE, (FrustumProjection::new(0.0, 1.0, -0.5, 0.5, 2.0, 6.0), gizmos));
    let outside =
        studio.camera(SIZE, (LookAtCamera::new(vec3(12.0, 5.0, 2.0), Vec3::Z * -3.0), SYMMETRIC));
    studio.frames(1);
    let pipeline = studio.pipeline(outside);
    let picture = studio.shoot(outside);
    let is_drawn = |point: Vec3| {
        let pixel = pipeline.trace(point.as_dvec3()).divided.truncate();
        picture.pixels().any(|near| {
            near.as_dvec2().distance(pixel) < 2.0 && picture.at(near).max_element() > 0.2
        })
    };
    assert!(
        [
            vec3(1.0, 0.5, -2.0),
            vec3(0.0, -0.5, -2.0),
            vec3(3.0, -1.5, -6.0),
            vec3(2.0, 1.0, -4.0),
            Vec3::Y
        ]
        .into_iter()
        .all(is_drawn)
    );
    assert!(!is_drawn(vec3(3.0, 0.0, -8.0)));

    let own = studio.shoot(studied);
    assert_eq!(own.share(|pixel| own.at(pixel) != Vec3::ZERO), 0.0);
}
