use super::*;

pub fn signatures() {
    {
        let _ = |value: Factor| match value {
            Factor::WorldFromModel => {}
            Factor::ViewFromWorld => {}
            Factor::BoxFromView => {}
            Factor::CanonicalFromBox => {}
            Factor::PixelFromCanonical => {}
            _ => {}
        };
        implements!(Factor: Copy, Debug, Default, Eq, Hash, PartialEq, Send, Sync);
    }
    {
        let _ = InspectorSystems;
        implements!(InspectorSystems: Copy, Debug, Eq, Hash, PartialEq, SystemSet);
    }
    {
        let _ = |value: InspectorTab| match value {
            InspectorTab::Pipeline => {}
            InspectorTab::AllMatrices => {}
            InspectorTab::Gpu => {}
            InspectorTab::Trace => {}
            InspectorTab::Why => {}
            InspectorTab::Depth => {}
            InspectorTab::Export => {}
            _ => {}
        };
        implements!(InspectorTab: Copy, Debug, Default, Eq, Hash, PartialEq, Send, Sync);
    }
    {
        let _: fn(
            ViewingInspector,
        ) -> (
            bool,
            Option<KeyCode>,
            Option<Entity>,
            InspectorTab,
            Factor,
            Convention,
            Option<Entity>,
            Vec3,
        ) = |ViewingInspector {
                 visible,
                 toggle_key,
                 camera,
                 tab,
                 factor,
                 convention,
                 entity,
                 point,
                 ..
             }| (visible, toggle_key, camera, tab, factor, convention, entity, point);
        let _: fn(&'static ViewingInspector) -> bool = ViewingInspector::has_pointer;
        let _: fn(&'static ViewingInspector) -> Option<Rect> = ViewingInspector::covered_area;
        implements!(ViewingInspector: Clone, Component, Debug, Default, Resource);
    }
    {
        let _: fn(ViewingInspectorPlugin) -> ViewingInspectorPlugin =
            ViewingInspectorPlugin::hidden;
        let _: fn(ViewingInspectorPlugin, Option<KeyCode>) -> ViewingInspectorPlugin =
            ViewingInspectorPlugin::with_toggle_key;
        implements!(ViewingInspectorPlugin: Clone, Debug, Default, Plugin);
    }
}
