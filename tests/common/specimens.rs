//! One camera of every kind. Each looks at the ground around the origin.

use bevy::prelude::*;
use bevy_viewing::prelude::*;

pub const POSE: LookAtCamera = LookAtCamera::new(Vec3::new(6.0, 7.5, 8.0), Vec3::ZERO);
pub const SYMMETRIC: FrustumProjection = FrustumProjection::new(-0.4, 0.4, -0.3, 0.3, 1.0, 40.0);
pub const OFF_AXIS: FrustumProjection = FrustumProjection::new(-0.2, 0.6, -0.45, 0.15, 1.0, 40.0);
pub const OFF_CENTRE_BOX: OrthoVolume = OrthoVolume::new(-3.0, 7.0, -4.5, 3.0, 0.0, 30.0);

/// A window wholly to the right of the axis, and the pose from which it shows the origin.
pub const ONE_SIDED: (LookAtCamera, FrustumProjection) = (
    LookAtCamera::new(Vec3::new(-8.0, 7.5, 10.0), Vec3::new(-8.0, 0.0, 0.0)),
    FrustumProjection::new(0.2, 1.0, -0.3, 0.3, 1.0, 40.0),
);

pub struct Specimen {
    pub name: &'static str,
    insert: Box<dyn Fn(&mut EntityWorldMut)>,
}

impl Specimen {
    fn new(name: &'static str, bundle: impl Bundle + Clone) -> Self {
        Self { name, insert: Box::new(move |camera| _ = camera.insert(bundle.clone())) }
    }

    pub fn spawn(&self, world: &mut World, rest: impl Bundle) -> Entity {
        let mut camera = world.spawn((Camera3d::default(), rest));
        (self.insert)(&mut camera);
        camera.id()
    }
}

pub fn perspective() -> Vec<Specimen> {
    let size = UVec2::new(640, 480);
    let (rotation, translation) = POSE.extrinsics().unwrap();
    let calibrated = FrustumProjection::from_intrinsics(
        Intrinsics::opencv(800.0, 760.0, 290.0, 260.0, size),
        1.0,
        40.0,
    );
    let screen = [vec3(-2.0, 2.0, 6.0), vec3(2.0, 2.0, 6.0), vec3(-2.0, 5.0, 6.0)];
    let lens = FrustumProjection::from_lens(45.0, vec2(36.0, 24.0), 1.0, 40.0);
    vec![
        Specimen::new("symmetric", (POSE, SYMMETRIC)),
        Specimen::new("off-axis", (POSE, OFF_AXIS)),
        Specimen::new("one-sided", ONE_SIDED),
        Specimen::new("infinite", (POSE, OFF_AXIS.with_depth_range(1.0, f32::INFINITY))),
        Specimen::new("far twice near", (POSE, SYMMETRIC.with_depth_range(8.0, 16.0))),
        Specimen::new(
            "mirrored",
            (POSE, FrustumProjection::new(0.6, -0.2, -0.45, 0.15, 1.0, 40.0)),
        ),
        Specimen::new(
            "one-point",
            PerspectiveView::OnePoint { yaw: 0.3, pitch: 0.6 }.camera(Vec3::ZERO, 12.0, 0.8),
        ),
        Specimen::new(
            "two-point",
            PerspectiveView::TwoPoint { yaw: 0.7, pitch: 0.6 }.camera(Vec3::ZERO, 12.0, 0.8),
        ),
        Specimen::new("shifted lens", (POSE, lens.with_shift(vec2(0.1, -0.2)))),
        Specimen::new(
            "calibrated",
            (LookAtCamera::from_extrinsics(rotation, translation), calibrated),
        ),
        Specimen::new("screen", ScreenWindow::new(screen, vec3(1.0, 7.0, 12.0), 1.0, 40.0)),
        Specimen::new("right eye", StereoPair::new(1.0, 10.0).eyes(POSE, SYMMETRIC).unwrap()[1]),
        Specimen::new("nearly parallel", (POSE, SYMMETRIC, ParallelBlend::new(0.99))),
    ]
}

pub fn parallel() -> Vec<Specimen> {
    let view = |name, view: ParallelView| Specimen::new(name, view.camera(Vec3::ZERO, 15.0, 8.0));
    vec![
        Specimen::new("off-centre box", (POSE, OFF_CENTRE_BOX)),
        Specimen::new("mirrored box", (POSE, OrthoVolume::new(7.0, -3.0, -4.5, 3.0, 0.0, 30.0))),
        view("top", ParallelView::Top),
        view("isometric", ParallelView::Isometric),
        view("trimetric", ParallelView::Trimetric { yaw: 0.4, pitch: 0.6 }),
        view("cabinet", ParallelView::Cabinet { angle: 1.0 }),
        view("cavalier", ParallelView::Cavalier { angle: 0.785 }),
        view("military", ParallelView::Military { angle: 0.785 }),
        view("top-down", ParallelView::TopDown),
    ]
}

pub fn slanted() -> Specimen {
    Specimen::new(
        "slanted",
        (POSE, OFF_AXIS, SlantedNearPlane::new(vec3(3.0, 0.0, 2.0), vec3(-1.0, -0.6, -0.3))),
    )
}

pub fn all() -> Vec<Specimen> {
    perspective().into_iter().chain(parallel()).chain([slanted()]).collect()
}

/// The frustum and the point of the worked example.
pub const WORKED: FrustumProjection = FrustumProjection::new(-1.0, 1.0, -0.75, 0.75, 2.0, 20.0);
pub const POINT: Vec3 = Vec3::new(1.0, 2.0, 3.0);
