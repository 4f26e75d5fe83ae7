//! A system that is kept between frames sees every kind of change, although only changes are read.

use super::*;
use bevy::{
    ecs::entity_disabling::Disabled,
    mesh::{
        morph::{MeshMorphWeights, MorphWeights},
        skinning::{SkinnedMesh, SkinnedMeshInverseBindposes},
    },
};

const FAR_RIGHT: Vec3 = vec3(50.0, 0.0, 0.0);

impl Stage {
    #[track_caller]
    fn expect(&mut self, reason: &str) {
        let answer = format!("{:?}", self.answer());
        assert!(answer.starts_with(reason), "{answer}, not {reason}");
    }

    /// Borrows a component of the cube, to edit it without inserting it again.
    fn component<C: Component<Mutability = bevy::ecs::component::Mutable>>(
        &mut self,
    ) -> Mut<'_, C> {
        self.app.world_mut().get_mut(self.cube).unwrap()
    }

    fn assets<A: Asset>(&mut self) -> Mut<'_, Assets<A>> {
        self.app.world_mut().resource_mut()
    }
}

#[test]
fn a_component_that_is_edited_in_place_is_read_again() {
    let mut stage = Stage::new();
    stage.insert(VisibilityRange::abrupt(0.0, 9.0));
    stage.expect("InView");
    *stage.component() = VisibilityRange::abrupt(0.0, 1.0);
    stage.expect("OutOfRange");
    *stage.component() = VisibilityRange::abrupt(0.0, 9.0);
    stage.expect("InView");

    let invisible = stage.assets().add(with_alpha(0.0, AlphaMode::Blend));
    *stage.component() = MeshMaterial3d::<StandardMaterial>(invisible);
    stage.expect("Transparent");
    let elsewhere = stage.assets().add(Mesh::from(Cuboid::default()).translated_by(FAR_RIGHT));
    *stage.component() = Mesh3d(elsewhere);
    stage.expect("Outside");
}

#[test]
fn an_asset_that_is_edited_removed_or_added_late_is_read_again() {
    let mut stage = Stage::new();
    let material = stage.textured([255, 255], AlphaMode::Blend);
    let texture = material.base_color_texture.clone().unwrap();
    stage.material(stage.cube, material);
    stage.expect("InView");
    stage.assets::<Image>().get_mut(&texture).unwrap().data = Some(vec![0; 8]);
    stage.expect("Transparent");
    let material = stage.component::<MeshMaterial3d<StandardMaterial>>().id();
    stage.assets().get_mut(material).unwrap().alpha_mode = AlphaMode::Opaque;
    stage.expect("InView");

    let image = stage.assets::<Image>().remove(&texture).unwrap();
    stage.expect("LoadFailed");
    stage.assets().insert(&texture, image).unwrap();
    stage.expect("InView");

    let mesh = stage.assets::<Mesh>().reserve_handle();
    stage.insert(Mesh3d(mesh.clone()));
    stage.expect("LoadFailed");
    stage.assets::<Mesh>().insert(&mesh, Cuboid::default().into()).unwrap();
    stage.expect("InView");
    stage.assets::<Mesh>().get_mut(&mesh).unwrap().translate_by(FAR_RIGHT);
    stage.expect("Outside");
}

#[test]
fn morph_weights_joints_and_bind_poses_are_read_again() {
    let mut stage = Stage::new();
    deformation::morph(stage.app.world_mut(), stage.cube, |_| FAR_RIGHT, 0.0);
    stage.expect("InView");
    *stage.component() = MeshMorphWeights::Value { weights: vec![1.0] };
    stage.expect("Outside");
    let owner = stage.app.start(MorphWeights::new(vec![0.0], None).unwrap());
    *stage.component() = MeshMorphWeights::Reference(owner);
    stage.expect("InView");
    stage.app.world_mut().get_mut::<MorphWeights>(owner).unwrap().weights_mut()[0] = 1.0;
    stage.expect("Outside");

    stage.reset();
    deformation::skin(stage.app.world_mut(), stage.cube, Mat4::from_translation(AT.translation));
    let other_joint = stage.app.start(Transform::from_translation(FAR_RIGHT));
    stage.expect("InView");
    stage.component::<SkinnedMesh>().joints = vec![other_joint];
    stage.expect("Outside");
    let id = stage.component::<SkinnedMesh>().inverse_bindposes.id();
    let poses = vec![Mat4::from_translation(AT.translation - FAR_RIGHT)];
    stage.assets::<SkinnedMeshInverseBindposes>().insert(id, poses.into()).unwrap();
    stage.expect("InView");
}

#[test]
fn an_occluder_that_is_cloned_disabled_or_replaced_hides_as_one_that_was_left_alone() {
    let mut stage = Stage::new();
    let assert_covered_by = |stage: &mut Stage, wall| {
        let answer = stage.answer();
        assert!(matches!(answer, Sight::Covered { by, .. } if by == wall), "{answer:?}");
    };
    let wall = stage.wall(default());
    assert_covered_by(&mut stage, wall);
    let clone = stage.app.world_mut().entity_mut(wall).clone_and_spawn();
    stage.app.set(wall, Disabled);
    assert_covered_by(&mut stage, clone);
    stage.app.world_mut().despawn(clone);
    stage.expect("InView");
    stage.app.world_mut().entity_mut(wall).remove::<Disabled>();
    assert_covered_by(&mut stage, wall);

    // Within one frame, another entity takes the wall's row in its archetype.
    let unshaded = stage.wall(default());
    stage.app.world_mut().entity_mut(unshaded).remove::<MeshMaterial3d<StandardMaterial>>();
    assert_covered_by(&mut stage, wall);
    stage.app.world_mut().entity_mut(wall).remove::<MeshMaterial3d<StandardMaterial>>();
    stage.material(unshaded, with_alpha(0.5, AlphaMode::Blend));
    stage.expect("InView");
}

#[test]
fn a_system_that_rarely_runs_is_right_in_the_frame_of_a_change() {
    #[derive(Resource)]
    struct Question(Entity, Option<(Sight, usize)>);

    let Stage { mut app, camera, cube, .. } = Stage::new();
    let ask =
        move |check: SightCheck, capture: WireframeCapture, mut question: ResMut<Question>| {
            let lines = capture.draw(camera, default()).unwrap().drawing.lines().len();
            question.1 = check.explain(camera, question.0).map(|sight| (sight, lines));
        };
    let ask = ask.after(ViewingSystems::Projection).run_if(resource_exists::<Question>);
    app.add_systems(PostUpdate, ask).frames(5);
    app.world_mut().despawn(cube);
    app.frames(5);

    // A square from the front has four lines. The answer needs no second frame.
    let square = app.place(Rectangle::default(), default(), AT);
    app.insert_resource(Question(square, None)).update();
    assert_eq!(app.world().resource::<Question>().1, Some((Sight::InView, 4)));
    let mesh = app.read::<Mesh3d>(square).id();
    app.world_mut().resource_mut::<Assets<Mesh>>().get_mut(mesh).unwrap().translate_by(FAR_RIGHT);
    app.update();
    let answer = app.world().resource::<Question>().1;
    assert!(matches!(answer, Some((Sight::Outside { .. }, 0))), "{answer:?}");
}
