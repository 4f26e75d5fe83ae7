//! Reading typed values from a document, with errors that name their key.

use super::{
    document::Node,
    error::{CalibrationErrorKind::*, ReadError, quoted},
};
use crate::math::ViewingError;
use bevy::math::{DMat3, DMat4, UVec2};

/// A node of a document with the path that leads to it, such as `cam1.intrinsics`.
#[derive(Clone)]
pub(super) struct Field<'a> {
    node: &'a Node,
    pub(super) key: String,
}

/// Compares keys so that `camera_matrix`, `cameraMatrix` and `Camera Matrix` are equal.
fn is_same_key(a: &str, b: &str) -> bool {
    let letters = |text| {
        str::bytes(text).filter(|byte| !b"_- ".contains(byte)).map(|byte| byte.to_ascii_lowercase())
    };
    letters(a).eq(letters(b))
}

impl<'a> Field<'a> {
    pub(super) fn root(node: &'a Node) -> Self {
        Self { node, key: String::new() }
    }

    fn child_key(&self, name: &str) -> String {
        if self.key.is_empty() { name.into() } else { format!("{}.{name}", self.key) }
    }

    pub(super) fn missing(&self, name: &str, fix: &str) -> ReadError {
        Missing.at(self.child_key(name), format!("this key is missing; {fix}"))
    }

    pub(super) fn malformed(&self, message: impl core::fmt::Display) -> ReadError {
        Malformed.at(&self.key, message)
    }

    /// Turns an error from `math` into an error at this field's key.
    pub(super) fn attach_key<T>(&self, result: Result<T, ViewingError>) -> Result<T, ReadError> {
        result.map_err(|error| self.malformed(error))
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
            .map(|(name, node)| (&**name, Self { node, key: self.child_key(name) }))
    }

    /// Returns the entry that has one of these names. It is an error if there are several.
    pub(super) fn find(&self, names: &[&str]) -> Result<Option<Self>, ReadError> {
        let entries = self.node.entries().iter();
        let mut found = entries.filter(|(key, _)| names.iter().any(|name| is_same_key(key, name)));
        match (found.next(), found.next()) {
            (Some((first, _)), Some((second, _))) => Err(Ambiguous.at(
                self.child_key(first),
                format!("this value is given again as {second}; keep one"),
            )),
            (only, _) => Ok(only.map(|(name, node)| Self { node, key: self.child_key(name) })),
        }
    }

    /// Returns a required entry. If it is missing, the error suggests `fix`.
    pub(super) fn get(&self, names: &[&str], fix: &str) -> Result<Self, ReadError> {
        self.find(names)?.ok_or_else(|| self.missing(names[0], fix))
    }

    pub(super) fn text(&self) -> String {
        match self.node {
            Node::Text(text) => text.trim().into(),
            Node::Number(number) => number.to_string(),
            Node::List(_) | Node::Map(_) => String::new(),
        }
    }

    pub(super) fn boolean(&self) -> Result<bool, ReadError> {
        match self.text().to_lowercase().as_str() {
            "true" | "yes" | "1" => Ok(true),
            "false" | "no" | "0" => Ok(false),
            other => {
                Err(self
                    .malformed(format!("{} is not a boolean; write true or false", quoted(other))))
            }
        }
    }

    /// Reads a number, a list, a list of rows, or an OpenCV matrix with `rows`, `cols` and `data`.
    /// The result is in row-major order.
    pub(super) fn numbers(&self) -> Result<Vec<f64>, ReadError> {
        if let Some(data) = self.find(&["data"])? {
            let numbers = data.flat_numbers()?;
            if let (Some(rows), Some(columns)) = (self.find(&["rows"])?, self.find(&["cols"])?)
                && rows.flat_numbers()?.iter().chain(&columns.flat_numbers()?).product::<f64>()
                    != numbers.len() as f64
            {
                return Err(data.malformed(format!(
                    "there are {} numbers, which is not rows times cols; correct one of the three",
                    numbers.len()
                )));
            }
            return Ok(numbers);
        }
        self.flat_numbers()
    }

