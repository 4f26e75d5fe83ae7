//! COLMAP's text model: cameras, and if they are there, images and points.

use super::{
    CalibratedCamera, Calibration, CalibrationError,
    CalibrationErrorKind::*,
    NamedText,
    camera::Optics,
    error::{Fault, quoted},
    fields::{number_of, side_of},
    text,
};
use crate::math::{Distortion, Frame3};
use bevy::{
    color::Srgba,
    math::{DMat3, DQuat, DVec3, UVec2, dvec2},
    platform::collections::HashMap,
};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

const FILES: [&str; 3] = ["cameras.txt", "images.txt", "points3D.txt"];

/// Each with its parameters, under OpenCV's names. `r4` is of r⁸, and `d1` to `d3` divide.
const MODELS: [(&str, &str); 12] = [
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

/// The lines that are not blank or comments, with their numbers.
fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// Some writers put commas between them. One inside a word is a decimal comma, and an error.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split_ascii_whitespace()
        .map(|word| word.trim_end_matches(','))
        .filter(|word| !word.is_empty())
}

/// Which of the three files this is, if any.
pub(super) fn kind_of(text: &str) -> Option<usize> {
    let first: Vec<_> = words(rows(text).next()?.1).take(10).collect();
    let is_number = |index: usize| first.get(index).is_some_and(|it| it.parse::<f64>().is_ok());
    first.first()?.parse::<u64>().ok()?;
    Some(if !is_number(1) {
        0
    } else if first.len() == 10 && !is_number(9) {
        1
    } else {
        2
    })
}

pub(super) fn cameras_in(folder: &Path) -> Result<PathBuf, Fault> {
    let places = ["", "0", "sparse", "sparse/0"].map(|below| folder.join(below));
    let find = |name| places.iter().find_map(|place| text::find(place, name));
    find(FILES[0]).ok_or_else(|| match find("cameras.bin") {
        Some(_) => Missing
            .at(FILES[0], "the model is binary; run colmap model_converter --output_type TXT"),
        None => Missing
            .at(FILES[0], "this is not in the folder; give a COLMAP model's folder, or a file"),
    })
}

#[derive(Default)]
pub(super) struct Model([Option<NamedText>; 3]);

impl Model {
    pub(super) fn of(kind: usize, path: PathBuf, text: String) -> Self {
        let named = FILES
            .iter()
            .position(|name| path.file_name().is_some_and(|it| it.eq_ignore_ascii_case(name)));
        let mut model = Self::default();
        model.0[named.unwrap_or(kind)] = Some((text, path));
        model
    }

    /// The files to look for beside the one that was given.
    pub(super) fn missing(
        &mut self,
    ) -> impl Iterator<Item = (&'static str, &mut Option<NamedText>)> {
        FILES.into_iter().zip(&mut self.0).filter(|it| it.1.is_none())
    }

    pub(super) fn read(self, given: &Path) -> Result<Calibration, CalibrationError> {
        let [cameras, images, points] = self.0;
        let (text, path) = cameras
            .ok_or_else(|| Missing.at(FILES[0], "this is not beside it; put it there").of(given))?;
        let optics = table(&text, optics_of).map_err(|it| it.of(&path))?;
        let points = points.map(|(text, path)| table(&text, point_of).map_err(|it| it.of(&path)));
        let points = points.transpose()?.unwrap_or_default();
        let indices: HashMap<_, _> = points.keys().copied().zip(0..).collect();
        let posed =
            images.map(|(text, path)| posed(&text, &optics, &indices).map_err(|it| it.of(&path)));
        let mut cameras = posed.transpose()?.unwrap_or_default();
        if cameras.is_empty() {
            cameras.extend(
                optics.iter().map(|(id, it)| CalibratedCamera::new(&id.to_string(), *it, None)),
            );
        }
        if cameras.is_empty() {
            return Err(Missing.at("", "it lists no camera; export the model again").of(&path));
        }
        Ok(Calibration { cameras, points: points.into_values().collect() })
    }
}

struct Row<'a> {
    line: usize,
    words: Vec<&'a str>,
}

impl Row<'_> {
    fn key(&self) -> String {
        format!("line {}", self.line)
    }

    fn malformed(&self, message: impl core::fmt::Display) -> Fault {
        Malformed.at(self.key(), message)
    }

    fn word(&self, index: usize) -> Result<&str, Fault> {
        let short = || {
            Missing.at(
                self.key(),
                format!("it ends after {} values; export the model again", self.words.len()),
            )
        };
        self.words.get(index).copied().ok_or_else(short)
    }

    fn id(&self, index: usize) -> Result<u64, Fault> {
        let word = self.word(index)?;
        word.parse().map_err(|_| {
            self.malformed(format!("{} is not an id; give a whole number", quoted(word)))
        })
    }

    fn numbers<const N: usize>(&self, first: usize) -> Result<[f64; N], Fault> {
        let mut numbers = [0.0; N];
        for (index, number) in (first..).zip(&mut numbers) {
            *number = number_of(self.word(index)?).map_err(|it| self.malformed(it))?;
        }
        Ok(numbers)
    }

    fn insert<T>(&self, table: &mut BTreeMap<u64, T>, value: T) -> Result<u64, Fault> {
        let id = self.id(0)?;
        let twice =
            |_| Err(Ambiguous.at(self.key(), format!("the id {id} is given twice; keep one")));
        table.insert(id, value).map_or(Ok(id), twice)
    }
}

