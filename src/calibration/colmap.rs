//! COLMAP's text model: `cameras.txt`, and optionally `images.txt` and `points3D.txt`.

use super::{
    camera::{CalibratedCamera, CameraModel},
    error::{CalibrationError, CalibrationErrorKind::*, ReadError, quoted},
    fields::{parse_number, pixel_count},
};
use crate::math::{Distortion, Frame3};
use bevy::{
    color::Srgba,
    math::{DMat3, DQuat, DVec2, DVec3, UVec2, dvec2},
    platform::collections::HashMap,
};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

/// Each camera model with its parameters, under OpenCV's names. `r4` is the coefficient of r⁸, and
/// `d1` to `d3` are those of the rational model's denominator.
const CAMERA_MODELS: [(&str, &str); 12] = [
    ("SIMPLE_PINHOLE", "f cx cy"),
    ("PINHOLE", "fx fy cx cy"),
    ("SIMPLE_RADIAL", "f cx cy k1"),
    ("RADIAL", "f cx cy k1 k2"),
    ("OPENCV", "fx fy cx cy k1 k2 p1 p2"),
    ("FULL_OPENCV", "fx fy cx cy k1 k2 p1 p2 k3 d1 d2 d3"),
    ("SIMPLE_FISHEYE", "f cx cy"),
    ("FISHEYE", "fx fy cx cy"),
    ("SIMPLE_RADIAL_FISHEYE", "f cx cy k1"),
    ("RADIAL_FISHEYE", "f cx cy k1 k2"),
    ("OPENCV_FISHEYE", "fx fy cx cy k1 k2 k3 r4"),
    ("THIN_PRISM_FISHEYE", "fx fy cx cy k1 k2 p1 p2 k3 r4 s1 s3"),
];

/// A 3D point and its colour.
pub(super) type ColoredPoint = (DVec3, Srgba);

/// One of the three files of a model.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ModelFile {
    Cameras,
    Images,
    Points,
}

impl ModelFile {
    const ALL: [Self; 3] = [Self::Cameras, Self::Images, Self::Points];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Cameras => "cameras.txt",
            Self::Images => "images.txt",
            Self::Points => "points3D.txt",
        }
    }

    /// Recognizes a file of a model by its first row.
    pub(super) fn detect(text: &str) -> Option<Self> {
        let (_, first_line) = data_lines(text).next()?;
        let words: Vec<_> = words(first_line).take(10).collect();
        let is_number =
            |index: usize| words.get(index).is_some_and(|word| word.parse::<f64>().is_ok());
        words.first()?.parse::<u64>().ok()?;
        Some(if !is_number(1) {
            Self::Cameras
        } else if words.len() == 10 && !is_number(9) {
            Self::Images
        } else {
            Self::Points
        })
    }
}

/// The paths and the texts of those files of a model that have been found.
pub(super) struct Model(BTreeMap<ModelFile, (PathBuf, String)>);

impl Model {
    /// Starts a model from one file. A standard file name overrides what was `detected`.
    pub(super) fn new(detected: ModelFile, path: &Path, text: String) -> Self {
        let file_name = path.file_name().unwrap_or_default();
        let named =
            ModelFile::ALL.into_iter().find(|file| file_name.eq_ignore_ascii_case(file.name()));
        Self([(named.unwrap_or(detected), (path.into(), text))].into())
    }

    /// Returns the files to look for beside the first one.
    pub(super) fn missing_files(&self) -> Vec<ModelFile> {
        ModelFile::ALL.into_iter().filter(|file| !self.0.contains_key(file)).collect()
    }

    pub(super) fn insert(&mut self, file: ModelFile, path: &Path, text: String) {
        self.0.insert(file, (path.into(), text));
    }