    fn flat_numbers(&self) -> Result<Vec<f64>, ReadError> {
        let number = |node: &Node| match node {
            Node::Number(number) => Ok(*number),
            Node::Text(text) => parse_number(text).map_err(|message| self.malformed(message)),
            _ => {
                Err(self.malformed("this value is not numeric; give a number or a list of numbers"))
            }
        };
        self.node.as_slice().iter().flat_map(Node::as_slice).map(number).collect()
    }

    pub(super) fn array<const N: usize>(&self) -> Result<[f64; N], ReadError> {
        let wrong_count = |numbers: Vec<f64>| {
            self.malformed(format!("there are {} numbers; give {N}", numbers.len()))
        };
        self.numbers()?.try_into().map_err(wrong_count)
    }

    pub(super) fn number(&self) -> Result<f64, ReadError> {
        self.array().map(|[number]| number)
    }

    /// Reads a 3×3 matrix by rows.
    pub(super) fn matrix3(&self) -> Result<DMat3, ReadError> {
        Ok(DMat3::from_cols_array(&self.array()?).transpose())
    }

    /// Reads a 4×4 affine matrix by rows. The last row may be omitted.
    pub(super) fn matrix4(&self) -> Result<DMat4, ReadError> {
        let mut numbers = self.numbers()?;
        if numbers.len() == 12 {
            numbers.extend([0.0, 0.0, 0.0, 1.0]);
        }
        let wrong_count = |numbers: Vec<f64>| {
            self.malformed(format!("there are {} numbers; give 4 rows of 4", numbers.len()))
        };
        Ok(DMat4::from_cols_array(&numbers.try_into().map_err(wrong_count)?).transpose())
    }

    /// Reads the image size from a width and a height, or from a pair such as `resolution`.
    pub(super) fn image_size(&self) -> Result<Option<UVec2>, ReadError> {
        const WIDTH_KEYS: &[&str] = &["image_width", "width", "w"];
        const HEIGHT_KEYS: &[&str] = &["image_height", "height", "h"];
        let pair = self.find(&["resolution", "cameraResolution", "image_size"])?;
        let mut separate = None;
        if self.find(WIDTH_KEYS)?.or(self.find(HEIGHT_KEYS)?).is_some() {
            let fix = "give both the width and the height";
            let (width, height) = (self.get(WIDTH_KEYS, fix)?, self.get(HEIGHT_KEYS, fix)?);
            separate =
                Some(UVec2::new(width.pixels(width.number()?)?, height.pixels(height.number()?)?));
        }
        let Some(pair) = pair else { return Ok(separate) };
        let [width, height] = pair.array()?;
        let size = UVec2::new(pair.pixels(width)?, pair.pixels(height)?);
        match separate {
            Some(other) if other != size => Err(Ambiguous.at(
                pair.key,
                format!("the size is {size} here, but the width and height say {other}; keep one"),
            )),
            _ => Ok(Some(size)),
        }
    }

    /// Reads the image size, or uses `fallback`. If there is neither, `key` is reported as missing.
    pub(super) fn image_size_or(
        &self,
        fallback: Option<UVec2>,
        key: &str,
    ) -> Result<UVec2, ReadError> {
        let fix = "add the image size, or supply it with Calibration::read_with_size";
        self.image_size()?.or(fallback).ok_or_else(|| self.missing(key, fix))
    }

    fn pixels(&self, count: f64) -> Result<u32, ReadError> {
        pixel_count(count).map_err(|message| self.malformed(message))
    }
}

pub(super) fn parse_number(text: &str) -> Result<f64, String> {
    let number = text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    number.ok_or_else(|| format!("{} is not a finite number; write one such as 1.5", quoted(text)))
}

pub(super) fn pixel_count(pixels: f64) -> Result<u32, String> {
    let is_whole = (1.0..1e9).contains(&pixels) && pixels.fract() == 0.0;
    is_whole.then_some(pixels as u32).ok_or_else(|| {
        format!("the image's width or height is {pixels}; give a whole number of pixels")
    })
}