fn table<T>(text: &str, read: fn(&Row) -> Result<T, Fault>) -> Result<BTreeMap<u64, T>, Fault> {
    let mut table = BTreeMap::new();
    for (line, text) in rows(text) {
        // No row needs more, and a point's track may be long.
        let row = Row {
            line,
            words: words(text).take(32).take_while(|it| !it.starts_with('#')).collect(),
        };
        row.insert(&mut table, read(&row)?)?;
    }
    Ok(table)
}

fn optics_of(row: &Row) -> Result<Optics, Fault> {
    let name = row.word(1)?;
    let (model, names) =
        MODELS.iter().find(|it| it.0.eq_ignore_ascii_case(name)).ok_or_else(|| {
            let remedy =
                "use OPENCV, OPENCV_FISHEYE or a simpler one, or run colmap image_undistorter";
            UnknownModel.at(row.key(), format!("the model {} is unknown; {remedy}", quoted(name)))
        })?;
    let [width, height] = row.numbers(2)?.map(|side| side_of(side).map_err(|it| row.malformed(it)));
    let (count, needed) = (row.words.len() - 4, names.split(' ').count());
    if count != needed {
        return Err(row.malformed(format!(
            "{model} has {needed} parameters, not {count}; correct the model or them"
        )));
    }
    let values =
        (4..).zip(names.split(' ')).map(|(index, name)| Ok((name, row.numbers::<1>(index)?[0])));
    let values: HashMap<_, _> = values.collect::<Result<_, Fault>>()?;
    let get = |name| values.get(name).copied().unwrap_or(0.0);
    let lens = Distortion {
        is_fisheye: model.ends_with("FISHEYE"),
        radial: ["k1", "k2", "k3", "r4"].map(get),
        divisor: ["d1", "d2", "d3"].map(get),
        tangential: ["p1", "p2"].map(get),
        prism: ["s1", "s2", "s3", "s4"].map(get),
        ..Distortion::default()
    };
    let (focal_length, center) =
        (dvec2(get("fx"), get("fy")) + get("f"), dvec2(get("cx"), get("cy")));
    Optics { focal_length, center, size: UVec2::new(width?, height?), lens }
        .checked()
        .map_err(|it| row.malformed(it))
}

fn point_of(row: &Row) -> Result<(DVec3, Srgba), Fault> {
    let [red, green, blue] = row.numbers(4)?.map(|channel| channel as u8);
    Ok((row.numbers(1)?.into(), Srgba::rgb_u8(red, green, blue)))
}

/// An image's line is followed by one of its observations. That may be empty, or trimmed away.
fn posed(
    text: &str,
    optics: &BTreeMap<u64, Optics>,
    points: &HashMap<u64, u32>,
) -> Result<Vec<CalibratedCamera>, Fault> {
    let (mut cameras, mut last) = (BTreeMap::<u64, CalibratedCamera>::new(), None);
    for (line, text) in rows(text) {
        let row = Row { line, words: words(text).collect() };
        let has_name = row.words.len() == 10
            || row.words.iter().skip(9).take(3).any(|it| number_of(it).is_err());
        if let Some(camera) = last.take().filter(|_| !has_name).and_then(|id| cameras.get_mut(&id))
        {
            for first in (0..row.words.len()).step_by(3) {
                if row.word(first + 2)? != "-1" {
                    let pixel = bevy::math::DVec2::from(row.numbers(first)?).as_vec2();
                    camera
                        .observations
                        .extend(points.get(&row.id(first + 2)?).map(|point| (*point, pixel)));
                }
            }
            continue;
        }
        let ([w, x, y, z], id) = (row.numbers(1)?, row.id(8)?);
        let unknown = || {
            Missing.at(
                row.key(),
                format!("camera {id} is not in {}; use the files of one model", FILES[0]),
            )
        };
        let turn = Some(DQuat::from_xyzw(x, y, z, w)).filter(|it| (it.length() - 1.0).abs() < 0.05);
        let turn = turn.ok_or_else(|| {
            row.malformed("QW, QX, QY and QZ are no unit quaternion; export the model again")
        })?;
        let frame =
            Frame3::from_extrinsics(DMat3::from_quat(turn.normalize()), row.numbers(5)?.into());
        let name = row.word(9).map(|_| row.words[9..].join(" "))?;
        let camera = CalibratedCamera::new(
            &name,
            *optics.get(&id).ok_or_else(unknown)?,
            Some(frame.map_err(|it| row.malformed(it))?),
        );
        last = Some(row.insert(&mut cameras, camera)?);
    }
    Ok(cameras.into_values().collect())
}
