//! The components and the resource that a game sets.

use crate::{
    camera::{ErrorLog, Role, forget_error},
    drawn::DrawnWithoutMaterial,
};
use bevy::{
    ecs::{lifecycle::HookContext, template::EntityTemplate, world::DeferredWorld},
    prelude::*,
};

/// Matches mirrors and portals. It is also the key of their one entry in the [`ErrorLog`].
pub(super) type IsSurface = Or<(With<Mirror>, With<Portal>)>;

/// Renders a planar reflection on the front of the entity's flat `Mesh3d`, as for a mirror, a
/// polished floor or calm water.
///
/// It needs [`PortalsPlugin`](super::PortalsPlugin). A material is optional. On an entity that has
/// no mesh, such as a glTF node, every flat mesh among the descendants reflects. A mesh that is not
/// flat is drawn without a reflection, and the entity gets an [`InvalidCamera`](crate::InvalidCamera).
///
/// ```
/// # use bevy::{ecs::system::RunSystemOnce, prelude::*};
/// # use bevy_viewing::portals::Mirror;
/// fn spawn_mirrors(
///     mut commands: Commands,
///     mut meshes: ResMut<Assets<Mesh>>,
///     mut materials: ResMut<Assets<StandardMaterial>>,
/// ) {
///     // A copper mirror that faces +z.
///     commands.spawn((
///         Mesh3d(meshes.add(Rectangle::new(1.0, 2.0))),
///         Mirror::default().with_tint(Color::srgb(0.95, 0.64, 0.54)),
///     ));
///     // A polished floor, which shows 20% reflection and 80% of its material.
///     commands.spawn((
///         Mesh3d(meshes.add(Plane3d::default().mesh().size(10.0, 10.0))),
///         MeshMaterial3d(materials.add(Color::srgb(0.3, 0.2, 0.1))),
///         Mirror::default().with_strength(0.2),
///     ));
/// }
/// # let mut world = World::new();
/// # world.init_resource::<Assets<Mesh>>();
/// # world.init_resource::<Assets<StandardMaterial>>();
/// # world.run_system_once(spawn_mirrors).unwrap();
/// ```
#[doc(alias("planar reflection", "PlanarReflection", "PlanarReflectionProbe"))]
#[doc(alias("Reflector", "reflection", "water"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Transform, Visibility, ErrorLog = ErrorLog::from(Role::Surface))]
#[component(on_add = warn_if_plugin_is_missing, on_remove = forget_error::<IsSurface>)]
#[non_exhaustive]
pub struct Mirror {
    /// The colour that the reflection is multiplied by. Its alpha is ignored. Default: white.
    pub tint: Color,
    /// Blends from the entity's own material at 0 to the reflection at 1, and is clamped to that
    /// range. Picking rays are reflected if it is at least 0.5. Default: 1.
    #[doc(alias("reflectivity", "reflectance"))]
    pub strength: f32,
}

impl Mirror {
    /// Returns this mirror with the given [`tint`](Self::tint).
    #[must_use]
    pub fn with_tint(self, tint: impl Into<Color>) -> Self {
        Self { tint: tint.into(), ..self }
    }

    /// Returns this mirror with the given [`strength`](Self::strength).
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

/// Turns the front of the entity's flat `Mesh3d` into a window onto another place.
///
/// The portal shows what would be seen through the mesh if it had the `GlobalTransform` of its
/// [`exit`](Self::exit). No 180° turn is added. The exit's scale counts too, so give the exit the
/// portal's own scale to see things at their true size.
///
/// Meshes are found, and errors are reported, as for a [`Mirror`]. An entity that has both
/// components is a portal. Nothing is teleported: use [`carry_transform`](super::carry_transform)
/// for that.
///
/// ```
/// # use bevy::{ecs::system::RunSystemOnce, prelude::*};
/// # use bevy_viewing::portals::Portal;
/// fn spawn_portal(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>) {
///     let exit = commands.spawn(Transform::from_xyz(40.0, 1.0, 0.0)).id();
///     commands.spawn((
///         Mesh3d(meshes.add(Rectangle::new(1.0, 2.0))),
///         Transform::from_xyz(0.0, 1.0, -3.0),
///         Portal::to(exit),
///     ));
/// }
/// # let mut world = World::new();
/// # world.init_resource::<Assets<Mesh>>();
/// # world.run_system_once(spawn_portal).unwrap();
/// ```
#[doc(alias("portal rendering", "MeshPortalMaterial"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect, FromTemplate)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Transform, Visibility, ErrorLog = ErrorLog::from(Role::Surface))]
#[component(on_add = warn_if_plugin_is_missing, on_remove = forget_error::<IsSurface>)]
#[non_exhaustive]
pub struct Portal {
    /// The place that the portal leads to. It can be any entity with a `Transform`.
    #[entities]
    pub exit: Entity,
}

impl Portal {
    /// Creates a portal that leads to `exit`.
    pub const fn to(exit: Entity) -> Self {
        Self { exit }
    }
}

impl PortalTemplate {
    /// Creates a portal in `bsn!`, where `exit` may be a `#Name`.
    pub fn to(exit: impl Into<EntityTemplate>) -> Self {
        Self { exit: exit.into() }
    }
}

/// Limits the cost of mirrors and portals. A surface that exceeds a limit is drawn without its
/// reflection or its view.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::portals::PortalLimits;
/// // No mirrors in mirrors, and at most four extra cameras.
/// App::new().insert_resource(PortalLimits::new(1, 4));
/// ```
#[doc(alias("recursion limit", "recursion depth"))]
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Resource, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[non_exhaustive]
pub struct PortalLimits {
    /// The recursion depth, which is the number of surfaces that a line of sight can pass through.
    /// At 1, a mirror that is seen in another mirror has no reflection. Default: 2.
    pub depth: usize,
    /// The greatest number of [`HelperCamera`](super::HelperCamera)s in the whole app. Surfaces get
    /// them in order of recursion depth, and then of size on screen, largest first. Default: 16.
    pub cameras: usize,
}

impl PortalLimits {
    /// Creates limits with the given [`depth`](Self::depth) and number of [`cameras`](Self::cameras).
    pub const fn new(depth: usize, cameras: usize) -> Self {
        Self { depth, cameras }
    }
}

impl Default for PortalLimits {
    fn default() -> Self {
        Self::new(2, 16)
    }
}

fn warn_if_plugin_is_missing(world: DeferredWorld, context: HookContext) {
    // Bevy removes a schedule while it runs. Until `Main` runs, the plugin may still be added.
    let is_running =
        world.get_resource::<Schedules>().is_some_and(|schedules| !schedules.contains(Main));
    if is_running && !DrawnWithoutMaterial::is_registered(&world, context.component_id) {
        warn!(
            "Surface {}: a Mirror or a Portal is not rendered without its plugin; add bevy_viewing::portals::PortalsPlugin.",
            context.entity
        );
    }
}
