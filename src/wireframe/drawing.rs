use bevy::math::{DVec2, UVec2};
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
}

impl Drawing {
    pub(super) fn new(size: UVec2, lines: Vec<Line>) -> Self {
        Self { size, lines }
    }

    /// The picture's size in physical pixels.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// The lines, in no particular order.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// An SVG document of the picture's size, with no background. It has two paths to restyle, of
    /// the classes `visible` and `hidden`. `title` is written as text, whatever it holds.
    pub fn to_svg(&self, title: &str) -> String {
        // XML has no way to write the other control characters.
        let is_writable = |c: &char| {
            (!c.is_control() || matches!(c, '\t' | '\n')) && !matches!(c, '\u{fffe}' | '\u{ffff}')
        };
        let hidden = self
            .path(true)
            .set("class", "hidden")
            .set("stroke", "#8a8f98")
            .set("stroke-dasharray", "5 4");
        let visible = self
            .path(false)
            .set("class", "visible")
            .set("stroke", "#111318")
            .set("stroke-width", 1.5);
        Document::new()
            .set("width", self.size.x)
            .set("height", self.size.y)
            .set("viewBox", (0, 0, self.size.x, self.size.y))
            .set("fill", "none")
            .set("stroke-linecap", "round")
            .add(Title::new(title.chars().filter(is_writable).collect::<String>()))
            .add(hidden)
            .add(visible)
            .to_string()
    }

    fn path(&self, hidden: bool) -> Path {
        let place = |pixel: DVec2| {
            let from_top_left = DVec2::new(pixel.x + 0.5, f64::from(self.size.y) - 0.5 - pixel.y);
            <(f32, f32)>::from(((from_top_left * 100.0).round() / 100.0 + 0.0).as_vec2())
        };
        let lines = self.lines.iter().filter(|line| line.hidden == hidden);
        let data = lines.fold(Data::new(), |data, line| {
            data.move_to(place(line.start)).line_to(place(line.end))
        });
        Path::new().set("d", data)
    }
}
