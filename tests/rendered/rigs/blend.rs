use super::{sets::*, *};

#[test]
#[ignore = "needs a Vulkan driver"]
fn every_frame_of_a_blend_keeps_its_lights_and_shadows() {
    let mut studio = Studio::new();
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
    for (amount, picture) in amounts.into_iter().zip(&pictures) {
        picture.assert_matches(&pictures[0], 0.02, &format!("blend at {amount}"));
    }
}
