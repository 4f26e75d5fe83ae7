//! Cameras from other tools' calibration files.
//!
//! | Tool | File |
//! |---|---|
//! | OpenCV | `FileStorage` in YAML, XML or JSON, of one camera or a stereo pair |
//! | ROS | `camera_info`: the raw picture, with K and D |
//! | Kalibr | camchain |
//! | COLMAP | the text model: its folder, or any of its three files |
//! | NeRF, nerfstudio | `transforms.json` |
//! | Gaussian splatting | `cameras.json` |
//!
//! The format is found from the content, in UTF-8, UTF-16 or Windows-1252. A file may have 64 MiB
//! and 32 levels of nesting, and each of COLMAP's 2 GiB. YAML's aliases may double its size.
//!
//! ```no_run
//! # use bevy::prelude::*;
//! use bevy_viewing::calibration::Calibration;
//!
//! fn spawn(mut commands: Commands) -> Result {
//!     let file = Calibration::read("camera_info.yaml")?;
//!     commands.spawn((Camera3d::default(), file.cameras()[0].components(0.1, 100.0)?));
//!     Ok(())
//! }
//! ```

mod camera;
mod colmap;
mod document;
mod error;
mod fields;
mod kalibr;
mod loader;
mod nerf;
mod opencv;
mod text;

pub use camera::CalibratedCamera;
pub use error::{CalibrationError, CalibrationErrorKind};
pub use loader::CalibrationPlugin;

use bevy::{math::DVec3, prelude::*};
use error::Fault;
use fields::Field;
use std::path::{Path, PathBuf};

/// The cameras of one file, and any points that it has, in the file's own world.
///
/// With [`CalibrationPlugin`] it is also an asset.
#[derive(Asset, TypePath, Clone, Debug, Default, PartialEq)]
pub struct Calibration {
    cameras: Vec<CalibratedCamera>,
    points: Vec<(DVec3, Srgba)>,
}

impl Calibration {
    /// Reads a file, or the folder of a COLMAP model.
    ///
    /// # Errors
    /// It cannot be read or is past a limit, or something in it is missing, ambiguous or unknown.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, CalibrationError> {
        Self::read_sized(path.as_ref(), None)
    }

    /// As [`read`](Self::read), with the pictures' size in pixels for a file that does not give it.
    ///
    /// # Errors
    /// As `read`.
    pub fn read_with_size(path: impl AsRef<Path>, size: UVec2) -> Result<Self, CalibrationError> {
        Self::read_sized(path.as_ref(), Some(size))
    }

    /// At least one, in the file's order. COLMAP's are in the order of their ids.
    pub fn cameras(&self) -> &[CalibratedCamera] {
        &self.cameras
    }

    /// A COLMAP model's points with their colours, in the order of their ids.
    pub fn points(&self) -> &[(DVec3, Srgba)] {
        &self.points
    }

    fn read_sized(path: &Path, size: Option<UVec2>) -> Result<Self, CalibrationError> {
        let path = if path.is_dir() {
            colmap::cameras_in(path).map_err(|it| it.of(path))?
        } else {
            path.into()
        };
        let text = text::read(&path).map_err(|it| it.of(&path))?;
        let Some(kind) = colmap::kind_of(&text) else {
            return Self::from_document(&text, size).map_err(|it| it.of(&path));
        };
        let mut model = colmap::Model::of(kind, path.clone(), text);
        for (name, slot) in model.missing() {
            if let Some(sibling) = text::find(path.parent().unwrap_or(Path::new("")), name) {
                *slot = Some((text::read(&sibling).map_err(|it| it.of(&sibling))?, sibling));
            }
        }
        model.read(&path)
    }

    fn from_document(text: &str, size: Option<UVec2>) -> Result<Self, Fault> {
        let document = document::parse(text)?;
        let root = Field::root(&document);
        let cameras = if root.is_list() {
            nerf::splatting(&root, size)?
        } else if root.find(&["frames"])?.is_some_and(|frames| frames.is_list()) {
            nerf::transforms(&root, size)?
        } else if root.find(&["cam0"])?.is_some() {
            kalibr::camchain(&root, size)?
        } else {
            opencv::cameras(&root, size)?
        };
        if cameras.is_empty() {
            return Err(root.missing("frames", "it lists no camera"));
        }
        Ok(Self { cameras, points: Vec::new() })
    }
}

type NamedText = (String, PathBuf);
