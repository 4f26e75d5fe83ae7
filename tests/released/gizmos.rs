use super::*;

pub fn signatures() {
    {
        let _ = ViewingGizmoGroup;
        implements!(ViewingGizmoGroup: Copy, Debug, Default, FromReflect, GizmoConfigGroup, Reflect, TypePath);
    }
    {
        let _: fn(ViewingGizmos) -> (bool, bool, bool, bool, Option<Vec3>, f32) =
            |ViewingGizmos { volume, pose, axes, vanishing_points, traced_point, size, .. }| {
                (volume, pose, axes, vanishing_points, traced_point, size)
            };
        let _: fn(ViewingGizmos, bool) -> ViewingGizmos = ViewingGizmos::with_volume;
        const fn with_volume(a0: ViewingGizmos, a1: bool) {
            _ = ViewingGizmos::with_volume(a0, a1);
        }
        let _: fn(ViewingGizmos, bool) -> ViewingGizmos = ViewingGizmos::with_pose;
        const fn with_pose(a0: ViewingGizmos, a1: bool) {
            _ = ViewingGizmos::with_pose(a0, a1);
        }
        let _: fn(ViewingGizmos, bool) -> ViewingGizmos = ViewingGizmos::with_axes;
        const fn with_axes(a0: ViewingGizmos, a1: bool) {
            _ = ViewingGizmos::with_axes(a0, a1);
        }
        let _: fn(ViewingGizmos, bool) -> ViewingGizmos = ViewingGizmos::with_vanishing_points;
        const fn with_vanishing_points(a0: ViewingGizmos, a1: bool) {
            _ = ViewingGizmos::with_vanishing_points(a0, a1);
        }
        let _: fn(ViewingGizmos, f32) -> ViewingGizmos = ViewingGizmos::with_size;
        const fn with_size(a0: ViewingGizmos, a1: f32) {
            _ = ViewingGizmos::with_size(a0, a1);
        }
        implements!(ViewingGizmos: Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, TypePath);
    }
    {
        let _ = ViewingGizmosPlugin;
        implements!(ViewingGizmosPlugin: Copy, Debug, Default, Plugin);
    }
    let _: [Srgba; 3] = palette::AXES;
    let _: Srgba = palette::CAMERA;
    let _: Srgba = palette::MODEL;
    let _: Srgba = palette::NEUTRAL;
    let _: Srgba = palette::NORMALIZATION;
    let _: Srgba = palette::PROJECTION;
    let _: Srgba = palette::TRACE;
    let _: Srgba = palette::VIEWPORT;
}
