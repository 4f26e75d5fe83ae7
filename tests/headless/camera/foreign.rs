use super::*;
use bevy::camera::{CameraProjection, ScalingMode, SubCameraView};

#[test]
fn bevy_s_own_projections_are_read_and_factored() {
    let scaling_mode = ScalingMode::FixedVertical { viewport_height: 9.0 };
    let slanted = PerspectiveProjection {
        near_clip_plane: vec3(0.2, -0.3, -1.0).normalize().extend(-2.0),
        ..default()
    };
    let tile = SubCameraView {
        full_size: UVec2::new(1280, 960),
        offset: vec2(100.0, 300.0),
        size: UVec2::new(640, 480),
    };
    for mut app in [minimal_app(), engine_app()] {
        for sub_camera_view in [None, Some(tile)] {
            for projection in [
                Projection::default(),
                OrthographicProjection {
                    scaling_mode,
                    viewport_origin: vec2(0.3, 0.6),
                    ..OrthographicProjection::default_3d()
                }
                .into(),
                slanted.clone().into(),
            ] {
                let is_slanted_tile =
                    sub_camera_view.is_some() && projection.get_clip_from_view().x_axis.z != 0.0;
                let camera = app.start((
                    Camera3d::default(),
                    Camera { sub_camera_view, ..default() },
                    projection,
                    POSE,
                    VGA,
                ));
                let (pipeline, rendered) =
                    (app.pipeline(camera), app.read::<Camera>(camera).clip_from_view());
                assert_eq!(pipeline.clip_from_view(), rendered);
                assert_eq!(pipeline.volume().is_none(), is_slanted_tile);
                assert_abs_diff_eq!(
                    pipeline.clip_from_view_in(Convention::Bevy).as_mat4(),
                    rendered,
                    epsilon = 1e-5
                );
                assert_abs_diff_eq!(
                    app.projected(camera, POINT).xy(),
                    app.in_viewport(camera, POINT),
                    epsilon = 1e-2
                );
                assert!(!matches!(app.read(camera), Projection::Custom(_)));
            }
        }
    }
}

#[derive(Clone, Debug)]
struct Foreign(Mat4);

impl CameraProjection for Foreign {
    fn get_clip_from_view(&self) -> Mat4 {
        self.0
    }

    fn get_clip_from_view_for_sub(&self, _: &SubCameraView) -> Mat4 {
        self.0
    }

    fn update(&mut self, _: f32, _: f32) {}

    fn far(&self) -> f32 {
        20.0
    }

    fn get_frustum_corners(&self, near: f32, far: f32) -> [Vec3A; 8] {
        PerspectiveProjection::default().get_frustum_corners(near, far)
    }
}

#[test]
fn another_crate_s_projection_is_factored_only_if_it_has_our_form() {
    let mut app = minimal_app();
    let plain = Mat4::perspective_rh(1.0, 1.5, 20.0, 2.0);
    for (matrix, far) in [(plain, Some(20.0)), (Mat4::from_rotation_z(0.3) * plain, None)] {
        let camera = app.start((Camera::default(), Projection::custom(Foreign(matrix)), POSE, VGA));
        assert_eq!(app.pipeline(camera).volume().map(|volume| volume.far().round()), far);
        assert_abs_diff_eq!(
            app.projected(camera, POINT).xy(),
            app.in_viewport(camera, POINT),
            epsilon = 1e-2
        );
        let divided = app.pipeline(camera).trace(POINT.as_dvec3()).divided;
        assert_abs_diff_eq!(
            app.pipeline(camera).point_at_pixel(divided.truncate(), divided.z).unwrap(),
            POINT.as_dvec3(),
            epsilon = 1e-6
        );
    }
}
