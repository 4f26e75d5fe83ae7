//! Planar reflections and portals. Add a [`Mirror`] or a [`Portal`] to any flat mesh.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_viewing::portals::{Mirror, Portal, PortalsPlugin};
//!
//! fn spawn(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>) {
//!     let door = Mesh3d(meshes.add(Rectangle::new(1.0, 2.0)));
//!     commands.spawn((door.clone(), Transform::from_xyz(-1.0, 1.0, -3.0), Mirror::default()));
//!
//!     let exit = commands.spawn(Transform::from_xyz(40.0, 1.0, 0.0)).id();
//!     commands.spawn((door, Transform::from_xyz(1.0, 1.0, -3.0), Portal::to(exit)));
//! }
//!
//! App::new().add_plugins((DefaultPlugins, PortalsPlugin)).add_systems(Startup, spawn).run();
//! ```
//!
//! A mirror or a portal is called a *surface*, and a camera of the game that looks at one is a
//! *viewer*. Every active `Camera3d` is a viewer, whatever its projection. For each surface that a
//! viewer has in view, a [`HelperCamera`] renders the scene with an oblique near plane that lies in
//! the surface (Lengyel, "Oblique View Frustum Depth Projection and Clipping", 2005).
//! [`PortalLimits`] limits the number of those cameras and the recursion depth.

mod components;
mod culling;
mod helper_cameras;
#[cfg(feature = "picking")]
mod picking;
mod render;
mod settings;
mod surface_mesh;
mod surfaces;
mod transforms;
mod view;

pub use components::{Mirror, Portal, PortalLimits, PortalTemplate};
pub use helper_cameras::HelperCamera;
pub use transforms::{carry_ray, carry_transform};

use crate::drawn::DrawnWithoutMaterial;
use bevy::prelude::*;

/// Renders every [`Mirror`] and [`Portal`], and lets picking rays pass through them.
///
/// It also adds [`ViewingPlugin`](crate::ViewingPlugin).
#[derive(Clone, Copy, Debug, Default)]
pub struct PortalsPlugin;

impl Plugin for PortalsPlugin {
    fn build(&self, app: &mut App) {
        app.register_type::<Mirror>()
            .register_type::<Portal>()
            .register_type::<PortalLimits>()
            .init_resource::<PortalLimits>()
            .add_plugins(crate::ViewingPlugin)
            .add_plugins((surfaces::plugin, helper_cameras::plugin))
            .add_plugins((culling::plugin, render::plugin));
        DrawnWithoutMaterial::register::<Mirror>(app.world_mut());
        DrawnWithoutMaterial::register::<Portal>(app.world_mut());
        #[cfg(feature = "picking")]
        app.add_plugins(picking::plugin);
    }

    fn finish(&self, app: &mut App) {
        crate::version::let_cameras_despawn(app);
    }
}