    /// Returns the cameras and the points. `requested` is the path that the user asked for.
    pub(super) fn parse(
        mut self,
        requested: &Path,
    ) -> Result<(Vec<CalibratedCamera>, Vec<ColoredPoint>), CalibrationError> {
        let Some(cameras_path) = self.0.get(&ModelFile::Cameras).map(|(path, _)| path.clone())
        else {
            let message = "this file must be beside the model's other files; put it there";
            return Err(Missing.at(ModelFile::Cameras.name(), message).with_path(requested));
        };
        let models = self.parse_file(ModelFile::Cameras, |text| parse_table(text, parse_camera))?;
        let points = self.parse_file(ModelFile::Points, |text| parse_table(text, parse_point))?;
        let point_indices: HashMap<_, _> = points.keys().copied().zip(0..).collect();
        let mut cameras =
            self.parse_file(ModelFile::Images, |text| parse_images(text, &models, &point_indices))?;
        if cameras.is_empty() {
            cameras.extend(
                models
                    .iter()
                    .map(|(id, model)| CalibratedCamera::new(&id.to_string(), *model, None)),
            );
        }
        if cameras.is_empty() {
            let message = "the file lists no cameras; export the model again";
            return Err(Missing.in_whole_file(message).with_path(&cameras_path));
        }
        Ok((cameras, points.into_values().collect()))
    }

    /// Parses one file and frees its text. A file that was not found gives an empty result.
    fn parse_file<T: Default>(
        &mut self,
        file: ModelFile,
        parse: impl FnOnce(&str) -> Result<T, ReadError>,
    ) -> Result<T, CalibrationError> {
        match self.0.remove(&file) {
            Some((path, text)) => parse(&text).map_err(|error| error.with_path(&path)),
            None => Ok(T::default()),
        }
    }
}

/// Returns the lines that are neither blank nor comments, with their line numbers.
fn data_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// Splits a line into words, and drops the commas that some tools put after them. A comma inside a
/// word is kept, so that a decimal comma is reported as an error.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split_ascii_whitespace()
        .map(|word| word.trim_end_matches(','))
        .filter(|word| !word.is_empty())
}

struct Row<'a> {
    line: usize,
    words: Vec<&'a str>,
}

impl Row<'_> {
    fn key(&self) -> String {
        format!("line {}", self.line)
    }

    fn malformed(&self, message: impl core::fmt::Display) -> ReadError {
        Malformed.at(self.key(), message)
    }

    fn word(&self, index: usize) -> Result<&str, ReadError> {
        self.words.get(index).copied().ok_or_else(|| {
            let count = self.words.len();
            Missing.at(
                self.key(),
                format!("the line ends after {count} values; export the model again"),
            )
        })
    }

    fn id(&self, index: usize) -> Result<u64, ReadError> {
        let word = self.word(index)?;
        word.parse().map_err(|_| {
            self.malformed(format!("{} is not an id; give a whole number", quoted(word)))
        })
    }

    fn number(&self, index: usize) -> Result<f64, ReadError> {
        parse_number(self.word(index)?).map_err(|message| self.malformed(message))
    }

    fn numbers<const N: usize>(&self, first: usize) -> Result<[f64; N], ReadError> {
        let mut numbers = [0.0; N];
        for (index, number) in (first..).zip(&mut numbers) {
            *number = self.number(index)?;
        }
        Ok(numbers)
    }

    /// Inserts `value` under this row's id, and returns the id.
    fn insert_into<T>(&self, table: &mut BTreeMap<u64, T>, value: T) -> Result<u64, ReadError> {
        let id = self.id(0)?;
        match table.insert(id, value) {
            Some(_) => {
                Err(Ambiguous.at(self.key(), format!("the id {id} is given twice; keep one")))
            }
            None => Ok(id),
        }
    }
}

fn parse_table<T>(
    text: &str,
    parse_row: fn(&Row) -> Result<T, ReadError>,
) -> Result<BTreeMap<u64, T>, ReadError> {
    let mut table = BTreeMap::new();
    for (line, text) in data_lines(text) {
        // No row needs more than 32 words, and a point's track may be very long.
        let words = words(text).take(32).take_while(|word| !word.starts_with('#')).collect();
        let row = Row { line, words };
        row.insert_into(&mut table, parse_row(&row)?)?;
    }
    Ok(table)
}

