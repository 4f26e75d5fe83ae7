//! Mirrors and portals: one component on any flat mesh.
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
//! Every active `Camera3d` sees its own picture in them, whatever its projection. Each such picture
//! is rendered by a [`HelperCamera`], within [`PortalLimits`].

mod culling;
mod glimpse;
mod helpers;
mod outline;
mod panes;
mod passage;
#[cfg(feature = "picking")]
mod picking;
mod render;
mod settings;

pub use helpers::HelperCamera;
pub use passage::{carry_ray, carry_transform};

use crate::{
    camera::{ErrorLog, Role, forget_error},
    drawn::DrawsSurfaces,
};
use bevy::{
    ecs::{lifecycle::HookContext, template::EntityTemplate, world::DeferredWorld},
    prelude::*,
};

/// Makes each [`Mirror`] and [`Portal`] show its picture, and lets picking go through them.
///
/// It brings [`ViewingPlugin`](crate::ViewingPlugin) along.
#[derive(Clone, Copy, Debug, Default)]
pub struct PortalsPlugin;

impl Plugin for PortalsPlugin {
    fn build(&self, app: &mut App) {
        app.register_type::<Mirror>()
            .register_type::<Portal>()
            .register_type::<PortalLimits>()
            .init_resource::<PortalLimits>()
            .insert_resource(DrawsSurfaces)
            .add_plugins(crate::ViewingPlugin)
            .add_plugins((panes::plugin, helpers::plugin, culling::plugin, render::plugin));
        #[cfg(feature = "picking")]
        app.add_plugins(picking::plugin);
    }

    fn finish(&self, app: &mut App) {
        crate::version::let_cameras_despawn(app);
    }
}

fn ask_for_plugin(world: DeferredWorld, context: HookContext) {
    // A schedule is taken out while it runs. Before that, the plugin may still come.
    let is_running = world.get_resource::<Schedules>().is_some_and(|it| !it.contains(Main));
    if is_running && !world.contains_resource::<DrawsSurfaces>() {
        warn!(
            "Surface {}: a Mirror or a Portal shows nothing by itself; add bevy_viewing::portals::PortalsPlugin.",
            context.entity
        );
    }
}

/// Makes the front of the entity's flat `Mesh3d` reflect. It needs [`PortalsPlugin`], and no material.
///
/// On an entity with no mesh, such as a glTF node, it acts on each flat mesh below that. If the mesh
/// is not flat, it stays plain, and the entity carries an [`InvalidCamera`](crate::InvalidCamera).
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::portals::Mirror;
/// let copper = Mirror::default().with_tint(Color::srgb(0.95, 0.64, 0.54));
/// let polished_floor = Mirror::default().with_strength(0.2);
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Transform, Visibility, ErrorLog = ErrorLog::from(Role::Surface))]
#[component(on_add = ask_for_plugin, on_remove = forget_error::<panes::Pane>)]
#[non_exhaustive]
pub struct Mirror {
    /// Multiplies the reflection. Its alpha is not used. Default: white.
    pub tint: Color,
    /// From 0, the entity's own material alone, to 1, the reflection alone; clamped to that range.
    /// Picking goes through from 0.5 up. Default: 1.
    pub strength: f32,
}

impl Mirror {
    /// The same mirror with another [`tint`](Self::tint).
    #[must_use]
    pub fn with_tint(self, tint: impl Into<Color>) -> Self {
        Self { tint: tint.into(), ..self }
    }

    /// The same mirror with another [`strength`](Self::strength).
    #[must_use]
    pub const fn with_strength(self, strength: f32) -> Self {
        Self { strength, ..self }
    }
}

impl Default for Mirror {
    fn default() -> Self {
        Self { tint: Color::WHITE, strength: 1.0 }
    }
}

/// Makes the front of the entity's flat `Mesh3d` show what one would see through it if it stood at
/// the transform of [`exit`](Self::exit), with no half turn.
///
/// That transform includes the scale. Give the exit the portal's own scale for a view at life size.
/// Meshes and errors are as for a [`Mirror`], which has no effect on the same entity.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect, FromTemplate)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Transform, Visibility, ErrorLog = ErrorLog::from(Role::Surface))]
#[component(on_add = ask_for_plugin, on_remove = forget_error::<panes::Pane>)]
#[non_exhaustive]
pub struct Portal {
    /// Any entity with a `Transform`.
    #[entities]
    pub exit: Entity,
}

impl Portal {
    /// A portal that leads to `exit`.
    pub const fn to(exit: Entity) -> Self {
        Self { exit }
    }
}

impl PortalTemplate {
    /// For `bsn!`, where `exit` may be a `#Name`.
    pub fn to(exit: impl Into<EntityTemplate>) -> Self {
        Self { exit: exit.into() }
    }
}

/// Bounds the cost of mirrors and portals. A surface beyond a limit is drawn plain.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Resource, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[non_exhaustive]
pub struct PortalLimits {
    /// How many surfaces a line of sight goes through. At 1 none shows in another. Default: 2.
    pub depth: usize,
    /// The most [`HelperCamera`]s in the whole app. Surfaces that are seen directly come first, and
    /// among those of one depth, the largest on screen. Default: 16.
    pub cameras: usize,
}

impl PortalLimits {
    /// These limits on [`depth`](Self::depth) and [`cameras`](Self::cameras).
    pub const fn new(depth: usize, cameras: usize) -> Self {
        Self { depth, cameras }
    }
}

impl Default for PortalLimits {
    fn default() -> Self {
        Self::new(2, 16)
    }
}
