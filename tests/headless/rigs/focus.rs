use super::*;

#[test]
fn the_focus_stays_on_its_subject_in_a_blend() {
    let mut app = minimal_app();
    let camera =
        app.start((POSE, SYMMETRIC, VGA, LensFocus::new(0.05, 2.0, 12.5), ParallelBlend::new(0.5)));
    assert_eq!(app.read::<bevy::post_process::dof::DepthOfField>(camera).focal_distance, 25.0);
}
