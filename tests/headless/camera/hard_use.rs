use super::*;
use bevy::camera::{SubCameraView, Viewport, primitives::Frustum};
use bevy_viewing::{CalibratedLens, Letterbox, portals::*};
use fastrand::Rng;

/// Half are ordinary, so that cameras are often valid; the rest are any bits or an edge case.
fn number(random: &mut Rng) -> f32 {
    match random.u8(..12) {
        0 | 1 => f32::from_bits(random.u32(..)),
        2 => [
            0.0,
            -0.0,
            f32::NAN,
            f32::INFINITY,
            f32::NEG_INFINITY,
            f32::MAX,
            f32::MIN,
            f32::MIN_POSITIVE,
            1e-45,
        ][random.usize(..9)],
        3 => -10.0 * random.f32(),
        _ => 10.0 * random.f32(),
    }
}

fn edit(world: &mut World, cameras: &mut [Entity], rigs: &[Entity], random: &mut Rng) {
    let [a, b, c, d, e, f] = [(); 6].map(|()| number(random));
    let (first, second) = (vec3(a, b, c), vec3(d, e, f));
    let size = UVec2::from([(); 2].map(|()| [0, 1, 720, 16_384, u32::MAX][random.usize(..5)]));
    let fit = [Fit::Stretch, Fit::KeepHeight, Fit::KeepWidth, Fit::Contain, Fit::Cover]
        [random.usize(..5)];
    let (slot, other) = (random.usize(..cameras.len()), cameras[random.usize(..cameras.len())]);
    if random.u8(..24) == 0 {
        world.despawn(cameras[slot]);
        cameras[slot] = world.spawn((Camera3d::default(), POSE, VGA)).id();
    }
    let mut camera = world.entity_mut(cameras[slot]);
    let (mut pose, frustum) =
        (camera.get().copied().unwrap_or(POSE), camera.get().copied().unwrap_or(SYMMETRIC));
    match random.u8(..28) {
        0 | 1 => {
            camera.insert(LookAtCamera::new(first, second).with_up(vec3(b, number(random), d)))
        }
        2 | 3 => camera.insert(FrustumProjection::new(a, b, c, d, e, f).with_fit(fit)),
        4 => camera
            .insert(FrustumProjection::from_fov_y(a / 4.0, b, c).interpolate(&frustum, d / 10.0)),
        5 => camera.insert(OrthoVolume::new(a, b, c, d, e, f).with_fit(fit)),
        6 => camera.insert(ParallelView::Oblique { angle: d, ratio: e }.camera(first, f, a)),
        7 => {
            camera.insert(PerspectiveView::TwoPoint { yaw: d, pitch: e }.camera(first, f, a / 4.0))
        }
        8 => camera.insert(SlantedNearPlane::new(first, second)),
        9 => camera.insert(ParallelBlend::new(a / 10.0)),
        10 => camera.insert(ScreenWindow::new(
            [Vec3::ZERO, Vec3::X * a, Vec3::Y * b],
            second,
            c,
            number(random),
        )),
        11 => camera.insert((
            LookAtEntity::new(other).with_offset(first),
            BuiltinStandIn,
            LensFocus::new(d / 50.0, e, f),
        )),
        12 => camera.insert((FrameEntity::new(rigs[0]), UnscaledView, bevy_viewing::TightDepth)),
        13 => camera.insert(target(size.x, size.y)),
        14 => camera.insert(Camera {
            viewport: random.bool().then(|| Viewport { physical_size: size, ..default() }),
            sub_camera_view: random.bool().then_some(SubCameraView {
                full_size: size,
                offset: first.xy(),
                size: size.yx(),
            }),
            ..default()
        }),
        15 => camera.insert(ChildOf(rigs[random.usize(..rigs.len())])),
        16 => camera.remove::<(ChildOf, LookAtEntity, ScreenWindow, BuiltinStandIn)>(),
        17 => camera.remove::<(
            SlantedNearPlane,
            ParallelBlend,
            LensFocus,
            UnscaledView,
            bevy_viewing::TightDepth,
        )>(),
        18 => camera.remove::<(FrustumProjection, OrthoVolume, ScreenWindow)>(),
        19 => camera.remove::<LookAtCamera>(),
        20 => {
            pose.orbit(a, b);
            pose.pan(vec2(c, d));
            pose.zoom(e);
            camera.insert(pose.interpolate(&POSE, f))
        }
        21 => camera.insert(
            frustum
                .framing(pose, Subject::Sphere { center: first, radius: d }, e)
                .unwrap_or((pose, frustum)),
        ),
        22 => {
            camera.insert(frustum.dolly_zoom(pose, a / 4.0).unwrap_or((
                LookAtCamera::from_extrinsics(Mat3::from_rotation_x(b), second),
                frustum,
            )))
        }
        23 => {
            let lens = Distortion::opencv(&[a, b, c, d].map(|value| f64::from(value) / 20.0));
            camera.insert(CalibratedLens(lens.unwrap_or(Distortion::fisheye([e.into(); 4]))))
        }
        24 => camera.insert(if random.bool() { Letterbox::new(a) } else { default() }),
        25 => camera.remove::<(CalibratedLens, Letterbox)>(),
        26 => {
            let matrix = Mat4::from_cols_array(&[
                a, 0.0, b, 0.0, 0.0, c, 0.0, 0.0, d, 0.0, e, -1.0, 0.0, 0.0, f, 0.0,
            ]);
            if let Some(reading) = MatrixReading::all(matrix.as_dmat4()).pop() {
                camera.reborrow_scope(reading.at(pose));
            }
            camera.remove::<CalibratedLens>()
        }
        _ => camera.insert(VGA),
    };
}

