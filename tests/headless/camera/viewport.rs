use super::*;
use bevy::{
    camera::Viewport,
    window::{WindowResized, WindowResolution},
};

fn resize(app: &mut App, width: u32, height: u32, scale_factor: f32) {
    let window = app.window();
    app.world_mut().get_mut::<Window>(window).unwrap().resolution =
        WindowResolution::new(width, height).with_scale_factor_override(scale_factor);
    app.world_mut().write_message(WindowResized {
        window,
        width: width as f32 / scale_factor,
        height: height as f32 / scale_factor,
    });
    app.update();
}

#[test]
fn bevy_s_conversions_agree_in_a_viewport_at_scale_factor_two() {
    let mut app = engine_app();
    resize(&mut app, 1600, 1200, 2.0);
    let viewport = Viewport {
        physical_position: UVec2::new(200, 100),
        physical_size: UVec2::new(640, 480),
        ..default()
    };
    for specimen in all() {
        let camera = specimen
            .spawn(app.world_mut(), Camera { viewport: Some(viewport.clone()), ..default() });
        app.update();
        let point = point_at(&app, camera, 99.5, 399.5, -0.5);
        let position = vec2(150.0, 90.0);
        assert_abs_diff_eq!(app.in_viewport(camera, point), position, epsilon = 0.02);
        assert_abs_diff_eq!(app.projected(camera, point).xy(), position, epsilon = 0.02);

        let bevy_s =
            app.read::<Camera>(camera).viewport_to_world(app.read(camera), position).unwrap();
        let pipeline = app.pipeline(camera);
        let ours =
            pipeline.ray_through_pixel(pipeline.grid().pixel_from_viewport(position)).unwrap();
        for ray in [bevy_s, ours] {
            assert!(
                ray.get_point(ray.origin.distance(point)).distance(point) < 2e-3,
                "{}",
                specimen.name
            );
        }
    }
}

#[test]
fn a_resize_shows_in_its_own_frame_down_to_no_pixels() {
    let mut app = engine_app();
    let camera =
        app.start((Camera3d::default(), FrustumProjection::from_fov_y(1.0, 0.5, f32::INFINITY)));
    for (width, height, aspect) in
        [(1280, 1, 1280.0), (1, 720, 1.0 / 720.0), (0, 0, 1.0 / 720.0), (300, 200, 1.5)]
    {
        resize(&mut app, width, height, 1.0);
        let expected = Mat4::perspective_infinite_reverse_rh(1.0, aspect, 0.5);
        assert_relative_eq!(
            app.read::<Camera>(camera).clip_from_view(),
            expected,
            max_relative = 1e-6
        );
        assert_eq!(
            app.pipeline(camera).clip_from_view(),
            app.read::<Projection>(camera).get_clip_from_view()
        );
        assert!(app.world().get::<InvalidCamera>(camera).is_none());
    }
}
