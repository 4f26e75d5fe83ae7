//! A finished drawing, and its export as SVG.

use super::{
    line::Line,
    paper::{Paper, PaperError},
    strokes,
};
use crate::math::{Pipeline, ProjectionKind};
use bevy::math::{DVec2, UVec2, dvec2};
use svg::{
    Document,
    node::element::{Path, Title, path::Data},
};

/// The lines that a camera sees, clipped to its image.
#[doc(alias = "SVG")]
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    size: UVec2,
    lines: Vec<Line>,
    /// The size of a pixel in world units. `None` for a perspective projection.
    pixel_size: Option<DVec2>,
}

/// Line widths and the dash pattern, in the units of the document.
struct LineStyle {
    visible: f32,
    hidden: f32,
    dashes: &'static str,
}

impl Drawing {
    pub(super) fn new(pipeline: &Pipeline, lines: Vec<Line>) -> Self {
        let (size, frame) = (pipeline.grid().size(), pipeline.frame());
        let lines = if pipeline.lens().is_some() { distort_lines(&lines, pipeline) } else { lines };
        let volume = pipeline.volume().filter(|volume| volume.kind() == ProjectionKind::Parallel);
        let scale = dvec2(frame.u().length(), frame.v().length()) / size.as_dvec2();
        Self { size, lines, pixel_size: volume.map(|volume| volume.window().size().abs() * scale) }
    }

    /// Returns the size of the image in physical pixels.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// Returns the lines in no particular order. Edges that lie behind each other may give equal lines.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// Returns the visible and the hidden lines as polylines for a pen plotter, in the pixels of
    /// [`Line`]. Lines are joined end to end and overlaps are removed, so that nothing is drawn twice
    /// and no hidden line lies under a visible one.
    #[doc(alias("polylines", "plotter"))]
    pub fn strokes(&self) -> [Vec<Vec<DVec2>>; 2] {
        let lines = strokes::without_repeats(&self.lines);
        [false, true]
            .map(|hidden| strokes::joined(lines.iter().filter(|line| line.hidden == hidden)))
    }

    /// Returns an SVG document of the image's size, with no background. Its [strokes](Self::strokes)
    /// form two paths, which CSS can style by the classes `visible` and `hidden`. `title` is escaped.
    pub fn to_svg(&self, title: &str) -> String {
        let place = |pixel: DVec2| dvec2(pixel.x + 0.5, f64::from(self.size.y) - 0.5 - pixel.y);
        self.document(title, place, LineStyle { visible: 1.5, hidden: 1.0, dashes: "5 4" })
            .set("width", self.size.x)
            .set("height", self.size.y)
            .set("viewBox", (0, 0, self.size.x, self.size.y))
            .to_string()
    }

    /// Returns an SVG document in millimetres for a sheet of paper. Visible lines are 0.5 mm wide, and
    /// hidden lines 0.25 mm.
    ///
    /// # Errors
    /// Fails if the paper is invalid. If the paper has a scale, it also fails for a perspective
    /// projection, and for a drawing that does not fit.
    pub fn to_svg_on(&self, title: &str, paper: Paper) -> Result<String, PaperError> {
        let [width, height] = paper.size.to_array();
        let style = LineStyle { visible: 0.5, hidden: 0.25, dashes: "3 1.5" };
        let place = paper.layout(&self.lines, self.size, self.pixel_size)?;
        let document = (self.document(title, place, style))
            .set("width", format!("{width}mm"))
            .set("height", format!("{height}mm"))
            .set("viewBox", (0, 0, width, height));
        Ok(document.to_string())
    }

    fn document(&self, title: &str, place: impl Fn(DVec2) -> DVec2, style: LineStyle) -> Document {
        // XML has no way to write the other control characters.
        let is_writable = |c: &char| {
            (!c.is_control() || matches!(c, '\t' | '\n')) && !matches!(c, '\u{fffe}' | '\u{ffff}')
        };
        let place = |pixel: &DVec2| {
            <(f32, f32)>::from(((place(*pixel) * 100.0).round() / 100.0 + 0.0).as_vec2())
        };
        let [visible, hidden] = self.strokes().map(|strokes| {
            let points = strokes.iter().flat_map(|stroke| stroke.iter().map(place).enumerate());
            let data = points.fold(Data::new(), |data, (index, point)| match index {
                0 => data.move_to(point),
                _ => data.line_to(point),
            });
            Path::new().set("d", data)
        });
        let hidden = hidden.set("class", "hidden").set("stroke", "#8a8f98");
        let visible = visible.set("class", "visible").set("stroke", "#111318");
        Document::new()
            .set("fill", "none")
            .set("stroke-linecap", "round")
            .set("stroke-linejoin", "round")
            .add(Title::new(title.chars().filter(is_writable).collect::<String>()))
            .add(hidden.set("stroke-width", style.hidden).set("stroke-dasharray", style.dashes))
            .add(visible.set("stroke-width", style.visible))
    }
}

/// Applies lens distortion in steps of one pixel, so that lines curve and end at the image's border.
fn distort_lines(lines: &[Line], pipeline: &Pipeline) -> Vec<Line> {
    let pieces = lines.iter().flat_map(|line| {
        let count = line.start.distance(line.end).ceil() as u32;
        let point = move |step| {
            pipeline.distort_pixel(line.start.lerp(line.end, f64::from(step) / f64::from(count)))
        };
        let ends = (1..=count)
            .scan(point(0), move |last, step| Some((core::mem::replace(last, point(step)), *last)));
        ends.filter_map(|(start, end)| Some(Line { start: start?, end: end?, ..*line }))
    });
    pieces.collect()
}
