//! Typed values out of a document. Each error names its key.

use super::{
    CalibrationErrorKind::*,
    document::Node,
    error::{Fault, quoted},
};
use crate::math::ViewingError;
use bevy::math::{DMat4, UVec2};

#[derive(Clone)]
pub(super) struct Field<'a> {
    node: &'a Node,
    pub(super) key: String,
}

/// `camera_matrix`, `cameraMatrix` and `Camera Matrix` are one key.
fn is_same_key(a: &str, b: &str) -> bool {
    let letters =
        |text| str::bytes(text).filter(|it| !b"_- ".contains(it)).map(|it| it.to_ascii_lowercase());
    letters(a).eq(letters(b))
}

impl<'a> Field<'a> {
    pub(super) fn root(node: &'a Node) -> Self {
        Self { node, key: String::new() }
    }

    fn key_of(&self, name: &str) -> String {
        if self.key.is_empty() { name.into() } else { format!("{}.{name}", self.key) }
    }

    pub(super) fn missing(&self, name: &str, remedy: &str) -> Fault {
        Missing.at(self.key_of(name), format!("this is missing; {remedy}"))
    }

    pub(super) fn malformed(&self, message: impl core::fmt::Display) -> Fault {
        Malformed.at(&self.key, message)
    }

    /// Passes on the verdict of the mathematics.
    pub(super) fn valid<T>(&self, outcome: Result<T, ViewingError>) -> Result<T, Fault> {
        outcome.map_err(|error| self.malformed(error))
    }

    pub(super) fn is_list(&self) -> bool {
        matches!(self.node, Node::List(_))
    }

    pub(super) fn items(&self) -> impl Iterator<Item = Self> {
        let items = if let Node::List(items) = self.node { &items[..] } else { &[] };
        items
            .iter()
            .enumerate()
            .map(|(index, node)| Self { node, key: format!("{}[{index}]", self.key) })
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&'a str, Self)> {
        self.node
            .entries()
            .iter()
            .map(|(name, node)| (&**name, Self { node, key: self.key_of(name) }))
    }

    /// The one entry under any of these names.
    pub(super) fn find(&self, names: &[&str]) -> Result<Option<Self>, Fault> {
        let Node::Map(entries) = self.node else { return Ok(None) };
        let mut found =
            entries.iter().filter(|it| names.iter().any(|name| is_same_key(&it.0, name)));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => Err(Ambiguous.at(
                self.key_of(&first.0),
                format!("this is given again as {}; keep one", second.0),
            )),
            (only, _) => Ok(only.map(|(name, node)| Self { node, key: self.key_of(name) })),
        }
    }

    pub(super) fn get(&self, names: &[&str], remedy: &str) -> Result<Self, Fault> {
        self.find(names)?.ok_or_else(|| self.missing(names[0], remedy))
    }

    pub(super) fn text(&self) -> String {
        match self.node {
            Node::Text(text) => text.trim().into(),
            Node::Number(number) => number.to_string(),
            Node::List(_) | Node::Map(_) => String::new(),
        }
    }

    pub(super) fn is_true(&self) -> Result<bool, Fault> {
        match self.text().to_lowercase().as_str() {
            "true" | "yes" | "1" => Ok(true),
            "false" | "no" | "0" => Ok(false),
            other => Err(self.malformed(format!("this is {}; write true or false", quoted(other)))),
        }
    }

    /// A number, a list, a list of rows, or OpenCV's `rows`, `cols` and `data`; all by rows.
    pub(super) fn numbers(&self) -> Result<Vec<f64>, Fault> {
        if let Some(data) = self.find(&["data"])? {
            let numbers = data.flat_numbers()?;
            if let (Some(rows), Some(columns)) = (self.find(&["rows"])?, self.find(&["cols"])?)
                && rows.flat_numbers()?.iter().chain(&columns.flat_numbers()?).product::<f64>()
                    != numbers.len() as f64
            {
                return Err(data.malformed(format!(
                    "{} numbers do not make its rows and cols; correct one of them",
                    numbers.len()
                )));
            }
            return Ok(numbers);
        }
        self.flat_numbers()
    }

    fn flat_numbers(&self) -> Result<Vec<f64>, Fault> {
        let number = |node: &Node| match node {
            Node::Number(number) => Ok(*number),
            Node::Text(text) => number_of(text).map_err(|message| self.malformed(message)),
            _ => Err(self.malformed("this is not a list of numbers; give one")),
        };
        self.node.spread().iter().flat_map(Node::spread).map(number).collect()
    }

    pub(super) fn array<const N: usize>(&self) -> Result<[f64; N], Fault> {
        let wrong = |numbers: Vec<f64>| {
            self.malformed(format!("this has {} numbers; give {N}", numbers.len()))
        };
        self.numbers()?.try_into().map_err(wrong)
    }

    pub(super) fn number(&self) -> Result<f64, Fault> {
        self.array().map(|[number]| number)
    }

    /// Four rows of four, or the first three.
    pub(super) fn pose(&self) -> Result<DMat4, Fault> {
        let mut cells = self.numbers()?;
        if cells.len() == 12 {
            cells.extend([0.0, 0.0, 0.0, 1.0]);
        }
        let wrong = |cells: Vec<f64>| {
            self.malformed(format!("this has {} numbers; give 4 rows of 4", cells.len()))
        };
        Ok(DMat4::from_cols_array(&cells.try_into().map_err(wrong)?).transpose())
    }

    /// The picture's size in its own keys, if it has any of them.
    pub(super) fn size(&self) -> Result<Option<UVec2>, Fault> {
        const SIDES: [&[&str]; 2] =
            [&["image_width", "width", "w"], &["image_height", "height", "h"]];
        let pair = self.find(&["resolution", "cameraResolution", "image_size"])?;
        let sides = match self.find(SIDES[0])?.or(self.find(SIDES[1])?) {
            Some(_) => Some([
                self.get(SIDES[0], "give both sides")?,
                self.get(SIDES[1], "give both sides")?,
            ]),
            None => None,
        };
        let of_sides = sides
            .map(|[x, y]| Ok(UVec2::new(x.side(x.number()?)?, y.side(y.number()?)?)))
            .transpose()?;
        let Some(pair) = pair else { return Ok(of_sides) };
        let [x, y] = pair.array()?;
        let size = UVec2::new(pair.side(x)?, pair.side(y)?);
        match of_sides.filter(|other| *other != size) {
            Some(other) => Err(Ambiguous.at(
                pair.key,
                format!("this is {size}, but the width and height are {other}; keep one"),
            )),
            None => Ok(Some(size)),
        }
    }

    pub(super) fn size_or(&self, other: Option<UVec2>, name: &str) -> Result<UVec2, Fault> {
        let remedy = "add the picture's size, or supply it with Calibration::read_with_size";
        self.size()?.or(other).ok_or_else(|| self.missing(name, remedy))
    }

    fn side(&self, pixels: f64) -> Result<u32, Fault> {
        side_of(pixels).map_err(|message| self.malformed(message))
    }
}

pub(super) fn number_of(text: &str) -> Result<f64, String> {
    let number = text.trim().parse::<f64>().ok().filter(|it| it.is_finite());
    number.ok_or_else(|| format!("{} is not a finite number; write one such as 1.5", quoted(text)))
}

pub(super) fn side_of(pixels: f64) -> Result<u32, String> {
    let is_whole = (1.0..1e9).contains(&pixels) && pixels.fract() == 0.0;
    is_whole
        .then_some(pixels as u32)
        .ok_or_else(|| format!("a side of the picture is {pixels}; give a whole number of pixels"))
}
