use super::*;

pub fn signatures() {
    {
        let _ = BuiltinStandIn;
        implements!(BuiltinStandIn: Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _: fn(Capture) -> (Drawing, Vec<(Entity, WireMeshError)>) =
            |Capture { drawing, skipped, .. }| (drawing, skipped);
        implements!(Capture: Clone, Debug, Send, Sync);
    }
    {
        let _: fn(FrameEntity) -> (Entity, bool) =
            |FrameEntity { entity, tight_depth, .. }| (entity, tight_depth);
        let _: fn(Entity) -> FrameEntity = FrameEntity::new;
        const fn new(a0: Entity) {
            _ = FrameEntity::new(a0);
        }
        let _: fn(FrameEntity, bool) -> FrameEntity = FrameEntity::with_tight_depth;
        const fn with_tight_depth(a0: FrameEntity, a1: bool) {
            _ = FrameEntity::with_tight_depth(a0, a1);
        }
        implements!(FrameEntity: Component, Copy, Debug, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _: fn(FrustumProjection) -> (f32, f32, f32, f32, f32, f32, Fit) =
            |FrustumProjection { left, right, bottom, top, near, far, fit, .. }| {
                (left, right, bottom, top, near, far, fit)
            };
        let _: fn(f32, f32, f32, f32, f32, f32) -> FrustumProjection = FrustumProjection::new;
        const fn new(a0: f32, a1: f32, a2: f32, a3: f32, a4: f32, a5: f32) {
            _ = FrustumProjection::new(a0, a1, a2, a3, a4, a5);
        }
        let _: fn(f32, f32, f32) -> FrustumProjection = FrustumProjection::from_fov_y;
        let _: fn(f32, f32, f32) -> FrustumProjection = FrustumProjection::from_fov_x;
        let _: fn(f32, Vec2, f32, f32) -> FrustumProjection = FrustumProjection::from_lens;
        let _: fn(Intrinsics, f32, f32) -> FrustumProjection = FrustumProjection::from_intrinsics;
        let _: fn(Mat4, Convention) -> Result<FrustumProjection, ViewingError> =
            FrustumProjection::from_matrix;
        let _: fn(FrustumProjection, Fit) -> FrustumProjection = FrustumProjection::with_fit;
        const fn with_fit(a0: FrustumProjection, a1: Fit) {
            _ = FrustumProjection::with_fit(a0, a1);
        }
        let _: fn(FrustumProjection, f32, f32) -> FrustumProjection =
            FrustumProjection::with_depth_range;
        let _: fn(FrustumProjection, Vec2) -> FrustumProjection = FrustumProjection::with_shift;
        let _: fn(&'static FrustumProjection) -> Result<ViewVolume, ViewingError> =
            FrustumProjection::volume;
        let _: fn(
            &'static FrustumProjection,
            &'static FrustumProjection,
            f32,
        ) -> FrustumProjection = FrustumProjection::interpolate;
        let _: fn(
            FrustumProjection,
            LookAtCamera,
            Subject,
            f32,
        ) -> Result<(LookAtCamera, FrustumProjection), ViewingError> = FrustumProjection::framing;
        let _: fn(
            FrustumProjection,
            LookAtCamera,
            f32,
        ) -> Result<(LookAtCamera, FrustumProjection), ViewingError> =
            FrustumProjection::dolly_zoom;
        let _: fn(
            FrustumProjection,
            LookAtCamera,
        ) -> Result<(LookAtCamera, FrustumProjection), ViewingError> =
            FrustumProjection::upright_verticals;
        implements!(FrustumProjection: AbsDiffEq, Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, RelativeEq, TypePath, UlpsEq);
    }
    {
        let _: fn(&'static InvalidCamera) -> &'static [ViewingError] = InvalidCamera::errors;
        implements!(InvalidCamera: Clone, Component, Debug, PartialEq);
    }
    {
        let _: fn(LensFocus) -> (f32, f32, f32) =
            |LensFocus { focal_length, f_number, focus_distance, .. }| {
                (focal_length, f_number, focus_distance)
            };
        let _: fn(f32, f32, f32) -> LensFocus = LensFocus::new;
        const fn new(a0: f32, a1: f32, a2: f32) {
            _ = LensFocus::new(a0, a1, a2);
        }
        let _: fn(&'static LensFocus) -> Result<ThinLens, ViewingError> = LensFocus::lens;
        implements!(LensFocus: Component, Copy, Debug, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _: fn(LookAtCamera) -> (Vec3, Vec3, Vec3) =
            |LookAtCamera { eye, target, up, .. }| (eye, target, up);
        let _: fn(Vec3, Vec3) -> LookAtCamera = LookAtCamera::new;
        const fn new(a0: Vec3, a1: Vec3) {
            _ = LookAtCamera::new(a0, a1);
        }
        let _: fn(LookAtCamera, Vec3) -> LookAtCamera = LookAtCamera::with_up;
        const fn with_up(a0: LookAtCamera, a1: Vec3) {
            _ = LookAtCamera::with_up(a0, a1);
        }
        let _: fn(Vec3, Vec3, Vec3) -> LookAtCamera = LookAtCamera::from_gaze;
        let _: fn(Mat3, Vec3) -> LookAtCamera = LookAtCamera::from_extrinsics;
        let _: fn(&'static LookAtCamera) -> Result<(Mat3, Vec3), ViewingError> =
            LookAtCamera::extrinsics;
        let _: fn(&'static LookAtCamera) -> Result<Frame3, ViewingError> = LookAtCamera::frame;
        let _: fn(&'static LookAtCamera) -> f32 = LookAtCamera::distance;
        let _: fn(&'static mut LookAtCamera, f32, f32) = LookAtCamera::orbit;
        let _: fn(&'static mut LookAtCamera, Vec2) = LookAtCamera::pan;
        let _: fn(&'static mut LookAtCamera, f32) = LookAtCamera::zoom;
        let _: fn(&'static LookAtCamera, &'static LookAtCamera, f32) -> LookAtCamera =
            LookAtCamera::interpolate;
        implements!(LookAtCamera: AbsDiffEq, Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, RelativeEq, TypePath, UlpsEq);
    }
    {
        let _: fn(LookAtEntity) -> (Entity, Vec3) =
            |LookAtEntity { entity, offset, .. }| (entity, offset);
        let _: fn(Entity) -> LookAtEntity = LookAtEntity::new;
        const fn new(a0: Entity) {
            _ = LookAtEntity::new(a0);
        }
        let _: fn(LookAtEntity, Vec3) -> LookAtEntity = LookAtEntity::with_offset;
        const fn with_offset(a0: LookAtEntity, a1: Vec3) {
            _ = LookAtEntity::with_offset(a0, a1);
        }
        implements!(LookAtEntity: Component, Copy, Debug, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _: fn(OrthoVolume) -> (f32, f32, f32, f32, f32, f32, Fit, Vec3) =
            |OrthoVolume { left, right, bottom, top, near, far, fit, picture_normal, .. }| {
                (left, right, bottom, top, near, far, fit, picture_normal)
            };
        let _: fn(&'static OrthoVolume, &'static OrthoVolume, f32) -> OrthoVolume =
            OrthoVolume::interpolate;
        let _: fn(f32, f32, f32, f32, f32, f32) -> OrthoVolume = OrthoVolume::new;
        const fn new(a0: f32, a1: f32, a2: f32, a3: f32, a4: f32, a5: f32) {
            _ = OrthoVolume::new(a0, a1, a2, a3, a4, a5);
        }
        let _: fn(f32, f32, f32) -> OrthoVolume = OrthoVolume::from_height;
        let _: fn(Mat4, Convention) -> Result<OrthoVolume, ViewingError> = OrthoVolume::from_matrix;
        let _: fn(OrthoVolume, Fit) -> OrthoVolume = OrthoVolume::with_fit;
        const fn with_fit(a0: OrthoVolume, a1: Fit) {
            _ = OrthoVolume::with_fit(a0, a1);
        }
        let _: fn(OrthoVolume, f32, f32) -> OrthoVolume = OrthoVolume::with_depth_range;
        const fn with_depth_range(a0: OrthoVolume, a1: f32, a2: f32) {
            _ = OrthoVolume::with_depth_range(a0, a1, a2);
        }
        let _: fn(OrthoVolume, Vec3) -> OrthoVolume = OrthoVolume::with_picture_normal;
        const fn with_picture_normal(a0: OrthoVolume, a1: Vec3) {
            _ = OrthoVolume::with_picture_normal(a0, a1);
        }
        let _: fn(&'static mut OrthoVolume, f32) = OrthoVolume::zoom;
        let _: fn(&'static OrthoVolume) -> Result<ViewVolume, ViewingError> = OrthoVolume::volume;
        let _: fn(
            OrthoVolume,
            LookAtCamera,
            Subject,
            f32,
        ) -> Result<(LookAtCamera, OrthoVolume), ViewingError> = OrthoVolume::framing;
        implements!(OrthoVolume: AbsDiffEq, Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, RelativeEq, TypePath, UlpsEq);
    }
    {
        let _: fn(ParallelBlend) -> (f32,) = |ParallelBlend { amount, .. }| (amount,);
        let _: fn(f32) -> ParallelBlend = ParallelBlend::new;
        const fn new(a0: f32) {
            _ = ParallelBlend::new(a0);
        }
        implements!(ParallelBlend: Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _ = |value: ParallelView| match value {
            ParallelView::Front => {}
            ParallelView::Back => {}
            ParallelView::Left => {}
            ParallelView::Right => {}
            ParallelView::Top => {}
            ParallelView::Bottom => {}
            ParallelView::Isometric => {}
            ParallelView::Dimetric { pitch } => is::<(f32,)>((pitch,)),
            ParallelView::Trimetric { yaw, pitch } => is::<(f32, f32)>((yaw, pitch)),
            ParallelView::Oblique { angle, ratio } => is::<(f32, f32)>((angle, ratio)),
            ParallelView::Cavalier { angle } => is::<(f32,)>((angle,)),
            ParallelView::Cabinet { angle } => is::<(f32,)>((angle,)),
            ParallelView::Military { angle } => is::<(f32,)>((angle,)),
            ParallelView::TopDown => {}
            _ => {}
        };
        let _: fn(ParallelView, Vec3, f32, f32) -> (LookAtCamera, OrthoVolume) =
            ParallelView::camera;
        implements!(ParallelView: Copy, Debug, PartialEq, Send, Sync);
    }
    {
        let _ = |value: PerspectiveView| match value {
            PerspectiveView::OnePoint { yaw, pitch } => is::<(f32, f32)>((yaw, pitch)),
            PerspectiveView::TwoPoint { yaw, pitch } => is::<(f32, f32)>((yaw, pitch)),
            PerspectiveView::ThreePoint { yaw, pitch } => is::<(f32, f32)>((yaw, pitch)),
            _ => {}
        };
        let _: fn(PerspectiveView, Vec3, f32, f32) -> (LookAtCamera, FrustumProjection) =
            PerspectiveView::camera;
        implements!(PerspectiveView: Copy, Debug, PartialEq, Send, Sync);
    }
    {
        let _: fn(ScreenWindow) -> (Vec3, Vec3, Vec3, Vec3, f32, f32) =
            |ScreenWindow { bottom_left, bottom_right, top_left, eye, near, far, .. }| {
                (bottom_left, bottom_right, top_left, eye, near, far)
            };
        let _: fn([Vec3; 3], Vec3, f32, f32) -> ScreenWindow = ScreenWindow::new;
        const fn new(a0: [Vec3; 3], a1: Vec3, a2: f32, a3: f32) {
            _ = ScreenWindow::new(a0, a1, a2, a3);
        }
        let _: fn(
            &'static ScreenWindow,
        ) -> Result<(LookAtCamera, FrustumProjection), ViewingError> = ScreenWindow::camera;
        implements!(ScreenWindow: Component, Copy, Debug, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _ = |value: Sight| match value {
            Sight::InView => {}
            Sight::CameraInactive => {}
            Sight::Hidden { by, .. } => is::<(Entity,)>((by,)),
            Sight::OnOtherLayer { layer, .. } => is::<(Option<usize>,)>((layer,)),
            Sight::NotFinite => {}
            Sight::BehindEye { distance, .. } => is::<(f64,)>((distance,)),
            Sight::Outside { plane, distance, .. } => is::<(ClipPlane, f64)>((plane, distance)),
            Sight::SmallerThanPixel { pixels, .. } => is::<(f64,)>((pixels,)),
            _ => {}
        };
        implements!(Sight: Copy, Debug, Display, PartialEq, Send, Sync);
    }
    {
        let _: fn(&'static SightCheck<'static, 'static>, Entity, Entity) -> Option<Sight> =
            SightCheck::explain;
        implements!(SightCheck: SystemParam);
    }
    {
        let _: fn(SlantedNearPlane) -> (Vec3, Vec3) =
            |SlantedNearPlane { point, normal, .. }| (point, normal);
        let _: fn(Vec3, Vec3) -> SlantedNearPlane = SlantedNearPlane::new;
        const fn new(a0: Vec3, a1: Vec3) {
            _ = SlantedNearPlane::new(a0, a1);
        }
        implements!(SlantedNearPlane: Component, Copy, Debug, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _: fn(StereoPair) -> (f32, f32) =
            |StereoPair { separation, convergence, .. }| (separation, convergence);
        let _: fn(f32, f32) -> StereoPair = StereoPair::new;
        const fn new(a0: f32, a1: f32) {
            _ = StereoPair::new(a0, a1);
        }
        let _: fn(
            &'static StereoPair,
            LookAtCamera,
            FrustumProjection,
        ) -> Result<[(LookAtCamera, FrustumProjection); 2], ViewingError> = StereoPair::eyes;
        implements!(StereoPair: Copy, Debug, PartialEq, Send, Sync);
    }
    {
        let _ = UnscaledView;
        implements!(UnscaledView: Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _ = ViewingGltfPlugin;
        implements!(ViewingGltfPlugin: Copy, Debug, Default, Plugin);
    }
    implements!(ViewingPipeline: Component, Copy, Debug, Default, Deref, FromReflect, PartialEq, Reflect, TypePath);
    {
        let _ = ViewingPlugin;
        implements!(ViewingPlugin: Copy, Debug, Default, Plugin);
    }
    {
        let _ = |value: ViewingSystems| match value {
            ViewingSystems::Pose => {}
            ViewingSystems::Projection => {}
            ViewingSystems::Report => {}
            _ => {}
        };
        implements!(ViewingSystems: Copy, Debug, Eq, Hash, PartialEq, SystemSet);
    }
    {
        let _: fn(
            &'static WireframeCapture<'static, 'static>,
            Entity,
            WireframeMode,
        ) -> Option<Capture> = WireframeCapture::draw;
        implements!(WireframeCapture: SystemParam);
    }
}
