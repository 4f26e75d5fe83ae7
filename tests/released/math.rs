use super::*;

pub fn signatures() {
    {
        let _ = |value: ClipPlane| match value {
            ClipPlane::Near => {}
            ClipPlane::Far => {}
            ClipPlane::Left => {}
            ClipPlane::Right => {}
            ClipPlane::Bottom => {}
            ClipPlane::Top => {}
        };
        implements!(ClipPlane: Copy, Debug, Display, Eq, Hash, PartialEq, Send, Sync);
    }
    {
        let _ = |value: Convention| match value {
            Convention::Lecture => {}
            Convention::Bevy => {}
            Convention::OpenGl => {}
            Convention::Direct3d => {}
            _ => {}
        };
        let _: &'static [Convention] = Convention::ALL;
        let _: fn(Convention) -> [f64; 2] = Convention::depth_range;
        const fn depth_range(a0: Convention) {
            _ = Convention::depth_range(a0);
        }
        let _: fn(Convention, ProjectionKind) -> DMat4 = Convention::clip_from_canonical;
        implements!(Convention: Copy, Debug, Default, Display, Eq, Hash, PartialEq, Send, Sync);
    }
    {
        let _ = |value: DepthFormat| match value {
            DepthFormat::Unorm16 => {}
            DepthFormat::Unorm24 => {}
            DepthFormat::Float32 => {}
            _ => {}
        };
        implements!(DepthFormat: Copy, Debug, Eq, Hash, PartialEq, Send, Sync);
    }
    {
        let _ = |value: Fit| match value {
            Fit::Stretch => {}
            Fit::KeepHeight => {}
            Fit::KeepWidth => {}
            Fit::Contain => {}
            Fit::Cover => {}
            _ => {}
        };
        implements!(Fit: Copy, Debug, Default, Eq, FromReflect, Hash, PartialEq, Reflect, TypePath);
    }
    {
        let _: fn(DVec2, DVec2, DVec2) -> Result<Frame2, ViewingError> = Frame2::new;
        let _: fn(&'static Frame2) -> DMat3 = Frame2::world_from_frame;
        let _: fn(&'static Frame2) -> DMat3 = Frame2::frame_from_world;
        implements!(Frame2: AbsDiffEq, Copy, Debug, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _: fn(DMat3, DVec3) -> Result<Frame3, ViewingError> = Frame3::from_extrinsics;
        let _: fn(&'static Frame3) -> (DMat3, DVec3) = Frame3::extrinsics;
        let _: fn(DVec3, DVec3, DVec3, DVec3) -> Result<Frame3, ViewingError> = Frame3::new;
        let _: fn(DVec3, DVec3) -> Result<Frame3, ViewingError> = Frame3::from_w;
        let _: fn(DVec3, DVec3, DVec3) -> Result<Frame3, ViewingError> = Frame3::from_gaze;
        let _: fn(DVec3, DVec3, DVec3) -> Result<Frame3, ViewingError> = Frame3::look_at;
        let _: fn(&'static Frame3) -> DVec3 = Frame3::origin;
        let _: fn(&'static Frame3) -> DVec3 = Frame3::u;
        let _: fn(&'static Frame3) -> DVec3 = Frame3::v;
        let _: fn(&'static Frame3) -> DVec3 = Frame3::w;
        let _: fn(&'static Frame3) -> DMat4 = Frame3::world_from_frame;
        let _: fn(&'static Frame3) -> DMat4 = Frame3::frame_from_world;
        let _: fn(&'static Frame3) -> DMat4 = Frame3::rotation_factor;
        let _: fn(&'static Frame3) -> DMat4 = Frame3::translation_factor;
        implements!(Frame3: AbsDiffEq, Copy, Debug, Default, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _: fn(f32, f32, f32, f32, UVec2) -> Intrinsics = Intrinsics::opencv;
        let _: fn(f32, f32, f32, f32, UVec2) -> Intrinsics = Intrinsics::colmap;
        let _: fn(&'static Intrinsics) -> [f32; 4] = Intrinsics::to_opencv;
        let _: fn(&'static Intrinsics) -> [f32; 4] = Intrinsics::to_colmap;
        let _: fn(&'static Intrinsics) -> UVec2 = Intrinsics::size;
        let _: fn(&'static Intrinsics, f64) -> Result<ViewWindow, ViewingError> =
            Intrinsics::window;
        implements!(Intrinsics: AbsDiffEq, Copy, Debug, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _: fn(&'static Pipeline, &'static [Vec3], &'static mut [Vec3]) =
            Pipeline::project_points;
        let _: fn(&'static Pipeline) -> Option<Intrinsics> = Pipeline::intrinsics;
        let _: fn(&'static Pipeline, f64, Convention) -> f64 = Pipeline::depth_from_distance;
        let _: fn(&'static Pipeline, f64, Convention) -> f64 = Pipeline::distance_from_depth;
        let _: fn(&'static Pipeline, f64, Convention, DepthFormat) -> f64 =
            Pipeline::depth_resolution;
        let _: fn(&'static Pipeline, DVec3) -> Option<DVec2> = Pipeline::vanishing_point;
        let _: fn(&'static Pipeline) -> usize = Pipeline::vanishing_axes;
        let _: fn(&'static Pipeline, DVec3) -> Option<[DVec2; 2]> = Pipeline::horizon;
        let _: fn(Frame3, ViewVolume, PixelGrid) -> Pipeline = Pipeline::new;
        let _: fn(&'static Pipeline) -> Frame3 = Pipeline::frame;
        let _: fn(&'static Pipeline) -> Option<ViewVolume> = Pipeline::volume;
        let _: fn(&'static Pipeline) -> PixelGrid = Pipeline::grid;
        let _: fn(&'static Pipeline) -> ProjectionKind = Pipeline::kind;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::view_from_world;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::world_from_view;
        let _: fn(&'static Pipeline, DMat4) -> DMat4 = Pipeline::view_from_model;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::box_from_view;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::canonical_from_box;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::canonical_from_view;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::view_from_canonical;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::slanted_from_canonical;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::pixel_from_canonical;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::pixel_from_world;
        let _: fn(&'static Pipeline) -> DMat4 = Pipeline::world_from_pixel;
        let _: fn(&'static Pipeline) -> Mat4 = Pipeline::clip_from_view;
        let _: fn(&'static Pipeline, Convention) -> DMat4 = Pipeline::clip_from_view_in;
        let _: fn(&'static Pipeline, DVec3) -> Trace = Pipeline::trace;
        let _: fn(&'static Pipeline, DVec2, f64) -> Option<DVec3> = Pipeline::point_at_pixel;
        let _: fn(&'static Pipeline, DVec2) -> Option<Ray3d> = Pipeline::ray_through_pixel;
        implements!(Pipeline: AbsDiffEq, Copy, Debug, Default, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _: fn(UVec2) -> Result<PixelGrid, ViewingError> = PixelGrid::new;
        let _: fn(PixelGrid, UVec2, f64) -> Result<PixelGrid, ViewingError> = PixelGrid::placed;
        let _: fn(&'static PixelGrid) -> UVec2 = PixelGrid::size;
        let _: fn(&'static PixelGrid) -> f64 = PixelGrid::aspect;
        let _: fn(&'static PixelGrid) -> f64 = PixelGrid::scale_factor;
        let _: fn(&'static PixelGrid) -> Windowing3 = PixelGrid::windowing;
        let _: fn(&'static PixelGrid, DVec2) -> Vec2 = PixelGrid::viewport_from_pixel;
        let _: fn(&'static PixelGrid, Vec2) -> DVec2 = PixelGrid::pixel_from_viewport;
        implements!(PixelGrid: Copy, Debug, Default, PartialEq, Send, Sync);
    }
    {
        let _ = |value: ProjectionKind| match value {
            ProjectionKind::Perspective => {}
            ProjectionKind::Parallel => {}
        };
        implements!(ProjectionKind: Copy, Debug, Eq, Hash, PartialEq, Send, Sync);
    }
    {
        let _ = |value: Subject| match value {
            Subject::Sphere { center, radius } => is::<(Vec3, f32)>((center, radius)),
            Subject::Box { min, max } => is::<(Vec3, Vec3)>((min, max)),
            _ => {}
        };
        implements!(Subject: Copy, Debug, PartialEq, Send, Sync);
    }
    {
        let _: fn(f64, f64, f64) -> Result<ThinLens, ViewingError> = ThinLens::new;
        let _: fn(&'static ThinLens, f64) -> f64 = ThinLens::image_distance;
        let _: fn(&'static ThinLens, f64) -> f64 = ThinLens::blur_diameter;
        implements!(ThinLens: AbsDiffEq, Copy, Debug, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _: fn(Trace) -> (DVec4, DVec4, DVec4, DVec4, DVec4, DVec3, Verdict) =
            |Trace {
                 in_world, in_view, in_box, in_canonical, in_pixels, divided, verdict, ..
             }| (in_world, in_view, in_box, in_canonical, in_pixels, divided, verdict);
        implements!(Trace: Copy, Debug, PartialEq, Send, Sync);
    }
    {
        let _ = |value: Verdict| match value {
            Verdict::Visible => {}
            Verdict::BehindEye => {}
            Verdict::Outside(value) => is::<ClipPlane>(value),
            Verdict::NotFinite => {}
            _ => {}
        };
        implements!(Verdict: Copy, Debug, Display, Eq, Hash, PartialEq, Send, Sync);
    }
    {
        let _: fn(ViewLine) -> (DVec3, DVec3) = |ViewLine { point, direction }| (point, direction);
        let _: fn(DVec3, DVec3) -> ViewLine = ViewLine::new;
        const fn new(a0: DVec3, a1: DVec3) {
            _ = ViewLine::new(a0, a1);
        }
        let _: fn(&'static ViewLine, f64) -> DVec3 = ViewLine::image;
        let _: fn(&'static ViewLine, f64, f64) -> Option<DVec2> = ViewLine::image_velocity;
        let _: fn(&'static ViewLine, f64) -> Option<DVec2> = ViewLine::vanishing_point;
        implements!(ViewLine: AbsDiffEq, Copy, Debug, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _: fn(DMat4, Convention) -> Result<ViewVolume, ViewingError> = ViewVolume::from_matrix;
        let _: fn(ViewVolume, DVec4) -> Result<ViewVolume, ViewingError> =
            ViewVolume::with_slanted_near_plane;
        let _: fn(&'static ViewVolume) -> Option<DVec4> = ViewVolume::slanted_near_plane;
        let _: fn(&'static ViewVolume) -> DMat4 = ViewVolume::slanted_from_canonical;
        let _: fn(ViewWindow, f64, f64) -> Result<ViewVolume, ViewingError> = ViewVolume::frustum;
        let _: fn(ViewWindow, f64, f64) -> Result<ViewVolume, ViewingError> =
            ViewVolume::orthographic;
        let _: fn(ViewWindow, f64, f64, DVec3) -> Result<ViewVolume, ViewingError> =
            ViewVolume::oblique;
        let _: fn(ViewVolume, ViewWindow) -> Result<ViewVolume, ViewingError> =
            ViewVolume::with_window;
        let _: fn(ViewVolume, Fit, f64) -> Result<ViewVolume, ViewingError> = ViewVolume::fitted;
        let _: fn(&'static ViewVolume) -> ProjectionKind = ViewVolume::kind;
        let _: fn(&'static ViewVolume) -> ViewWindow = ViewVolume::window;
        let _: fn(&'static ViewVolume) -> f64 = ViewVolume::near;
        let _: fn(&'static ViewVolume) -> f64 = ViewVolume::far;
        let _: fn(&'static ViewVolume) -> DVec3 = ViewVolume::picture_normal;
        let _: fn(&'static ViewVolume) -> DVec2 = ViewVolume::fov;
        let _: fn(&'static ViewVolume) -> bool = ViewVolume::is_mirrored;
        let _: fn(&'static ViewVolume) -> DMat4 = ViewVolume::box_from_view;
        let _: fn(&'static ViewVolume) -> DMat4 = ViewVolume::view_from_box;
        let _: fn(&'static ViewVolume) -> Windowing3 = ViewVolume::windowing;
        let _: fn(&'static ViewVolume) -> DMat4 = ViewVolume::canonical_from_box;
        let _: fn(&'static ViewVolume) -> DMat4 = ViewVolume::canonical_from_view;
        let _: fn(&'static ViewVolume) -> DMat4 = ViewVolume::view_from_canonical;
        let _: fn(&'static ViewVolume, Convention) -> DMat4 = ViewVolume::clip_from_view_in;
        let _: fn(&'static ViewVolume, f64) -> [DVec3; 4] = ViewVolume::corners_at;
        implements!(ViewVolume: AbsDiffEq, Copy, Debug, Default, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _: fn(ViewWindow) -> (f64, f64, f64, f64) =
            |ViewWindow { left, right, bottom, top }| (left, right, bottom, top);
        let _: fn(f64, f64, f64, f64) -> ViewWindow = ViewWindow::new;
        const fn new(a0: f64, a1: f64, a2: f64, a3: f64) {
            _ = ViewWindow::new(a0, a1, a2, a3);
        }
        let _: fn(f64, f64, f64) -> Result<ViewWindow, ViewingError> = ViewWindow::from_fov_y;
        let _: fn(&'static ViewWindow) -> DVec2 = ViewWindow::center;
        let _: fn(&'static ViewWindow) -> DVec2 = ViewWindow::size;
        implements!(ViewWindow: AbsDiffEq, Copy, Debug, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _ = |value: ViewingError| match value {
            ViewingError::NotFinite { input, value, .. } => {
                is::<(&'static str, f64)>((input, value))
            }
            ViewingError::NotPositive { input, value, .. } => {
                is::<(&'static str, f64)>((input, value))
            }
            ViewingError::OutOfRange { input, value, min, max, .. } => {
                is::<(&'static str, f64, f64, f64)>((input, value, min, max))
            }
            ViewingError::FarNotBeyondNear { near, far, .. } => is::<(f64, f64)>((near, far)),
            ViewingError::EmptyWindow { input, value, .. } => {
                is::<(&'static str, f64)>((input, value))
            }
            ViewingError::FieldOfView { radians, .. } => is::<(f64,)>((radians,)),
            ViewingError::EyeOnTarget { eye, .. } => is::<(DVec3,)>((eye,)),
            ViewingError::ZeroDirection { input, .. } => is::<(&'static str,)>((input,)),
            ViewingError::EmptyViewport { size, .. } => is::<(UVec2,)>((size,)),
            ViewingError::DegenerateFrame { determinant, .. } => is::<(f64,)>((determinant,)),
            ViewingError::NotARotation { determinant, deviation, .. } => {
                is::<(f64, f64)>((determinant, deviation))
            }
            ViewingError::EyeBehindScreen { distance, .. } => is::<(f64,)>((distance,)),
            ViewingError::ScreenNotRectangular { degrees, .. } => is::<(f64,)>((degrees,)),
            ViewingError::PlaneFacesEye { amount, .. } => is::<(f64,)>((amount,)),
            ViewingError::NotAViewVolume { row, column, value, .. } => {
                is::<(usize, usize, f64)>((row, column, value))
            }
            ViewingError::TooExtreme { determinant, .. } => is::<(f64,)>((determinant,)),
            _ => {}
        };
        let _: fn(&'static ViewingError) -> &'static str = ViewingError::input;
        implements!(ViewingError: Copy, Debug, Display, Error, PartialEq, Send, Sync);
    }
    {
        let _: fn([DVec2; 2], [DVec2; 2]) -> Result<Windowing2, ViewingError> = Windowing2::new;
        let _: fn(&'static Windowing2) -> DMat3 = Windowing2::move_to_origin;
        let _: fn(&'static Windowing2) -> DMat3 = Windowing2::scale;
        let _: fn(&'static Windowing2) -> DMat3 = Windowing2::move_to_target;
        let _: fn(&'static Windowing2) -> DMat3 = Windowing2::target_from_source;
        let _: fn(&'static Windowing2) -> DMat3 = Windowing2::source_from_target;
        implements!(Windowing2: AbsDiffEq, Copy, Debug, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    {
        let _: fn([DVec3; 2], [DVec3; 2]) -> Result<Windowing3, ViewingError> = Windowing3::new;
        let _: fn(&'static Windowing3) -> DMat4 = Windowing3::move_to_origin;
        let _: fn(&'static Windowing3) -> DMat4 = Windowing3::scale;
        let _: fn(&'static Windowing3) -> DMat4 = Windowing3::move_to_target;
        let _: fn(&'static Windowing3) -> DMat4 = Windowing3::target_from_source;
        let _: fn(&'static Windowing3) -> DMat4 = Windowing3::source_from_target;
        implements!(Windowing3: AbsDiffEq, Copy, Debug, PartialEq, RelativeEq, Send, Sync, UlpsEq);
    }
    let _: fn(f64) -> Result<DMat4, ViewingError> = flat_orthographic;
    let _: fn(f64) -> Result<DMat4, ViewingError> = flat_perspective;
    let _: fn(f64, [f64; 2]) -> f64 = fraction_in_space;
    let _: fn([f64; 2], [f64; 2], f64) -> f64 = interpolate_in_perspective;
    let _: fn(f64, f64) -> Result<DMat4, ViewingError> = pseudodepth;
}
