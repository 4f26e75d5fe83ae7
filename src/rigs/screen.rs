use crate::camera::*;
use crate::math::{ViewVolume, ViewingError, view_through_screen};
use crate::version::OnRemove;
use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

/// An off-axis projection that shows what a moving eye sees through a fixed rectangle, for head
/// tracking, monitor walls and CAVEs. The method is Kooima's "Generalized Perspective Projection" (2008).
///
/// It overwrites the camera's [`LookAtCamera`] and [`FrustumProjection`]. Removing the frustum, or
/// inserting an [`OrthoVolume`], removes this component too. All points are in the parent's space, and
/// the corners are named as the viewer sees them.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// let corners = [vec3(-1.0, -0.5, 0.0), vec3(1.0, -0.5, 0.0), vec3(-1.0, 0.5, 0.0)];
/// let (_, frustum) = ScreenWindow::new(corners, vec3(0.5, 0.0, 2.0), 0.1, 100.0).camera()?;
/// assert!((frustum.left + 0.075).abs() < 1e-6);
/// # Ok::<(), ViewingError>(())
/// ```
#[doc(alias("off-axis projection", "head tracking", "frameCorners"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(LookAtCamera, FrustumProjection)]
#[component(on_insert = claim_pose, on_remove = forget_error::<Self>)]
#[non_exhaustive]
pub struct ScreenWindow {
    /// The screen's bottom-left corner.
    pub bottom_left: Vec3,
    /// The screen's bottom-right corner.
    pub bottom_right: Vec3,
    /// The screen's top-left corner.
    pub top_left: Vec3,
    /// The viewer's eye, in front of the screen.
    pub eye: Vec3,
    /// The distance from the eye to the near plane, along the screen's normal.
    pub near: f32,
    /// The distance from the eye to the far plane, or `f32::INFINITY`.
    pub far: f32,
}

impl ScreenWindow {
    /// Creates the screen with the corners `[bottom_left, bottom_right, top_left]`, seen from `eye`.
    pub const fn new(corners: [Vec3; 3], eye: Vec3, near: f32, far: f32) -> Self {
        let [bottom_left, bottom_right, top_left] = corners;
        Self { bottom_left, bottom_right, top_left, eye, near, far }
    }

    /// Returns the pose and the frustum that show the screen exactly.
    ///
    /// # Errors
    /// The eye is on or behind the screen, the corners are more than 1° off square, or the depth
    /// range is bad.
    pub fn camera(&self) -> Result<(LookAtCamera, FrustumProjection), ViewingError> {
        let corners =
            [self.bottom_left, self.bottom_right, self.top_left].map(|corner| corner.as_dvec3());
        let (frame, window, distance) = view_through_screen(corners, self.eye.as_dvec3())?;
        let near = f64::from(self.near);
        let volume = ViewVolume::frustum(window.scaled(near / distance), near, self.far.into())?;
        // An eye close to the screen still needs a target that is far enough away for f32.
        let pose = LookAtCamera::from_frame(frame, distance.max(window.size().length()));
        Ok((pose, FrustumProjection::from_volume(volume)))
    }
}

impl Default for ScreenWindow {
    /// A screen 1.6 by 0.9 around the origin, seen from (0, 0, 1), from 0.1 to 1000.
    fn default() -> Self {
        let corners = [vec3(-0.8, -0.45, 0.0), vec3(0.8, -0.45, 0.0), vec3(-0.8, 0.45, 0.0)];
        Self::new(corners, Vec3::Z, 0.1, 1000.0)
    }
}

/// A pose that was only lent to the camera would be taken back.
fn claim_pose(mut world: DeferredWorld, context: HookContext) {
    let screen = world.get::<ScreenWindow>(context.entity).and_then(|screen| screen.camera().ok());
    let pose =
        screen.map(|(pose, _)| pose).or(world.get(context.entity).copied()).unwrap_or_default();
    world.commands().entity(context.entity).try_insert(pose);
}

pub(super) fn plugin(app: &mut App) {
    app.register_type::<ScreenWindow>()
        .add_step(
            Step::WriteInputs,
            look_through_screens.run_if(any_with_component::<ScreenWindow>),
        )
        .add_observer(leave_with_frustum);
}

fn look_through_screens(
    mut cameras: Query<
        (&ScreenWindow, &mut LookAtCamera, &mut FrustumProjection, &mut ErrorLog),
        Or<(Changed<ScreenWindow>, Changed<LookAtCamera>, Changed<FrustumProjection>)>,
    >,
) {
    for (screen, mut pose, mut frustum, mut error_log) in &mut cameras {
        if let Some(camera) = error_log.record::<ScreenWindow, _>(screen.camera()) {
            pose.set_if_neq(camera.0);
            frustum.set_if_neq(camera.1);
        }
    }
}

/// It would be left with no frustum to drive.
fn leave_with_frustum(removed: OnRemove<FrustumProjection>, mut commands: Commands) {
    commands.entity(removed.entity).try_remove::<ScreenWindow>();
}