/// Parses `CAMERA_ID MODEL WIDTH HEIGHT PARAMS[]`.
fn parse_camera(row: &Row) -> Result<CameraModel, ReadError> {
    let given = row.word(1)?;
    let Some((model, parameters)) =
        CAMERA_MODELS.iter().find(|(model, _)| model.eq_ignore_ascii_case(given))
    else {
        let fix = "use OPENCV, OPENCV_FISHEYE or a simpler one, or run colmap image_undistorter";
        return Err(UnknownModel
            .at(row.key(), format!("the model {} is not supported; {fix}", quoted(given))));
    };
    let [width, height] =
        row.numbers(2)?.map(|pixels| pixel_count(pixels).map_err(|message| row.malformed(message)));
    let (count, expected) = (row.words.len() - 4, parameters.split(' ').count());
    if count != expected {
        return Err(row.malformed(format!(
            "{model} has {expected} parameters, not {count}; correct the model or the parameters"
        )));
    }
    let mut values = HashMap::new();
    for (index, name) in (4..).zip(parameters.split(' ')) {
        values.insert(name, row.number(index)?);
    }
    let get = |name| values.get(name).copied().unwrap_or(0.0);
    let camera = CameraModel {
        focal_length: dvec2(get("fx"), get("fy")) + get("f"),
        principal_point: dvec2(get("cx"), get("cy")),
        size: UVec2::new(width?, height?),
        distortion: Distortion {
            is_fisheye: model.ends_with("FISHEYE"),
            radial: ["k1", "k2", "k3", "r4"].map(get),
            divisor: ["d1", "d2", "d3"].map(get),
            tangential: ["p1", "p2"].map(get),
            prism: ["s1", "s2", "s3", "s4"].map(get),
            ..Distortion::default()
        },
    };
    camera.checked().map_err(|error| row.malformed(error))
}

/// Parses `POINT3D_ID X Y Z R G B ERROR TRACK[]`.
fn parse_point(row: &Row) -> Result<ColoredPoint, ReadError> {
    let [red, green, blue] = row.numbers(4)?.map(|channel| channel as u8);
    Ok((row.numbers(1)?.into(), Srgba::rgb_u8(red, green, blue)))
}

/// Parses `images.txt`. Each image's line is followed by a line of observations, which may be empty
/// or may have been removed.
fn parse_images(
    text: &str,
    models: &BTreeMap<u64, CameraModel>,
    point_indices: &HashMap<u64, u32>,
) -> Result<Vec<CalibratedCamera>, ReadError> {
    let (mut cameras, mut previous_id) = (BTreeMap::<u64, CalibratedCamera>::new(), None);
    for (line, text) in data_lines(text) {
        let row = Row { line, words: words(text).collect() };
        let has_name = row.words.len() == 10
            || row.words.iter().skip(9).take(3).any(|word| parse_number(word).is_err());
        match previous_id.take().filter(|_| !has_name).and_then(|id| cameras.get_mut(&id)) {
            Some(camera) => add_observations(camera, &row, point_indices)?,
            None => previous_id = Some(row.insert_into(&mut cameras, parse_image(&row, models)?)?),
        }
    }
    Ok(cameras.into_values().collect())
}

/// Parses `IMAGE_ID QW QX QY QZ TX TY TZ CAMERA_ID NAME`.
fn parse_image(
    row: &Row,
    models: &BTreeMap<u64, CameraModel>,
) -> Result<CalibratedCamera, ReadError> {
    let ([w, x, y, z], camera_id) = (row.numbers(1)?, row.id(8)?);
    let rotation = DQuat::from_xyzw(x, y, z, w);
    if (rotation.length() - 1.0).abs() >= 0.05 {
        return Err(
            row.malformed("QW, QX, QY and QZ are not a unit quaternion; export the model again")
        );
    }
    let frame =
        Frame3::from_extrinsics(DMat3::from_quat(rotation.normalize()), row.numbers(5)?.into());
    let name = row.word(9).map(|_| row.words[9..].join(" "))?;
    let Some(model) = models.get(&camera_id) else {
        let message =
            format!("camera {camera_id} is not in cameras.txt; use the files of one model");
        return Err(Missing.at(row.key(), message));
    };
    Ok(CalibratedCamera::new(&name, *model, Some(frame.map_err(|error| row.malformed(error))?)))
}

/// Parses triples of `X Y POINT3D_ID`. An id of −1 marks a keypoint that has no 3D point.
fn add_observations(
    camera: &mut CalibratedCamera,
    row: &Row,
    point_indices: &HashMap<u64, u32>,
) -> Result<(), ReadError> {
    for first in (0..row.words.len()).step_by(3) {
        if row.word(first + 2)? != "-1" {
            let pixel = DVec2::from(row.numbers(first)?).as_vec2();
            let point = point_indices.get(&row.id(first + 2)?);
            camera.observations.extend(point.map(|point| (*point, pixel)));
        }
    }
    Ok(())
}
