mod root {
    use bevy_viewing::{
        BuiltinStandIn, Capture, FrameEntity, FrustumProjection, InvalidCamera, LensFocus,
        LookAtCamera, LookAtEntity, OrthoVolume, ParallelBlend, ParallelView, PerspectiveView,
        ScreenWindow, Sight, SightCheck, SlantedNearPlane, StereoPair, UnscaledView,
        ViewingGltfPlugin, ViewingPipeline, ViewingPlugin, ViewingSystems, WireframeCapture,
    };
}
mod gizmos {
    use bevy_viewing::gizmos::{ViewingGizmoGroup, ViewingGizmos, ViewingGizmosPlugin};
}
mod palette {
    use bevy_viewing::gizmos::palette::{
        AXES, CAMERA, MODEL, NEUTRAL, NORMALIZATION, PROJECTION, TRACE, VIEWPORT,
    };
}
mod inspector {
    use bevy_viewing::inspector::{
        Factor, InspectorSystems, InspectorTab, ViewingInspector, ViewingInspectorPlugin, bevy_egui,
    };
}
mod math {
    use bevy_viewing::math::{
        ClipPlane, Convention, DepthFormat, Fit, Frame2, Frame3, Intrinsics, Pipeline, PixelGrid,
        ProjectionKind, Subject, ThinLens, Trace, Verdict, ViewLine, ViewVolume, ViewWindow,
        ViewingError, Windowing2, Windowing3, flat_orthographic, flat_perspective,
        fraction_in_space, interpolate_in_perspective, pseudodepth,
    };
}
mod prelude {
    use bevy_viewing::prelude::{
        BuiltinStandIn, Convention, Fit, FrameEntity, FrustumProjection, Intrinsics, InvalidCamera,
        LensFocus, LookAtCamera, LookAtEntity, OrthoVolume, ParallelBlend, ParallelView,
        PerspectiveView, ScreenWindow, Sight, SightCheck, SlantedNearPlane, StereoPair, Subject,
        UnscaledView, Verdict, ViewingError, ViewingGizmos, ViewingGizmosPlugin, ViewingGltfPlugin,
        ViewingInspector, ViewingInspectorPlugin, ViewingPipeline, ViewingPlugin, ViewingSystems,
        WireframeCapture,
    };
}
mod wireframe {
    use bevy_viewing::wireframe::{
        Drawing, Line, WireMesh, WireMeshError, Wireframe, WireframeMode,
    };
}
