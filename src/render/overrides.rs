//! Shows the renderer other values in the game's components, where no system of the game can look.
//!
//! An override lasts for extraction, or for the system set in which Bevy assigns lights to clusters.
//! Neither it nor putting the game's value back counts as a change.

use crate::camera::OrderSets;
use bevy::{
    camera::visibility::VisibilitySystems,
    ecs::{
        component::Mutable,
        schedule::{ScheduleLabel, SingleThreadedExecutor},
        system::ScheduleSystem,
    },
    light::{SimulationLightSystems, cluster::GlobalClusterSettings},
    prelude::*,
};
use core::any::Any;

/// Who is shown an override.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reader {
    /// Every system that copies from the main world to the render world.
    Extraction,
    /// The systems in `SimulationLightSystems::AssignLightsToClusters`.
    LightClustering,
}

pub(crate) trait AddOverride {
    /// Adds a system that edits through [`Overrides`]. It sees the edits of those added before it.
    fn add_override<M>(
        &mut self,
        reader: Reader,
        system: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self;
}

impl AddOverride for App {
    fn add_override<M>(
        &mut self,
        reader: Reader,
        system: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        #[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
        struct Nth(Reader, usize);

        let added = &mut self.world_mut().resource_mut::<Overrides>().added[reader as usize];
        *added += 1;
        let system =
            system.in_set(reader).in_set(Nth(reader, *added)).after(Nth(reader, *added - 1));
        match reader {
            Reader::Extraction => self.add_systems(BeforeExtraction, system),
            Reader::LightClustering => self.add_systems(PostUpdate, system),
        }
    }
}

/// The game's own values of all that is overridden at the moment.
#[derive(Resource, Default)]
pub(crate) struct Overrides {
    /// One list for each type of component. They are kept, so that a frame allocates nothing.
    originals: Vec<Box<dyn Originals>>,
    is_active: bool,
    /// How many systems there are for each reader.
    added: [usize; 2],
}

impl Overrides {
    /// The entity's component, for edits that only the reader sees.
    pub(crate) fn edit<'a, C: Component<Mutability = Mutable> + Clone>(
        &mut self,
        entity: Entity,
        component: &'a mut Mut<C>,
    ) -> &'a mut C {
        self.is_active = true;
        let original = (entity, C::clone(component));
        let mut lists = self.originals.iter_mut().map(|list| &mut **list as &mut dyn Any);
        match lists.find_map(|list| list.downcast_mut::<Vec<(Entity, C)>>()) {
            Some(list) => list.push(original),
            None => self.originals.push(Box::new(vec![original])),
        }
        component.bypass_change_detection()
    }
}

trait Originals: Any + Send + Sync {
    fn restore(&mut self, world: &mut World);
}

impl<C: Component<Mutability = Mutable>> Originals for Vec<(Entity, C)> {
    fn restore(&mut self, world: &mut World) {
        for (entity, original) in self.drain(..).rev() {
            if let Some(mut component) = world.get_mut::<C>(entity) {
                *component.bypass_change_detection() = original;
            }
        }
    }
}

fn restore(world: &mut World) {
    let mut overrides = core::mem::take(&mut *world.resource_mut::<Overrides>());
    overrides.originals.iter_mut().for_each(|list| list.restore(world));
    *world.resource_mut() = Overrides { is_active: false, ..overrides };
}

#[derive(ScheduleLabel, Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct BeforeExtraction;

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct AfterLightClustering;

pub(crate) struct OverridesPlugin;

impl Plugin for OverridesPlugin {
    fn build(&self, app: &mut App) {
        let is_active = |overrides: Res<Overrides>| overrides.is_active;
        let is_clustered = resource_exists::<GlobalClusterSettings>;
        app.init_resource::<Overrides>()
            .edit_schedule(BeforeExtraction, |schedule| {
                schedule.set_executor(SingleThreadedExecutor::new());
            })
            .configure_sets(PostUpdate, Reader::LightClustering.run_if(is_clustered))
            .add_systems(PostUpdate, restore.run_if(is_active).in_set(AfterLightClustering))
            // Bevy's own system runs this late. An earlier one of the game's in the same set would
            // draw all that lies between the two into the fence.
            .prefer_order(
                VisibilitySystems::CheckVisibility,
                SimulationLightSystems::AssignLightsToClusters,
            )
            .fence(
                Reader::LightClustering,
                SimulationLightSystems::AssignLightsToClusters,
                AfterLightClustering,
            );
    }

    /// With pipelined rendering, the render app moves to its own thread right after this.
    fn finish(&self, app: &mut App) {
        // By name, because a game may have a renderer when this crate is built without one.
        let mut sub_apps = app.sub_apps_mut().sub_apps.iter_mut();
        if let Some((_, renderer)) = sub_apps.find(|(label, _)| format!("{label:?}") == "RenderApp")
            && let Some(mut extract) = renderer.take_extract()
        {
            renderer.set_extract(move |main_world, render_world| {
                main_world.run_schedule(BeforeExtraction);
                extract(main_world, render_world);
                restore(main_world);
            });
        }
    }
}
