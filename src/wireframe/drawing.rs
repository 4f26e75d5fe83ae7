use super::{Paper, PaperError, strokes};
use crate::math::{Pipeline, ProjectionKind};
use bevy::math::{DVec2, UVec2, dvec2};
use svg::{
    Document,
    node::element::{Path, Title, path::Data},
};

/// A segment in the lecture's [pixels](crate::math::PixelGrid): (0, 0) is the centre of the
/// bottom-left pixel, y up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// One end.
    pub start: DVec2,
    /// The other end.
    pub end: DVec2,
    /// Whether a face is in front of it. Only
    /// [`HiddenLinesDashed`](super::WireframeMode::HiddenLinesDashed) keeps such lines.
    pub hidden: bool,
}

/// The lines that a camera sees, all inside its picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    size: UVec2,
    lines: Vec<Line>,
    /// In world units on the picture plane. A perspective has no such thing.
    pub(super) pixel_size: Option<DVec2>,
}

/// In the units of the document.
struct Pens {
    visible: f32,
    hidden: f32,
    dashes: &'static str,
}

impl Drawing {
    pub(super) fn new(pipeline: &Pipeline, lines: Vec<Line>) -> Self {
        let (size, frame) = (pipeline.grid().size(), pipeline.frame());
        let lines = if pipeline.lens().is_some() { distort_pixel(&lines, pipeline) } else { lines };
        let volume = pipeline.volume().filter(|it| it.kind() == ProjectionKind::Parallel);
        let scale = dvec2(frame.u().length(), frame.v().length()) / size.as_dvec2();
        Self { size, lines, pixel_size: volume.map(|it| it.window().size().abs() * scale) }
    }

    /// The picture's size in physical pixels.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// The lines, in no particular order. Edges that lie behind each other may give the same line.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The visible and the hidden lines as a pen draws them, in the pixels of [`Line`]: joined end to
    /// end, each place once, and no hidden line under a visible one.
    pub fn strokes(&self) -> [Vec<Vec<DVec2>>; 2] {
        let lines = strokes::without_repeats(&self.lines);
        [false, true].map(|hidden| strokes::joined(lines.iter().filter(|it| it.hidden == hidden)))
    }

    /// An SVG document of the picture's size, with no background. It has two paths of
    /// [strokes](Self::strokes) to restyle, of the classes `visible` and `hidden`. `title` is
    /// written as text, whatever it holds.
    pub fn to_svg(&self, title: &str) -> String {
        let place = |pixel: DVec2| dvec2(pixel.x + 0.5, f64::from(self.size.y) - 0.5 - pixel.y);
        self.document(title, place, Pens { visible: 1.5, hidden: 1.0, dashes: "5 4" })
            .set("width", self.size.x)
            .set("height", self.size.y)
            .set("viewBox", (0, 0, self.size.x, self.size.y))
            .to_string()
    }

    /// The same in millimetres on a sheet of paper, with pens of 0.5 and 0.25 mm.
    ///
    /// # Errors
    /// The paper is bad, or it has a scale and the view is a perspective or does not fit.
    pub fn to_svg_on(&self, title: &str, paper: Paper) -> Result<String, PaperError> {
        let [width, height] = paper.size.to_array();
        let pens = Pens { visible: 0.5, hidden: 0.25, dashes: "3 1.5" };
        let document = (self.document(title, paper.placing(self)?, pens))
            .set("width", format!("{width}mm"))
            .set("height", format!("{height}mm"))
            .set("viewBox", (0, 0, width, height));
        Ok(document.to_string())
    }

    fn document(&self, title: &str, place: impl Fn(DVec2) -> DVec2, pens: Pens) -> Document {
        // XML has no way to write the other control characters.
        let is_writable = |c: &char| {
            (!c.is_control() || matches!(c, '\t' | '\n')) && !matches!(c, '\u{fffe}' | '\u{ffff}')
        };
        let place =
            |it: &DVec2| <(f32, f32)>::from(((place(*it) * 100.0).round() / 100.0 + 0.0).as_vec2());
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
            .add(hidden.set("stroke-width", pens.hidden).set("stroke-dasharray", pens.dashes))
            .add(visible.set("stroke-width", pens.visible))
    }
}

/// In pieces of a pixel, so that they curve, and end where the lens's picture does.
fn distort_pixel(lines: &[Line], pipeline: &Pipeline) -> Vec<Line> {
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
