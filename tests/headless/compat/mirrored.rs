use super::*;

#[test]
fn a_user_s_own_invert_culling_is_left_alone() {
    let mut app = minimal_app();
    let camera = app.start((Camera { invert_culling: true, ..default() }, WORKED));
    app.set(camera, POSE);
    assert!(app.read::<Camera>(camera).invert_culling);
}
