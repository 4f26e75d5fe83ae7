use super::{
    AddStep, Draft, ErrorLog, Record, Repeated, Step, ViewingPipeline, errors::Rejection,
    forget_error,
};
use crate::math::{Frame3, ViewingError, check, impl_nearly_equal};
use bevy::{ecs::system::SystemParam, math::DVec3, prelude::*};

/// A camera pose given by an eye, a target and an up vector, as in `gluLookAt`. It drives the entity's
/// [`Transform`] and leaves its scale alone. Its matrix is the view matrix, M_cam.
///
/// Like `Transform`, it is in the parent's space. It works with any projection. Leave it off a
/// camera that another controller moves: it would undo the move. When a floating origin, such as
/// big_space's, moves the camera into another grid cell, the eye and the target shift along.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     commands.spawn((Camera3d::default(), LookAtCamera::new(Vec3::new(6.0, 7.5, 8.0), Vec3::ZERO)));
/// }
///
/// fn circle(mut camera: Single<&mut LookAtCamera>, time: Res<Time>) {
///     camera.orbit(0.5 * time.delta_secs(), 0.0);
/// }
/// ```
#[doc(alias("gluLookAt", "lookAt", "look_at_rh", "view matrix"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(ViewingPipeline)]
#[component(on_remove = forget_error::<Self>)]
pub struct LookAtCamera {
    /// Where the camera is. Default: (0, 0, 5).
    pub eye: Vec3,
    /// The point that the camera looks at and orbits. Default: the origin.
    pub target: Vec3,
    /// The direction that is drawn upward, of any length. Looking straight along it is allowed;
    /// see [`Frame3::from_gaze`]. Default: +y.
    pub up: Vec3,
    #[reflect(ignore, clone)]
    rejection: Rejection,
    #[reflect(ignore, clone)]
    unrounded: Unrounded,
}

/// The eye and the target as a move left them. Many small moves would otherwise be rounded away, and
/// near a pole the heading with them. Each holds only while its field is still its rounding.
#[derive(Clone, Copy, Default)]
struct Unrounded([DVec3; 2]);

impl PartialEq for Unrounded {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl core::fmt::Debug for Unrounded {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("..")
    }
}

impl LookAtCamera {
    /// Looks from `eye` at `target`, with +y up.
    pub const fn new(eye: Vec3, target: Vec3) -> Self {
        Self {
            eye,
            target,
            up: Vec3::Y,
            rejection: Rejection(None),
            unrounded: Unrounded([DVec3::ZERO; 2]),
        }
    }

    /// Returns this pose with another up direction.
    #[must_use]
    pub const fn with_up(self, up: Vec3) -> Self {
        Self { up, ..self }
    }

    /// Looks from `eye` along the view direction `gaze`. The target is `eye + gaze`, rounded to `f32`, so far from the
    /// origin a longer vector is more exact.
    pub fn from_gaze(eye: Vec3, gaze: Vec3, up: Vec3) -> Self {
        Self::new(eye, eye + gaze).with_up(up)
    }

    /// Creates the pose of a calibrated camera that takes a world point p to `rotation` · p + `translation`,
    /// with x right, y down and z forward, as in OpenCV and COLMAP.
    #[doc(alias("rvec", "tvec", "solvePnP"))]
    pub fn from_extrinsics(rotation: Mat3, translation: Vec3) -> Self {
        Self::from_outcome(Frame3::from_extrinsics(rotation.as_dmat3(), translation.as_dvec3()))
    }

    pub(crate) fn from_outcome(frame: Result<Frame3, ViewingError>) -> Self {
        match frame {
            // A target as far off as the eye is from the origin loses no direction in rounding.
            Ok(frame) => Self::from_frame(frame, frame.origin().length().max(1.0)),
            Err(error) => Self::rejected(error),
        }
    }

    /// The inverse of [`LookAtCamera::from_extrinsics`]: the rotation and the translation.
    ///
    /// # Errors
    /// As [`LookAtCamera::frame`].
    pub fn extrinsics(&self) -> Result<(Mat3, Vec3), ViewingError> {
        let (rotation, translation) = self.frame()?.extrinsics();
        Ok((rotation.as_mat3(), translation.as_vec3()))
    }

    /// Returns the eye and the camera's axes u (right), v (up) and w (backward), in the parent's space.
    ///
    /// # Errors
    /// A value is not finite, the eye is on the target, or up is zero.
    pub fn frame(&self) -> Result<Frame3, ViewingError> {
        self.rejection.explain(self.eye.x)?;
        let [eye, target] = self.exact();
        Frame3::look_at(eye, target, self.up.as_dvec3())
    }

    /// Returns the distance from the eye to the target.
    pub fn distance(&self) -> f32 {
        self.exact_distance() as f32
    }

