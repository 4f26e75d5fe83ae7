//! The renderer is shown other values than the game's own, and no system of the game sees them.

use super::*;
use crate::camera::schedule::public_sets;
use bevy::{
    ecs::entity_disabling::Disabled,
    light::{
        CascadeShadowConfig, SimulationLightSystems,
        cluster::{ClusterConfig, GlobalClusterSettings},
    },
    pbr::ContactShadows,
    post_process::dof::DepthOfField,
    render::RenderApp,
};

const EYE: LookAtCamera = LookAtCamera::new(vec3(0.0, 0.0, 7.0), Vec3::ZERO);
const MIRRORED: FrustumProjection = FrustumProjection::new(0.4, -0.4, -0.3, 0.3, 1.0, 14.0);

/// Everything that is ever overridden, as one reader found it.
#[derive(Clone, Debug, PartialEq)]
struct Reading {
    eye: f32,
    right_of_centre: bool,
    inverts_culling: bool,
    thickness: f32,
    focus: f32,
    first_slice_depth: f32,
    cascades_start: f32,
}

const OWN: Reading = Reading {
    eye: 7.0,
    right_of_centre: false,
    inverts_culling: true,
    thickness: 0.1,
    focus: 10.0,
    first_slice_depth: 5.0,
    cascades_start: 0.1,
};

type Overridden = (
    Ref<'static, GlobalTransform>,
    Ref<'static, Camera>,
    Ref<'static, ContactShadows>,
    Ref<'static, DepthOfField>,
    Ref<'static, ClusterConfig>,
);

/// Also returns whether anything has changed since this reader's last run.
fn read(camera: Single<Overridden>, sun: Single<Ref<CascadeShadowConfig>>) -> (Reading, bool) {
    let (transform, camera, shadows, blur, clusters) = &*camera;
    let (ClusterConfig::FixedZ { z_config, .. } | ClusterConfig::XYZ { z_config, .. }) = **clusters
    else {
        panic!("the clusters have no slices");
    };
    let reading = Reading {
        eye: transform.translation().z.round(),
        right_of_centre: camera
            .world_to_ndc(transform, Vec3::X)
            .is_some_and(|ndc: Vec3| ndc.x > 0.0),
        inverts_culling: camera.invert_culling,
        thickness: shadows.thickness,
        focus: blur.focal_distance.round(),
        first_slice_depth: z_config.first_slice_depth.round(),
        cascades_start: sun.minimum_distance,
    };
    let changes =
        [transform.is_changed(), shadows.is_changed(), blur.is_changed(), sun.is_changed()];
    (reading, changes.contains(&true) || clusters.is_changed())
}

fn spawn_scene(app: &mut App) -> [Entity; 2] {
    let effects = (ContactShadows::default(), DepthOfField::default());
    let camera = (Camera3d::default(), VGA, EYE, MIRRORED, ParallelBlend::new(0.95), effects);
    [app.world_mut().spawn(camera).id(), app.world_mut().spawn(DirectionalLight::default()).id()]
}

#[derive(Resource, Default)]
struct Readings(Vec<(String, Reading, bool)>);

fn reader(name: String) -> impl System<In = (), Out = ()> {
    IntoSystem::into_system(read.pipe(
        move |In((reading, has_changed)): In<(Reading, bool)>, mut readings: ResMut<Readings>| {
            readings.0.push((name.clone(), reading, has_changed));
        },
    ))
}

#[test]
fn only_light_clustering_sees_its_overrides_and_nothing_counts_as_a_change() {
    let mut app = engine_app();
    app.init_resource::<Readings>().insert_resource(GlobalClusterSettings {
        supports_storage_buffers: false,
        clustered_decals_are_usable: false,
        gpu_clustering: None,
        max_uniform_buffer_clusterable_objects: 204,
        view_cluster_bindings_max_indices: 16384,
    });
    for set in public_sets() {
        app.add_systems(PostUpdate, reader(format!("before {set:?}")).before(set));
        app.add_systems(PostUpdate, reader(format!("after {set:?}")).after(set));
    }
    let clustering = SimulationLightSystems::AssignLightsToClusters;
    app.add_systems(First, reader("First".into()))
        .add_systems(
            PostUpdate,
            (reader("unordered".into()), reader("inside".into()).in_set(clustering)),
        )
        .add_systems(Last, reader("Last".into()));
    spawn_scene(&mut app);
    app.frames(3);
    app.insert_resource(Readings::default()).update();

    let readings = &app.world().resource::<Readings>().0;
    assert_eq!(readings.len(), 2 * public_sets().len() + 4);
    let clustered = Reading {
        eye: 140.0,
        right_of_centre: true,
        inverts_culling: false,
        first_slice_depth: 134.0,
        ..OWN
    };
    for (name, reading, has_changed) in readings {
        assert_eq!(reading, if name == "inside" { &clustered } else { &OWN }, "{name}");
        assert!(!has_changed, "{name}");
    }
}

#[test]
fn only_extraction_sees_its_overrides_whatever_is_edited_or_disabled_between_frames() {
    let (mut app, mut renderer) = (minimal_app(), SubApp::new());
    renderer.set_extract(|main_world, render_world| {
        let reading = main_world.run_system_once(read).ok();
        let readings = &mut render_world.get_resource_or_init::<Readings>().into_inner().0;
        readings.extend(reading.map(|(reading, _)| (String::new(), reading, false)));
    });
    app.insert_sub_app(RenderApp, renderer);
    app.finish();
    let [camera, sun] = spawn_scene(&mut app);
    for _ in 0..5 {
        app.update();
        // As bevy_remote does.
        app.world_mut().get_mut::<ContactShadows>(camera).unwrap().length += 0.1;
        app.world_mut().entity_mut(sun).insert(Disabled);
        app.update();
        app.world_mut().entity_mut(sun).remove::<Disabled>();
        assert_eq!(app.world_mut().run_system_once(read).unwrap().0, OWN);
    }
    let extracted = &app.sub_app(RenderApp).world().resource::<Readings>().0;
    assert_eq!(extracted.len(), 5);
    for (_, reading, _) in extracted {
        let Reading { thickness, cascades_start, .. } = *reading;
        let wanted = Reading {
            eye: 140.0,
            right_of_centre: true,
            inverts_culling: false,
            focus: 143.0,
            ..OWN
        };
        assert_eq!(*reading, Reading { thickness, cascades_start, ..wanted });
        assert_abs_diff_eq!(cascades_start, 133.1, epsilon = 1e-3);
        assert!(thickness > 1.0 && thickness == extracted[0].1.thickness, "{thickness}");
    }
}

#[test]
fn a_volume_that_reaches_behind_the_eye_is_given_no_cluster_config() {
    let mut app = engine_app();
    let camera = app.start((Camera3d::default(), POSE, OrthoVolume::from_height(5.0, -9.0, 40.0)));
    app.update();
    assert!(app.world().get::<ClusterConfig>(camera).is_none());
}
