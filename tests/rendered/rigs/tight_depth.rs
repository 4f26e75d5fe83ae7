use super::{sets::*, *};

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_tight_depth_stops_z_fighting() {
    let mut studio = Studio::new();
    floor(&mut studio, unlit(Srgba::BLUE));
    let carpet = Transform::from_xyz(0.0, 0.002, 0.0).with_rotation(Quat::from_rotation_y(0.3));
    studio.place(Plane3d::new(Vec3::Y, Vec2::splat(50.0)), unlit(Srgba::RED), carpet);
    let deep = (POSE, OrthoVolume::from_height(10.0, 0.0, 1e6), Msaa::Off);
    let [given, tight] =
        [studio.snap(SIZE, deep), studio.snap(SIZE, (deep, bevy_viewing::TightDepth))]
            .map(|picture| picture.share(|pixel| picture.at(pixel) == Vec3::X));
    assert!(given < 0.99 && tight == 1.0, "{given} {tight}");
}