fn edit_surface(world: &mut World, surfaces: &mut [Entity], exits: &[Entity], random: &mut Rng) {
    let [a, b, c] = [(); 3].map(|()| number(random));
    let (vector, slot) = (vec3(a, b, c), random.usize(..surfaces.len()));
    let mesh = match random.u8(..8) {
        0 => Mesh::from(Cuboid::default()),
        1 => Triangle3d::new(vector, Vec3::X, Vec3::Z).into(),
        _ => Plane3d::new(Vec3::Y, Vec2::splat(4.0)).into(),
    };
    // One asset for each, so that none has to be freed.
    let handle = Handle::<Mesh>::from(bevy::asset::uuid::Uuid::from_u128(1 + slot as u128));
    if world.get_entity(surfaces[slot]).is_err() {
        world.get_resource_or_init::<Assets<Mesh>>().insert(&handle, mesh).unwrap();
        surfaces[slot] = world.spawn((Mesh3d(handle), Mirror::default())).id();
    }
    let mut surface = world.entity_mut(surfaces[slot]);
    let place = surface.get::<Transform>().copied().unwrap_or_default();
    match random.u8(..8) {
        0 => {
            _ = surface.insert(
                Mirror::default().with_strength(a / 5.0).with_tint(LinearRgba::rgb(a, b, c)),
            )
        }
        1 => _ = surface.insert(Portal::to(exits[random.usize(..exits.len())])),
        2 => _ = surface.remove::<Portal>(),
        3 => _ = surface.insert(place.with_translation(vector / 2.0)),
        4 => _ = surface.insert(place.with_scale(vector)),
        5 => {
            _ = surface
                .insert(Transform::default().looking_to(vector.normalize_or(Vec3::X), Vec3::Y))
        }
        6 => surface.despawn(),
        _ => world.insert_resource(PortalLimits::new(random.usize(..4), random.usize(..6))),
    }
}

/// The same seed makes the same edits each time.
fn soak(app: &mut App, frames: usize) {
    let mut random = Rng::with_seed(7);
    let bounds = bevy::camera::primitives::Aabb::from_min_max(Vec3::ZERO, Vec3::ONE);
    let rigs = [Transform::from_xyz(1.0, 2.0, 3.0), Transform::from_scale(vec3(-0.5, 0.25, 1.0))]
        .map(|rig| app.start((rig, bounds, InheritedVisibility::VISIBLE)));
    let mut cameras = [(); 6].map(|()| app.start((Camera3d::default(), POSE, VGA)));
    let (mut surfaces, mut valid, mut helped) = ([Entity::PLACEHOLDER; 3], 0, 0);
    let mut helpers = app.world_mut().query_filtered::<Entity, With<HelperCamera>>();
    for frame in 0..frames {
        edit(app.world_mut(), &mut cameras, &rigs, &mut random);
        if frame % 3 == 0 {
            edit_surface(
                app.world_mut(),
                &mut surfaces,
                &[cameras[0], rigs[0], rigs[1]],
                &mut random,
            );
        }
        app.update();
        let helpers: Vec<_> = helpers.iter(app.world()).collect();
        assert!(helpers.len() <= app.world().resource::<PortalLimits>().cameras, "frame {frame}");
        helped += usize::from(!helpers.is_empty());
        for camera in cameras.into_iter().chain(helpers) {
            let (matrix, pipeline) =
                (app.read::<Camera>(camera).clip_from_view(), app.pipeline(camera));
            assert!(matrix.is_finite() && matrix.inverse().is_finite(), "frame {frame}: {matrix}");
            assert!(app.read::<Transform>(camera).is_finite(), "frame {frame}");
            assert!(app.read::<GlobalTransform>(camera).affine().is_finite(), "frame {frame}");
            assert!(pipeline.pixel_from_world().is_finite(), "frame {frame}: {pipeline:?}");
            if let Projection::Custom(projection) = app.read(camera) {
                assert!(projection.get_clip_from_view().is_finite());
                assert!(
                    app.read::<Frustum>(camera)
                        .half_spaces
                        .iter()
                        .all(|plane| plane.normal_d().is_finite()),
                    "frame {frame}"
                );
            }
            valid += usize::from(app.world().get::<InvalidCamera>(camera).is_none());
        }
        if frame % 50 == 0 {
            // A pending framing may still move a camera, which is an edit.
            app.frames(2);
            assert_eq!(warnings(|| app.update()), [""; 0], "frame {frame}");
        }
    }
    assert!(valid > frames, "too few cameras were valid for the run to mean much");
    assert!(helped > frames / 10, "only {helped} frames had a mirror or a portal in view");
    cameras
        .into_iter()
        .chain(rigs)
        .chain(surfaces)
        .for_each(|entity| _ = app.world_mut().try_despawn(entity));
    app.insert_resource(PortalLimits::default());
}

