//! The table's columns: our cameras, and for each the built-in camera that shows the same image.

use super::*;
use bevy::camera::{CameraProjection, ScalingMode, SubCameraView};
use core::f32::consts::{FRAC_PI_4, SQRT_2};

/// tan(22.5°): half the height of the frustum at distance 1.
const TOP: f32 = SQRT_2 - 1.0;
const RIGHT: f32 = TOP * 4.0 / 3.0;
const DISTANCE: f32 = 12.5;
/// The far plane lies just behind the far corner of the floor.
const FAR: f32 = 24.0;
const FRUSTUM: FrustumProjection = FrustumProjection::new(-RIGHT, RIGHT, -TOP, TOP, 1.0, FAR);
const ORTHOGRAPHIC: OrthoVolume = OrthoVolume::new(
    -RIGHT * DISTANCE,
    RIGHT * DISTANCE,
    -TOP * DISTANCE,
    TOP * DISTANCE,
    0.0,
    1000.0,
);
/// How many times as far away the eye is in a perspective that approximates a parallel projection.
const DISTANCE_FACTOR: f32 = 200.0;

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Centred,
    OffAxis,
    /// A parallel projection that shows this fraction of the height.
    Parallel(f32),
}

/// Which built-in camera gives the expected image of a scene under a parallel projection.
#[derive(Clone, Copy, PartialEq)]
pub enum Reference {
    Orthographic,
    /// A perspective from very far away.
    Distant,
    /// The same, with near and far close around the scene.
    DistantAndTight,
    /// A perspective from the camera's own position.
    Unflattened,
}

/// How the reference camera differs from ours, which an effect's settings must compensate for.
#[derive(Clone, Copy, Default)]
pub struct Compensation {
    /// How much farther back the eye is.
    pub eye_offset: f32,
    /// Whether the image is a sub-view that is half as high as the field of view.
    pub is_tile: bool,
}

pub struct CameraKind {
    pub name: &'static str,
    pub view: View,
    is_mirrored: bool,
    pub set_up: fn(&mut EntityWorldMut),
}

const fn kind(
    name: &'static str,
    view: View,
    is_mirrored: bool,
    set_up: fn(&mut EntityWorldMut),
) -> CameraKind {
    CameraKind { name, view, is_mirrored, set_up }
}

const PLAIN: bool = false;
const MIRRORED: bool = true;

pub const CAMERAS: &[CameraKind] = &[
    kind("frustum", View::Centred, PLAIN, |camera| _ = camera.insert((POSE, FRUSTUM))),
    kind("mirrored frustum", View::Centred, MIRRORED, |camera| {
        _ = camera.insert((POSE, FrustumProjection::new(RIGHT, -RIGHT, -TOP, TOP, 1.0, FAR)))
    }),
    kind("mirrored pose", View::Centred, MIRRORED, |camera| {
        _ = camera.insert((POSE, FRUSTUM, Transform::from_scale(vec3(-1.0, 1.0, 1.0))))
    }),
    kind("oblique near plane", View::Centred, PLAIN, |camera| {
        _ = camera.insert((POSE, FRUSTUM, SlantedNearPlane::new(Vec3::Y * 5.0, Vec3::NEG_Y)))
    }),
    kind("off-axis", View::OffAxis, PLAIN, |camera| {
        _ = camera.insert((POSE, FRUSTUM.with_shift(vec2(0.125, -0.1))))
    }),
    kind("orthographic", View::Parallel(1.0), PLAIN, |camera| {
        _ = camera.insert((POSE, ORTHOGRAPHIC))
    }),
    kind("mirrored orthographic", View::Parallel(1.0), MIRRORED, |camera| {
        _ = camera.insert((
            POSE,
            OrthoVolume::new(
                ORTHOGRAPHIC.right,
                ORTHOGRAPHIC.left,
                ORTHOGRAPHIC.bottom,
                ORTHOGRAPHIC.top,
                0.0,
                2.0 * FAR,
            ),
        ))
    }),
    kind("blend", View::Parallel(1.0), PLAIN, |camera| {
        _ = camera.insert((POSE, FRUSTUM.with_depth_range(1.0, 1000.0), ParallelBlend::new(0.999)))
    }),
    kind("oblique", View::Parallel(0.8), PLAIN, |camera| {
        _ = camera.insert((POSE, ORTHOGRAPHIC.with_picture_normal(vec3(0.0, 0.6, 0.8))))
    }),
];

