use super::*;
use bevy::camera::visibility::{NoFrustumCulling, RenderLayers};
use bevy_viewing::TightDepth;

fn near_and_far(app: &App, camera: Entity) -> [f64; 2] {
    let volume = app.pipeline(camera).volume().unwrap();
    [volume.near(), volume.far()]
}

#[test]
fn near_and_far_hold_what_is_drawn_and_nothing_else() {
    let mut app = engine_app();
    let given = OrthoVolume::from_height(10.0, 0.0, 1e5);
    let camera = app.start((Camera3d::default(), given, TightDepth));
    assert_eq!(near_and_far(&app, camera), [0.0, 1e5]);
    let [_, _, hidden, elsewhere, _, _] =
        [[0.0, -11.0], [1.0, -29.0], [0.0, -500.0], [0.0, -600.0], [50.0, -700.0], [0.0, 9.0]]
            .map(|[x, z]| app.cube(2.0, vec3(x, 0.0, z)));
    app.world_mut().entity_mut(hidden).insert(Visibility::Hidden);
    app.set(elsewhere, RenderLayers::layer(1));
    assert_abs_diff_eq!(near_and_far(&app, camera)[..], [9.8, 30.2][..], epsilon = 1e-6);
    assert_eq!(*app.read::<OrthoVolume>(camera), given);

    let anywhere = app.cube(1.0, Vec3::ZERO);
    app.set(anywhere, NoFrustumCulling);
    assert_eq!(near_and_far(&app, camera), [0.0, 1e5]);
}

/// The oracle casts a ray through each pixel of a small picture, its border included.
#[test]
fn under_every_camera_the_planes_hold_a_wide_ground_and_random_boxes_closely() {
    use common::version::{Aabb3d, RayCast3d};
    let (mut app, mut random) = (engine_app(), fastrand::Rng::with_seed(3));
    let mut boxes = vec![(vec3(0.0, -0.5, 0.0), vec3(1e4, 1.0, 1e4))];
    let mut any = || Vec3::from([(); 3].map(|()| random.f32()));
    boxes.extend((0..8).map(|_| (12.0 * any() - 6.0, 1.0 + 3.0 * any())));
    for (at, size) in &boxes {
        let cube = app.cube(1.0, Vec3::ZERO);
        app.set(cube, Transform::from_translation(*at).with_scale(*size));
    }
    for specimen in perspective().into_iter().chain(parallel()) {
        let [given, tight] = [(); 2].map(|()| specimen.spawn(app.world_mut(), target(40, 30)));
        app.set(tight, TightDepth);
        let (pipeline, [least, most]) = (app.pipeline(given), near_and_far(&app, given));
        assert_abs_diff_eq!(
            app.projected(tight, Vec3::X).xy(),
            app.projected(given, Vec3::X).xy(),
            epsilon = 1e-2
        );
        let rays = (0..41 * 31).filter_map(|index| {
            pipeline.ray_through_pixel(dvec2((index % 41).into(), (index / 41).into()) - 0.5)
        });
        let hits = rays.flat_map(|ray| {
            let cast = RayCast3d::from_ray(ray, 1e4);
            let hit = move |(at, size): &(Vec3, Vec3)| {
                cast.aabb_intersection_at(&Aabb3d::new(*at, *size / 2.0))
            };
            boxes.iter().filter_map(hit).map(move |length| ray.get_point(length))
        });
        let distances = hits
            .map(|hit| -pipeline.trace(hit.as_dvec3()).in_view.z)
            .filter(|distance| *distance <= most);
        let (nearest, farthest) = distances
            .fold((most, least), |span, distance| (span.0.min(distance), span.1.max(distance)));
        let [near, far] = near_and_far(&app, tight);
        let what = format!("{}: {near} to {far} for {nearest} to {farthest}", specimen.name);
        assert!(near <= nearest + 1e-3 && far >= farthest - 1e-3, "{what}");
        // The rays miss the boxes' corners and their backs.
        assert!(near > nearest - 1.5 && far < 1.4 * farthest + 4.0, "{what}");
        [given, tight].into_iter().for_each(|camera| _ = app.world_mut().despawn(camera));
    }
}
