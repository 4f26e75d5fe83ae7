//! Reads cameras from the calibration files of other tools.
//!
//! | Tool | File |
//! |---|---|
//! | OpenCV | `FileStorage` in YAML, XML or JSON, for one camera or a stereo pair |
//! | ROS | `camera_info`; K and D are used, so the camera gives the raw, unrectified image |
//! | Kalibr | camchain |
//! | COLMAP | the text model: its folder, or any of its three files |
//! | NeRF, nerfstudio | `transforms.json` |
//! | Gaussian splatting | `cameras.json` |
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
//!
//! The format is detected from the content, which may be encoded in UTF-8, UTF-16 or Windows-1252.
//! A file is limited to 64 MiB and 32 levels of nesting, except that each file of a COLMAP model
//! may be 2 GiB. YAML aliases may at most double a file's size.

mod camera;
mod colmap;
mod document;
mod error;
mod fields;
mod files;
mod kalibr;
mod loader;
mod nerf;
mod opencv;

pub use camera::CalibratedCamera;
pub use error::{CalibrationError, CalibrationErrorKind};
pub use loader::CalibrationPlugin;

use bevy::{math::DVec3, prelude::*};
use colmap::{ColoredPoint, ModelFile};
use error::{CalibrationErrorKind::Missing, ReadError};
use fields::Field;
use std::path::Path;

/// The cameras of one calibration file, and any 3D points that it has, in the file's own world
/// space.
///
/// With [`CalibrationPlugin`], it can also be loaded as an asset.
#[doc(alias("FileStorage", "camera_info", "camchain", "COLMAP", "transforms.json"))]
#[derive(Asset, TypePath, Clone, Debug, Default, PartialEq)]
pub struct Calibration {
    cameras: Vec<CalibratedCamera>,
    points: Vec<ColoredPoint>,
}

impl Calibration {
    /// Reads a calibration file, or the folder of a COLMAP model.
    ///
    /// # Errors
    /// Returns an error if the file cannot be read or exceeds a limit, if a value is missing,
    /// malformed or given twice, or if the camera model is not supported.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, CalibrationError> {
        Self::read_path(path.as_ref(), None)
    }

    /// Reads a file as [`read`](Self::read) does, and uses `size` as the image size in pixels if
    /// the file does not give one.
    ///
    /// # Errors
    /// Returns the same errors as [`read`](Self::read).
    pub fn read_with_size(path: impl AsRef<Path>, size: UVec2) -> Result<Self, CalibrationError> {
        Self::read_path(path.as_ref(), Some(size))
    }

    /// Returns the cameras in the file's order, or for COLMAP in the order of their ids. There is
    /// at least one.
    pub fn cameras(&self) -> &[CalibratedCamera] {
        &self.cameras
    }

    /// Returns a COLMAP model's 3D points with their colours, in the order of their ids.
    #[doc(alias = "point cloud")]
    pub fn points(&self) -> &[(DVec3, Srgba)] {
        &self.points
    }

    fn read_path(path: &Path, size: Option<UVec2>) -> Result<Self, CalibrationError> {
        let path = if path.is_dir() {
            files::find_colmap_model(path).map_err(|error| error.with_path(path))?
        } else {
            path.into()
        };
        let text = files::read(&path).map_err(|error| error.with_path(&path))?;
        let Some(detected) = ModelFile::detect(&text) else {
            return Self::from_document(&text, size).map_err(|error| error.with_path(&path));
        };
        let mut model = colmap::Model::new(detected, &path, text);
        for file in model.missing_files() {
            if let Some(sibling) = files::find(path.parent().unwrap_or(Path::new("")), file.name())
            {
                let text = files::read(&sibling).map_err(|error| error.with_path(&sibling))?;
                model.insert(file, &sibling, text);
            }
        }
        Self::from_colmap(model, &path)
    }

    fn from_colmap(model: colmap::Model, path: &Path) -> Result<Self, CalibrationError> {
        let (cameras, points) = model.parse(path)?;
        Ok(Self { cameras, points })
    }

    fn from_document(text: &str, size: Option<UVec2>) -> Result<Self, ReadError> {
        let document = document::parse(text)?;
        let root = Field::root(&document);
        let cameras = if root.is_list() {
            nerf::read_splatting(&root, size)?
        } else if root.find(&["frames"])?.is_some_and(|frames| frames.is_list()) {
            nerf::read_transforms(&root, size)?
        } else if root.find(&["cam0"])?.is_some() {
            kalibr::read_camchain(&root, size)?
        } else {
            opencv::read_cameras(&root, size)?
        };
        if cameras.is_empty() {
            return Err(Missing.at("frames", "the file lists no cameras; export it again"));
        }
        Ok(Self { cameras, points: Vec::new() })
    }
}
