//! Gives an entity's mesh a skin or a morph target.

use bevy::{
    mesh::{
        VertexAttributeValues,
        morph::{MeshMorphWeights, MorphAttributes},
        skinning::{SkinnedMesh, SkinnedMeshInverseBindposes},
    },
    prelude::*,
};

fn edit(world: &mut World, entity: Entity, change: impl FnOnce(&mut Mesh)) {
    let handle = world.get::<Mesh3d>(entity).unwrap().0.clone();
    change(&mut world.resource_mut::<Assets<Mesh>>().get_mut(&handle).unwrap());
}

/// Binds every vertex to one new joint.
pub fn skin(world: &mut World, entity: Entity, inverse_bind_pose: Mat4) -> Entity {
    edit(world, entity, |mesh| {
        let count = mesh.count_vertices();
        let joints = VertexAttributeValues::Uint16x4(vec![[0; 4]; count]);
        mesh.insert_attribute(Mesh::ATTRIBUTE_JOINT_INDEX, joints);
        mesh.insert_attribute(Mesh::ATTRIBUTE_JOINT_WEIGHT, vec![Vec4::X; count]);
    });
    let inverse_bindposes = world.add_asset::<SkinnedMeshInverseBindposes>(vec![inverse_bind_pose]);
    let joint = world.spawn(Transform::IDENTITY).id();
    world.entity_mut(entity).insert(SkinnedMesh { inverse_bindposes, joints: vec![joint] });
    joint
}

pub fn morph(world: &mut World, entity: Entity, step: impl Fn(Vec3) -> Vec3, weight: f32) {
    edit(world, entity, |mesh| {
        let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap();
        let target = |position: &[f32; 3]| {
            MorphAttributes::new(step((*position).into()), Vec3::ZERO, Vec3::ZERO)
        };
        mesh.set_morph_targets(positions.iter().map(target).collect());
    });
    world.entity_mut(entity).insert(MeshMorphWeights::Value { weights: vec![weight] });
}
