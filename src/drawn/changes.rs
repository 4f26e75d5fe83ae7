//! Finds the entities whose record in the snapshot is out of date.
//!
//! This visits every mesh in every frame, even if no system ever asks a question. It therefore scans
//! plain slices by index, which in an unoptimised build is many times faster than a query filter.

use bevy::{
    camera::{primitives::Aabb, visibility::VisibilityRange},
    ecs::{
        archetype::{ArchetypeEntity, Archetypes},
        component::Components,
        entity::EntityHashSet,
        system::SystemParam,
    },
    mesh::{
        morph::{MeshMorphWeights, MorphWeights},
        skinning::SkinnedMesh,
    },
    prelude::*,
};

/// The entities that each archetype had when it was last scanned, as their bits. It is `None` for
/// an archetype that has nothing to draw.
#[derive(Default)]
pub(super) struct ArchetypeMembers(Vec<Option<Vec<u64>>>);

#[derive(SystemParam)]
pub(super) struct RenderableChanges<'w, 's> {
    archetypes: &'w Archetypes,
    components: &'w Components,
    meshes_3d: ComponentChanges<'w, 's, Mesh3d>,
    meshes_2d: ComponentChanges<'w, 's, Mesh2d>,
    #[cfg(feature = "effects")]
    materials: ComponentChanges<'w, 's, MeshMaterial3d<StandardMaterial>>,
    ranges: ComponentChanges<'w, 's, VisibilityRange>,
    skins: ComponentChanges<'w, 's, SkinnedMesh>,
    morphs: Query<'w, 's, (Entity, Ref<'static, MeshMorphWeights>)>,
    shared_weights: Query<'w, 's, Ref<'static, MorphWeights>>,
}

impl RenderableChanges<'_, '_> {
    pub(super) fn find(&self, members: &mut ArchetypeMembers, changed: &mut EntityHashSet) {
        self.find_moved(members, changed);
        self.meshes_3d.find(changed);
        self.meshes_2d.find(changed);
        #[cfg(feature = "effects")]
        self.materials.find(changed);
        self.ranges.find(changed);
        self.skins.find(changed);
        for (entity, weights) in &self.morphs {
            let has_new_shared_weights = matches!(*weights, MeshMorphWeights::Reference(owner)
                if self.shared_weights.get(owner).ok().is_none_or(|shared| shared.is_changed()));
            if weights.is_changed() || has_new_shared_weights {
                changed.insert(entity);
            }
        }
    }

    /// Finds the entities that were spawned or despawned, or that gained or lost any component. That
    /// covers `Disabled`, and materials whose types this crate cannot name.
    fn find_moved(&self, members: &mut ArchetypeMembers, changed: &mut EntityHashSet) {
        for archetype in self.archetypes.iter().skip(members.0.len()) {
            let drawable = [
                self.components.component_id::<Mesh3d>(),
                self.components.component_id::<Mesh2d>(),
                self.components.component_id::<Aabb>(),
            ];
            let is_drawable = drawable.into_iter().flatten().any(|id| archetype.contains(id));
            members.0.push(is_drawable.then(Vec::new));
        }
        for (archetype, known) in self.archetypes.iter().zip(&mut members.0) {
            if let Some(known) = known {
                update_members(known, archetype.entities(), changed);
            }
        }
    }
}

/// Bevy fills the row of an entity that leaves with the last one, so all other rows stay the same.
fn update_members(known: &mut Vec<u64>, current: &[ArchetypeEntity], changed: &mut EntityHashSet) {
    let shared_rows = known.len().min(current.len());
    changed.extend(known.drain(shared_rows..).map(Entity::from_bits));
    let (rows, mut row) = (known.as_mut_slice(), 0);
    while row < shared_rows {
        let entity = current[row].id();
        if rows[row] != entity.to_bits() {
            changed.extend([Entity::from_bits(rows[row]), entity]);
            rows[row] = entity.to_bits();
        }
        row += 1;
    }
    for member in &current[shared_rows..] {
        changed.insert(member.id());
        known.push(member.id().to_bits());
    }
}

/// Finds the same entities as `Changed<C>`.
#[derive(SystemParam)]
struct ComponentChanges<'w, 's, C: Component>(Query<'w, 's, (Entity, Ref<'static, C>)>);

impl<C: Component> ComponentChanges<'_, '_, C> {
    fn find(&self, changed: &mut EntityHashSet) {
        // This fails only if the game has registered a disabling component with sparse storage.
        let Ok(tables) = self.0.contiguous_iter() else {
            let changed_values = self.0.iter().filter(|(_, value)| value.is_changed());
            return changed.extend(changed_values.map(|(entity, _)| entity));
        };
        for (entities, values) in tables {
            let now = values.this_run_tick().get();
            let since_last_run = now.wrapping_sub(values.last_run_tick().get());
            let (ticks, mut row) = (values.changed_ticks_slice(), 0);
            while row < ticks.len() {
                if now.wrapping_sub(ticks[row].get()) < since_last_run {
                    changed.insert(entities[row]);
                }
                row += 1;
            }
        }
    }
}