    /// Writes this pose to `transform`, or its error to `error_log`.
    pub(crate) fn drive(&self, transform: &mut Mut<Transform>, error_log: &mut Mut<ErrorLog>) {
        if let Some(frame) = error_log.record::<Self, _>(self.frame()) {
            let rotation = frame.orientation().as_quat();
            if (transform.translation, transform.rotation) != (self.eye, rotation) {
                (transform.translation, transform.rotation) = (self.eye, rotation);
            }
        }
    }

    pub(crate) fn exact_distance(&self) -> f64 {
        let [eye, target] = self.exact();
        eye.distance(target)
    }

    /// The eye and the target.
    pub(crate) fn exact(&self) -> [DVec3; 2] {
        let (rounded, kept) = ([self.eye, self.target], self.unrounded.0);
        let is_sane = self.eye != self.target && self.eye.is_finite() && self.target.is_finite();
        let holds = |index: usize| is_sane && kept[index].as_vec3() == rounded[index];
        [0, 1].map(|index| if holds(index) { kept[index] } else { rounded[index].as_dvec3() })
    }

    pub(crate) fn from_exact([eye, target]: [DVec3; 2], up: Vec3) -> Self {
        let unrounded = Unrounded([eye, target]);
        Self { unrounded, up, ..Self::new(eye.as_vec3(), target.as_vec3()) }
    }

    pub(crate) fn from_frame(frame: Frame3, distance: f64) -> Self {
        let target = frame.origin() - frame.w() * distance;
        Self::new(frame.origin().as_vec3(), target.as_vec3()).with_up(frame.v().as_vec3())
    }

    /// Looks at `target` from `distance` along the unit vector `backward`.
    pub(crate) fn facing(target: Vec3, backward: DVec3, distance: f32) -> Self {
        match check::positive("distance", distance.into()) {
            Ok(distance) => Self::new((target.as_dvec3() + backward * distance).as_vec3(), target),
            Err(error) => Self::rejected(error),
        }
    }

    pub(crate) fn rejected(error: ViewingError) -> Self {
        Self { rejection: Rejection(Some(error)), ..Self::new(Vec3::NAN, Vec3::ZERO) }
    }
}

impl Default for LookAtCamera {
    fn default() -> Self {
        Self::new(Vec3::new(0.0, 0.0, 5.0), Vec3::ZERO)
    }
}

impl_nearly_equal!(
    LookAtCamera,
    f32,
    |pose| [pose.eye, pose.target, pose.up].into_iter().flat_map(|vector| vector.to_array()),
    ()
);

type PoseChanged = (With<LookAtCamera>, Or<(Changed<LookAtCamera>, Changed<Transform>)>);

pub(super) fn plugin(app: &mut App) {
    // The last run notes what the steps before it have moved.
    let has_moved_child =
        any_match_filter::<(With<LookAtCamera>, With<ChildOf>, Changed<Transform>)>;
    app.add_step(Step::ApplyLookAt, apply_poses.run_if(any_match_filter::<PoseChanged>))
        .add_step(Repeated(Step::ApplyLookAt), shift_poses.run_if(has_moved_child))
        .add_step(Step::CorrectGlobalTransform, shift_poses.run_if(has_moved_child));
}

fn apply_poses(
    mut cameras: Query<
        (Entity, &mut LookAtCamera, &mut Transform, &mut Draft, &mut ErrorLog),
        PoseChanged,
    >,
    origins: FloatingOrigins,
) {
    for (camera, mut pose, mut transform, mut draft, mut error_log) in &mut cameras {
        origins.shift(camera, &mut pose, &transform, &draft);
        pose.drive(&mut transform, &mut error_log);
        draft.bypass_change_detection().last_translation = Some(transform.translation);
    }
}

fn shift_poses(
    mut cameras: Query<(Entity, &mut LookAtCamera, &Transform, &mut Draft), With<ChildOf>>,
    origins: FloatingOrigins,
) {
    for (camera, mut pose, transform, mut draft) in &mut cameras {
        origins.shift(camera, &mut pose, transform, &draft);
        draft.bypass_change_detection().last_translation = Some(transform.translation);
    }
}

/// A floating origin moves a camera that leaves its grid cell into the next one, and shortens its
/// translation by as much. Writing the old eye again would move it on by a cell in every frame.
#[derive(SystemParam)]
struct FloatingOrigins<'w, 's> {
    parents: Query<'w, 's, &'static ChildOf>,
    /// See [`Hierarchy`](super::Hierarchy).
    roots: Query<'w, 's, (), (With<GlobalTransform>, Without<Transform>)>,
}

impl FloatingOrigins<'_, '_> {
    fn shift(
        &self,
        camera: Entity,
        pose: &mut Mut<LookAtCamera>,
        transform: &Transform,
        draft: &Draft,
    ) {
        if let Some(last) = draft.last_translation
            && ![last, pose.eye].contains(&transform.translation)
            && self.parents.iter_ancestors(camera).any(|ancestor| self.roots.contains(ancestor))
            && pose.frame().is_ok()
        {
            let shift = transform.translation.as_dvec3() - last.as_dvec3();
            **pose = pose.moved_by(shift);
        }
    }
}
