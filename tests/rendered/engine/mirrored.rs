use super::{sets::*, *};

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_mirrored_window_gives_the_mirror_image() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let flipped = |picture: Picture| {
        Picture::from_fn(SIZE, |pixel| picture.at(pixel.with_x(SIZE.x - 1 - pixel.x)))
    };
    let mut frustum = OFF_AXIS;
    (frustum.left, frustum.right) = (frustum.right, frustum.left);
    let oracle = flipped(studio.snap(SIZE, (POSE, OFF_AXIS, Msaa::Off)));
    studio.snap(SIZE, (POSE, frustum, Msaa::Off)).assert_matches(
        &oracle,
        0.002,
        "mirrored frustum",
    );

    let mut volume = OFF_CENTRE_BOX;
    (volume.left, volume.right) = (volume.right, volume.left);
    let oracle = flipped(studio.snap(SIZE, (POSE, OFF_CENTRE_BOX, Msaa::Off)));
    studio.snap(SIZE, (POSE, volume, Msaa::Off)).assert_matches(&oracle, 0.002, "mirrored box");
}
