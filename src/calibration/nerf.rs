//! NeRF's `transforms.json` and Gaussian splatting's `cameras.json`. In both, the principal point
//! defaults to the centre of the image.

use super::{
    camera::{CalibratedCamera, CameraModel},
    error::{CalibrationErrorKind::*, ReadError, quoted},
    fields::Field,
};
use crate::math::{Convention, Distortion, Frame3, check};
use bevy::{
    math::{DMat4, DVec3, UVec2, dvec2},
    platform::collections::HashMap,
};

/// The keys that may be given at the top of the file, or for each frame.
const SETTING_KEYS: [&str; 18] = [
    "fl_x",
    "fl_y",
    "camera_angle_x",
    "camera_angle_y",
    "cx",
    "cy",
    "k1",
    "k2",
    "k3",
    "k4",
    "p1",
    "p2",
    "camera_model",
    "is_fisheye",
    "distortion_params",
    "equirectangular",
    "latlong",
    "ftheta_p0",
];

type Settings<'a> = HashMap<&'static str, Field<'a>>;

fn find_settings<'a>(field: &Field<'a>) -> Result<Settings<'a>, ReadError> {
    let mut settings = Settings::new();
    for key in SETTING_KEYS {
        settings.extend(field.find(&[key])?.map(|value| (key, value)));
    }
    Ok(settings)
}

/// The settings of one frame, which override those that the file shares between frames.
struct FrameSettings<'a> {
    own: &'a Settings<'a>,
    shared: &'a Settings<'a>,
}

impl<'a> FrameSettings<'a> {
    fn get(&self, key: &str) -> Option<&'a Field<'a>> {
        self.own.get(key).or(self.shared.get(key))
    }

    fn number_or(&self, key: &str, default: f64) -> Result<f64, ReadError> {
        self.get(key).map_or(Ok(default), Field::number)
    }

    fn flag(&self, key: &str) -> Result<bool, ReadError> {
        self.get(key).map_or(Ok(false), Field::boolean)
    }

    /// A focal length overrides a field of view at the same level, and the frame overrides the
    /// file.
    fn focal_length(
        &self,
        length_key: &str,
        angle_key: &str,
        pixels: u32,
    ) -> Result<Option<f64>, ReadError> {
        for settings in [self.own, self.shared] {
            if let Some(length) = settings.get(length_key) {
                return length.number().map(Some);
            }
            if let Some(angle) = settings.get(angle_key) {
                let half_extent = angle.attach_key(check::half_extent_of_fov(angle.number()?))?;
                return Ok(Some(f64::from(pixels) / 2.0 / half_extent));
            }
        }
        Ok(None)
    }

    fn is_fisheye(&self) -> Result<bool, ReadError> {
        let unsupported = |key: &str, model: &str| {
            let model = quoted(model);
            Err(UnknownModel.at(
                key,
                format!("the model {model} is not supported; use OPENCV or OPENCV_FISHEYE"),
            ))
        };
        for key in ["equirectangular", "latlong"] {
            if self.flag(key)? {
                return unsupported(key, key);
            }
        }
        if self.get("ftheta_p0").is_some() {
            return unsupported("ftheta_p0", "f-theta");
        }
        let Some(model) = self.get("camera_model") else { return self.flag("is_fisheye") };
        match model.text().to_uppercase().as_str() {
            "OPENCV_FISHEYE" | "RADIAL_FISHEYE" | "SIMPLE_RADIAL_FISHEYE" => Ok(true),
            "OPENCV" | "PINHOLE" | "SIMPLE_PINHOLE" | "RADIAL" | "SIMPLE_RADIAL" => {
                self.flag("is_fisheye")
            }
            other => unsupported(&model.key, other),
        }
    }

    /// A coefficient with its own key overrides the one in `distortion_params`.
    fn distortion(&self) -> Result<Distortion, ReadError> {
        let is_fisheye = self.is_fisheye()?;
        let mut coefficients = self.get("distortion_params").map_or(Ok([0.0; 6]), Field::array)?;
        for (key, value) in ["k1", "k2", "k3", "k4", "p1", "p2"].into_iter().zip(&mut coefficients)
        {
            *value = self.number_or(key, *value)?;
        }
        let [radial @ .., p1, p2] = coefficients;
        Ok(Distortion { is_fisheye, radial, tangential: [p1, p2], ..Distortion::default() })
    }
}

/// Reads NeRF's `transforms.json`.
pub(super) fn read_transforms(
    root: &Field,
    size: Option<UVec2>,
) -> Result<Vec<CalibratedCamera>, ReadError> {
    let (shared, size) = (find_settings(root)?, root.image_size()?.or(size));
    let read_frame = |frame: Field| {
        let settings = FrameSettings { own: &find_settings(&frame)?, shared: &shared };
        let size = frame.image_size_or(size, "w")?;
        let fx = settings.focal_length("fl_x", "camera_angle_x", size.x)?;
        let fy = settings.focal_length("fl_y", "camera_angle_y", size.y)?;
        let Some(fx) = fx.or(fy) else {
            return Err(
                frame.missing("fl_x", "give it or camera_angle_x, in the frame or at the top")
            );
        };
        let center = size.as_dvec2() / 2.0;
        let model = CameraModel {
            distortion: settings.distortion()?,
            focal_length: dvec2(fx, fy.unwrap_or(fx)),
            principal_point: dvec2(
                settings.number_or("cx", center.x)?,
                settings.number_or("cy", center.y)?,
            ),
            size,
        };

        let matrix = frame.get(&["transform_matrix"], "give the camera-to-world matrix by rows")?;
        let pose = matrix
            .attach_key(Frame3::from_camera_to_world(matrix.matrix4()?, Convention::OpenGl))?;
        let name = frame.find(&["file_path"])?.map(|path| path.text()).unwrap_or_default();
        Ok(CalibratedCamera::new(&name, frame.attach_key(model.checked())?, Some(pose)))
    };
    root.get(&["frames"], "list the cameras in it")?.items().map(read_frame).collect()
}

/// Reads Gaussian splatting's `cameras.json`.
pub(super) fn read_splatting(
    root: &Field,
    size: Option<UVec2>,
) -> Result<Vec<CalibratedCamera>, ReadError> {
    let read_camera = |entry: Field| {
        let get = |name| entry.get(&[name], "each camera needs position, rotation, fx and fy");
        let (rotation, position) = (get("rotation")?, DVec3::from(get("position")?.array()?));
        let matrix = DMat4::from_translation(position) * DMat4::from_mat3(rotation.matrix3()?);
        let pose = rotation.attach_key(Frame3::from_camera_to_world(matrix, Convention::OpenCv))?;
        let size = entry.image_size_or(size, "width")?;
        let given_or_center = |name, pixels: u32| {
            entry.find(&[name])?.map_or(Ok(f64::from(pixels) / 2.0), |value| value.number())
        };
        let model = CameraModel {
            focal_length: dvec2(get("fx")?.number()?, get("fy")?.number()?),
            principal_point: dvec2(given_or_center("cx", size.x)?, given_or_center("cy", size.y)?),
            size,
            distortion: Distortion::default(),
        };
        let name = entry.find(&["img_name"])?.map(|name| name.text()).unwrap_or_default();
        Ok(CalibratedCamera::new(&name, entry.attach_key(model.checked())?, Some(pose)))
    };
    root.items().map(read_camera).collect()
}
