use super::*;

#[test]
fn a_blend_leaves_the_focus_distance_as_the_game_gave_it() {
    let mut app = minimal_app();
    let camera =
        app.start((POSE, SYMMETRIC, VGA, LensFocus::new(0.05, 2.0, 12.5), ParallelBlend::new(0.5)));
    assert_eq!(app.read::<bevy::post_process::dof::DepthOfField>(camera).focal_distance, 12.5);
}
