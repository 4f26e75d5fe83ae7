//! The table's columns, and the camera of Bevy's that shows the same.

use super::*;
use bevy::camera::{CameraProjection, ScalingMode, SubCameraView};
use core::f32::consts::{FRAC_PI_4, SQRT_2};

/// tan(22.5°): half the height of the window at distance 1.
const TOP: f32 = SQRT_2 - 1.0;
const RIGHT: f32 = TOP * 4.0 / 3.0;
const DISTANCE: f32 = 12.5;
/// Close behind the far corner of the floor.
const FAR: f32 = 24.0;
const FRUSTUM: FrustumProjection = FrustumProjection::new(-RIGHT, RIGHT, -TOP, TOP, 1.0, FAR);
const BOX: OrthoVolume = OrthoVolume::new(
    -RIGHT * DISTANCE,
    RIGHT * DISTANCE,
    -TOP * DISTANCE,
    TOP * DISTANCE,
    0.0,
    1000.0,
);
/// How many times farther the eye of a distant perspective is.
const TIMES: f32 = 200.0;

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Centred,
    OffAxis,
    /// Showing this share of the height.
    Parallel(f32),
}

/// Which of Bevy's cameras is right for a scene under a parallel projection.
#[derive(Clone, Copy, PartialEq)]
pub enum Reference {
    OwnBox,
    /// A perspective from very far away.
    Distant,
    /// The same, with near and far close around the scene.
    DistantAndTight,
    /// A perspective from where the camera is.
    Unflattened,
}

/// What an effect's settings must make up for on the oracle's camera.
#[derive(Clone, Copy, Default)]
pub struct Lens {
    /// How much farther back the eye is.
    pub retreat: f32,
    /// Whether the picture is half as high as the field of view.
    pub is_tile: bool,
}

pub struct Kind {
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
) -> Kind {
    Kind { name, view, is_mirrored, set_up }
}

const PLAIN: bool = false;
const MIRRORED: bool = true;

pub const CAMERAS: &[Kind] = &[
    kind("frustum", View::Centred, PLAIN, |it| _ = it.insert((POSE, FRUSTUM))),
    kind("mirrored window", View::Centred, MIRRORED, |it| {
        _ = it.insert((POSE, FrustumProjection::new(RIGHT, -RIGHT, -TOP, TOP, 1.0, FAR)))
    }),
    kind("mirrored pose", View::Centred, MIRRORED, |it| {
        _ = it.insert((POSE, FRUSTUM, Transform::from_scale(vec3(-1.0, 1.0, 1.0))))
    }),
    kind("slanted", View::Centred, PLAIN, |it| {
        _ = it.insert((POSE, FRUSTUM, SlantedNearPlane::new(Vec3::Y * 5.0, Vec3::NEG_Y)))
    }),
    kind("off-axis", View::OffAxis, PLAIN, |it| {
        _ = it.insert((POSE, FRUSTUM.with_shift(vec2(0.125, -0.1))))
    }),
    kind("box", View::Parallel(1.0), PLAIN, |it| _ = it.insert((POSE, BOX))),
    kind("mirrored box", View::Parallel(1.0), MIRRORED, |it| {
        _ = it.insert((
            POSE,
            OrthoVolume::new(BOX.right, BOX.left, BOX.bottom, BOX.top, 0.0, 2.0 * FAR),
        ))
    }),
    kind("blend", View::Parallel(1.0), PLAIN, |it| {
        _ = it.insert((POSE, FRUSTUM.with_depth_range(1.0, 1000.0), ParallelBlend::new(0.999)))
    }),
    kind("oblique", View::Parallel(0.8), PLAIN, |it| {
        _ = it.insert((POSE, BOX.with_picture_normal(vec3(0.0, 0.6, 0.8))))
    }),
];

impl Kind {
    pub fn flipped_back(&self, picture: Picture) -> Picture {
        Picture::from_fn(picture.size, |pixel| {
            picture.at(UVec2::select(
                BVec2::new(self.is_mirrored, false),
                picture.size - 1 - pixel,
                pixel,
            ))
        })
    }

    pub fn set_up_oracle(&self, mut camera: EntityWorldMut, reference: Reference) -> Lens {
        let mut lens = Lens::default();
        let mut perspective = PerspectiveProjection { fov: FRAC_PI_4, near: 1.0, ..default() };
        let mut tile = None;
        let projection = match (self.view, reference) {
            (View::Centred, _) | (View::Parallel(_), Reference::Unflattened) => perspective.into(),
            (View::OffAxis, _) => {
                (perspective.fov, lens.is_tile) = (2.0 * (2.0 * TOP).atan(), true);
                tile = Some(SubCameraView {
                    full_size: 2 * SMALL,
                    offset: vec2(100.0, 72.0),
                    size: SMALL,
                });
                perspective.into()
            }
            (View::Parallel(share), Reference::OwnBox) => {
                let scaling_mode =
                    ScalingMode::Fixed { width: 2.0 * BOX.right, height: 2.0 * BOX.top * share };
                OrthographicProjection { scaling_mode, ..OrthographicProjection::default_3d() }
                    .into()
            }
            (View::Parallel(share), _) => {
                lens.retreat = DISTANCE * (TIMES - 1.0);
                perspective.fov = 2.0 * (TOP * share / TIMES).atan();
                (perspective.near, perspective.far) = (lens.retreat, lens.retreat + FAR);
                perspective.near_clip_plane.w = -perspective.near;
                perspective.aspect_ratio = RIGHT / (TOP * share);
                // The one way to give Bevy's perspective pixels that are not square.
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
            pose.with_translation(POSE.eye + pose.back() * lens.retreat),
            projection,
            settings,
        ));
        lens
    }
}

/// glam's perspective with reversed depth, which has a far plane.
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
