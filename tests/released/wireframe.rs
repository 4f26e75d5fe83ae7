use super::*;

pub fn signatures() {
    {
        let _: fn(&'static Drawing) -> UVec2 = Drawing::size;
        let _: fn(&'static Drawing) -> &'static [Line] = Drawing::lines;
        let _: fn(&'static Drawing, &'static str) -> String = Drawing::to_svg;
        implements!(Drawing: Clone, Debug, PartialEq, Send, Sync);
    }
    {
        let _: fn(Line) -> (DVec2, DVec2, bool) =
            |Line { start, end, hidden, .. }| (start, end, hidden);
        implements!(Line: Copy, Debug, PartialEq, Send, Sync);
    }
    {
        let _: fn(&'static Mesh) -> Result<WireMesh, WireMeshError> = WireMesh::new;
        implements!(WireMesh: Clone, Debug, Send, Sync);
    }
    {
        let _ = |value: WireMeshError| match value {
            WireMeshError::NotOnCpu => {}
            WireMeshError::NoPositions => {}
            WireMeshError::NoEdges => {}
            WireMeshError::IndexOutOfRange { index, vertices, .. } => {
                is::<(usize, usize)>((index, vertices))
            }
            WireMeshError::NotFinite { vertex, position, .. } => {
                is::<(usize, Vec3)>((vertex, position))
            }
            _ => {}
        };
        implements!(WireMeshError: Copy, Debug, Display, Error, PartialEq, Send, Sync);
    }
    {
        let _: fn() -> Wireframe<'static> = Wireframe::new;
        let _: fn(
            &'static mut Wireframe<'static>,
            &'static WireMesh,
            DMat4,
        ) -> &'static mut Wireframe<'static> = Wireframe::add_mesh;
        let _: fn(&'static mut Wireframe<'static>, f32) -> &'static mut Wireframe<'static> =
            Wireframe::set_crease_angle;
        let _: fn(&'static Wireframe<'static>, &'static Pipeline, WireframeMode) -> Drawing =
            Wireframe::draw;
        implements!(Wireframe: Clone, Debug, Default, Send, Sync);
    }
    {
        let _ = |value: WireframeMode| match value {
            WireframeMode::AllEdges => {}
            WireframeMode::BackFacesRemoved => {}
            WireframeMode::HiddenLinesRemoved => {}
            WireframeMode::HiddenLinesDashed => {}
            _ => {}
        };
        implements!(WireframeMode: Copy, Debug, Default, Eq, Hash, PartialEq, Send, Sync);
    }
}