fn app_to_soak() -> App {
    let mut app = minimal_app();
    app.add_plugins(PortalsPlugin);
    on_this_thread(app)
}

#[test]
fn random_edits_leave_every_matrix_finite() {
    soak(&mut app_to_soak(), 3_000);
}

/// Bevy keeps a table for each new combination of components, so growth is measured on a replay,
/// which makes no new ones.
#[test]
#[ignore = "reads the process's memory on Linux, so it must run alone; SOAK_FRAMES sets its length"]
fn soak_keeps_no_memory() {
    let resident_kib = || -> i64 {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let line = status.lines().find(|line| line.starts_with("RssAnon")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse().unwrap()
    };
    let frames = std::env::var("SOAK_FRAMES").map_or(10_000, |frames| frames.parse().unwrap());
    let mut app = app_to_soak();
    let [first, second] = [(); 2].map(|()| {
        soak(&mut app, frames);
        resident_kib()
    });
    println!("resident after {frames} frames: {first} KiB; after as many again: {second} KiB");
    assert!(second - first < 256);
}

#[test]
fn culling_planes_stay_finite_at_the_end_of_f32() {
    let (mut app, mut random) = (minimal_app(), Rng::with_seed(1));
    let camera = app.start((OrthoVolume::new(-1.0, 1.0, -1.0, 1.0, 0.0, f32::MAX / 8.0), VGA));
    for _ in 0..100 {
        let rotation = Quat::from_euler(EulerRot::XYZ, random.f32(), random.f32(), random.f32());
        app.set(
            camera,
            Transform::from_translation(rotation * Vec3::X * 0.9999999 * f32::MAX)
                .with_rotation(rotation),
        );
        assert!(
            app.read::<Frustum>(camera)
                .half_spaces
                .iter()
                .all(|plane| plane.normal_d().is_finite())
        );
    }
}

#[test]
fn results_hold_at_the_ends_of_the_stated_range() {
    let mut app = minimal_app();
    for eye in [Vec3::ZERO, vec3(60_000.0, 0.0, 80_000.0)] {
        for degrees in [0.01_f64, 60.0, 179.0] {
            for far in [0.02, 1e7] {
                let frustum = FrustumProjection::from_fov_y(degrees.to_radians() as f32, 0.01, far);
                let camera = app.start((
                    LookAtCamera::from_gaze(eye, Vec3::NEG_Z * 64.0, Vec3::Y),
                    frustum,
                    VGA,
                ));
                assert_eq!(app.world().get::<InvalidCamera>(camera), None);
                let (pipeline, slope) = (app.pipeline(camera), (degrees.to_radians() / 2.0).tan());

                let matrix = pipeline.clip_from_view().as_dmat4();
                assert_relative_eq!(
                    matrix.w_axis.z / matrix.z_axis.z,
                    f64::from(far),
                    max_relative = 1e-6
                );
                assert_relative_eq!(
                    matrix.w_axis.z / (1.0 + matrix.z_axis.z),
                    0.01,
                    max_relative = 1e-6
                );
                // Halfway from the middle to the top. At a power of two, f32 holds the point.
                let point = eye.as_dvec3() + dvec3(0.0, slope / 2.0, -1.0) / 64.0;
                let trace = pipeline.trace(point);
                assert_eq!(trace.verdict, Verdict::Visible);
                assert_abs_diff_eq!(trace.divided.truncate(), dvec2(319.5, 359.5), epsilon = 0.01);
                assert_abs_diff_eq!(
                    app.projected(camera, point.as_vec3()).xy(),
                    vec2(320.0, 120.0),
                    epsilon = 0.01
                );
                assert_abs_diff_eq!(
                    pipeline.point_at_pixel(trace.divided.truncate(), trace.divided.z).unwrap(),
                    point,
                    epsilon = 1e-6
                );
            }
        }
    }
}