impl CameraKind {
    pub fn flipped_back(&self, picture: Picture) -> Picture {
        Picture::from_fn(picture.size, |pixel| {
            picture.at(UVec2::select(
                BVec2::new(self.is_mirrored, false),
                picture.size - 1 - pixel,
                pixel,
            ))
        })
    }

    pub fn set_up_oracle(&self, mut camera: EntityWorldMut, reference: Reference) -> Compensation {
        let mut compensation = Compensation::default();
        let mut perspective = PerspectiveProjection { fov: FRAC_PI_4, near: 1.0, ..default() };
        let mut tile = None;
        let projection = match (self.view, reference) {
            (View::Centred, _) | (View::Parallel(_), Reference::Unflattened) => perspective.into(),
            (View::OffAxis, _) => {
                (perspective.fov, compensation.is_tile) = (2.0 * (2.0 * TOP).atan(), true);
                tile = Some(SubCameraView {
                    full_size: 2 * SMALL,
                    offset: vec2(100.0, 72.0),
                    size: SMALL,
                });
                perspective.into()
            }
            (View::Parallel(share), Reference::Orthographic) => {
                let scaling_mode = ScalingMode::Fixed {
                    width: 2.0 * ORTHOGRAPHIC.right,
                    height: 2.0 * ORTHOGRAPHIC.top * share,
                };
                OrthographicProjection { scaling_mode, ..OrthographicProjection::default_3d() }
                    .into()
            }
            (View::Parallel(share), _) => {
                compensation.eye_offset = DISTANCE * (DISTANCE_FACTOR - 1.0);
                perspective.fov = 2.0 * (TOP * share / DISTANCE_FACTOR).atan();
                (perspective.near, perspective.far) =
                    (compensation.eye_offset, compensation.eye_offset + FAR);
                perspective.near_clip_plane.w = -perspective.near;
                perspective.aspect_ratio = RIGHT / (TOP * share);
                // A sub-view is the only way to give Bevy's perspective non-square pixels.
                let size = (SMALL.as_vec2() * vec2(1.0, share)).as_uvec2();
                tile = Some(SubCameraView { full_size: size, offset: Vec2::ZERO, size });
                match reference {
                    Reference::DistantAndTight => Projection::custom(WithFar(perspective)),
                    _ => perspective.into(),
                }
            }
        };
        let pose = bevy_s_pose(POSE);
        let settings = Camera { sub_camera_view: tile, ..default() };
        camera.insert((
            pose.with_translation(POSE.eye + pose.back() * compensation.eye_offset),
            projection,
            settings,
        ));
        compensation
    }
}

/// glam's perspective with reversed-Z and a finite far plane.
#[derive(Clone, Debug)]
struct WithFar(PerspectiveProjection);

impl CameraProjection for WithFar {
    fn get_clip_from_view(&self) -> Mat4 {
        Mat4::perspective_rh(self.0.fov, self.0.aspect_ratio, self.0.far, self.0.near)
    }

    fn get_clip_from_view_for_sub(&self, _: &SubCameraView) -> Mat4 {
        self.get_clip_from_view()
    }

    fn update(&mut self, _: f32, _: f32) {}

    fn far(&self) -> f32 {
        self.0.far
    }

    fn get_frustum_corners(&self, near: f32, far: f32) -> [Vec3A; 8] {
        self.0.get_frustum_corners(near, far)
    }
}
