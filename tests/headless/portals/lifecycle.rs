//! A surface or a viewer that is cloned, disabled or loaded gets the helper of one that was left alone.

use super::*;
use bevy::{camera::visibility::VisibilityClass, ecs::entity_disabling::Disabled};

/// Returns the surface, the viewer and the world-to-pixel matrix of each helper after one more frame.
fn helper_views(app: &mut App) -> Vec<(Entity, Entity, bevy::math::DMat4)> {
    app.update();
    let view_of = |(helper, pipeline): (&HelperCamera, &ViewingPipeline)| {
        (helper.surface(), helper.viewer(), pipeline.pixel_from_world())
    };
    let mut helpers = app.world_mut().query::<(&HelperCamera, &ViewingPipeline)>();
    helpers.iter(app.world()).map(view_of).collect()
}

/// Runs `test` for a mirror and for a portal. It gets the surface, the viewer and the helper's matrix.
fn for_each_surface(test: impl Fn(&mut App, Entity, Entity, bevy::math::DMat4)) {
    for is_portal in [false, true] {
        let mut app = portals_app();
        let exit = app.start(Transform::from_xyz(9.0, 1.0, 0.0));
        let surface = if is_portal {
            spawn_square(&mut app, Portal::to(exit))
        } else {
            spawn_square(&mut app, Mirror::default())
        };
        let viewer = spawn_viewer(&mut app);
        let [(.., matrix)] = helper_views(&mut app)[..] else { panic!("expected one helper") };
        test(&mut app, surface, viewer, matrix);
    }
}

#[test]
fn a_cloned_surface_or_viewer_gets_its_own_helper_and_a_cloned_helper_is_despawned() {
    for_each_surface(|app, surface, viewer, matrix| {
        let helper = helpers(app)[0];
        let [new_surface, new_viewer, new_helper] = [surface, viewer, helper]
            .map(|entity| app.world_mut().entity_mut(entity).clone_and_spawn());
        let views = helper_views(app);
        assert_eq!(views.len(), 4);
        for surface in [surface, new_surface] {
            assert!(views.contains(&(surface, viewer, matrix)));
            assert!(views.contains(&(surface, new_viewer, matrix)));
        }
        assert!(app.world().get_entity(new_helper).is_err());
    });
}

#[test]
fn a_disabled_surface_or_viewer_has_no_helper_until_it_is_enabled() {
    for_each_surface(|app, surface, viewer, matrix| {
        for entity in [surface, viewer] {
            app.world_mut().entity_mut(entity).insert(Disabled);
            assert_eq!(helper_views(app), []);
            app.world_mut().entity_mut(entity).remove::<Disabled>();
            assert_eq!(helper_views(app), [(surface, viewer, matrix)]);
        }
    });
}

#[test]
fn a_loaded_surface_gets_the_same_helper() {
    for_each_surface(|app, surface, viewer, matrix| {
        // Bevy itself cannot save these two.
        let mut entity = app.world_mut().entity_mut(surface);
        let (mesh, _) = entity.take::<(Mesh3d, VisibilityClass)>().unwrap();
        let exit = entity.get::<Portal>().map(|portal| portal.exit);
        let saved: Vec<_> = exit.into_iter().chain([surface]).collect();
        let text = save_scene(app.world(), &saved);
        for entity in saved {
            app.world_mut().despawn(entity);
        }
        let loaded = load_scene(app.world_mut(), &text);
        let is_surface = |entity: &Entity| app.world().get::<Visibility>(*entity).is_some();
        let surface = loaded.into_iter().find(is_surface).unwrap();
        app.world_mut().entity_mut(surface).insert(mesh);
        assert_eq!(helper_views(app), [(surface, viewer, matrix)]);
    });
}

#[test]
fn the_clone_of_an_invalid_surface_has_its_own_error() {
    let mut app = portals_app();
    let original = spawn_square(&mut app, Mirror::default().with_tint(LinearRgba::NAN));
    app.update();
    let clone = app.world_mut().entity_mut(original).clone_and_spawn();
    let warned = warnings(|| app.frames(2));
    assert!(warned.len() == 1 && warned[0].contains(&format!("Surface {clone}")), "{warned:?}");
    app.set(clone, Mirror::default());
    assert_eq!([original, clone].map(|surface| errors(&app, surface).len()), [1, 0]);
}
