//! OpenCV's `FileStorage`, with the keys that its samples and tools use, and ROS's `camera_info`.

use super::{
    camera::{CalibratedCamera, CameraModel, principal_point_from_opencv},
    error::{CalibrationErrorKind::*, ReadError, quoted},
    fields::Field,
};
use crate::math::{Distortion, Frame3};
use bevy::math::{UVec2, dvec2};

const MATRIX_KEYS: &[&str] = &["camera_matrix", "K", "M", "mtx", "intrinsic_matrix"];
const DISTORTION_KEYS: &[&str] = &[
    "distortion_coefficients",
    "dist_coeffs",
    "distortion_coeffs",
    "dist_coeff",
    "D",
    "dist",
    "distortion",
];

pub(super) fn read_cameras(
    root: &Field,
    size: Option<UVec2>,
) -> Result<Vec<CalibratedCamera>, ReadError> {
    let find = |names: &[&str], suffix: &str| {
        let names: Vec<_> = names.iter().map(|name| format!("{name}{suffix}")).collect();
        root.find(&names.iter().map(String::as_str).collect::<Vec<_>>())
    };
    let own_name = root.find(&["camera_name"])?.map(|name| name.text());
    let mut cameras = Vec::new();
    for suffix in ["", "1", "2", "left", "right"] {
        // Keys ignore case, so `K1` may also be the single coefficient `k1`.
        let is_matrix = |field: &Field| suffix.is_empty() || field.text().is_empty();
        let Some(matrix) = find(MATRIX_KEYS, suffix)?.filter(is_matrix) else { continue };
        let fix = "add the coefficients, which are five zeros if there is no distortion";
        let coefficients = find(DISTORTION_KEYS, suffix)?
            .ok_or_else(|| root.missing(&format!("{}{suffix}", DISTORTION_KEYS[0]), fix))?;
        let [fx, skew, cx, 0.0, fy, cy, 0.0, 0.0, 1.0] = matrix.array()? else {
            return Err(matrix.malformed(
                "the matrix is not [fx, skew, cx, 0, fy, cy, 0, 0, 1]; write it by rows",
            ));
        };
        let model = CameraModel {
            focal_length: dvec2(fx, fy),
            principal_point: principal_point_from_opencv(cx, cy),
            size: root.image_size_or(size, "image_width")?,
            distortion: read_distortion(root, &coefficients)?.with_skew(skew / fx),
        };
        let frame = if matches!(suffix, "2" | "right") { read_stereo_pose(root)? } else { None };
        let name = own_name.as_deref().filter(|_| suffix.is_empty()).unwrap_or(&matrix.key);
        cameras.push(CalibratedCamera::new(name, matrix.attach_key(model.checked())?, frame));
    }
    if cameras.is_empty() {
        return Err(root.missing(
            MATRIX_KEYS[0],
            "use a file from OpenCV, ROS, Kalibr, COLMAP, NeRF or Gaussian splatting",
        ));
    }
    Ok(cameras)
}

/// Reads `stereoCalibrate`'s R and T, which map the first camera's space to the second's.
fn read_stereo_pose(root: &Field) -> Result<Option<Frame3>, ReadError> {
    if root.find(&["R"])?.or(root.find(&["T"])?).is_none() {
        return Ok(None);
    }
    let [rotation, translation] =
        ["R", "T"].map(|name| root.get(&[name], "a stereo pair's pose needs both R and T"));
    let (rotation, translation) = (rotation?, translation?.array()?);
    rotation.attach_key(Frame3::from_extrinsics(rotation.matrix3()?, translation.into())).map(Some)
}

/// Reads the coefficients in the camera's `distortion_model`, which defaults to Brown–Conrady.
pub(super) fn read_distortion(
    camera: &Field,
    coefficients: &Field,
) -> Result<Distortion, ReadError> {
    let is_fisheye =
        camera.find(&["fisheye_model", "fisheye"])?.map_or(Ok(false), |flag| flag.boolean())?;
    let (model, numbers) = (camera.find(&["distortion_model"])?, coefficients.numbers()?);
    let name = model.as_ref().map_or(if is_fisheye { "fisheye" } else { "" }.into(), |model| {
        model.text().to_lowercase()
    });
    match (name.as_str(), &numbers[..]) {
        ("" | "none" | "plumb_bob", []) => Ok(Distortion::default()),
        ("none", zeros) if zeros.iter().all(|value| *value == 0.0) => Ok(Distortion::default()),
        ("equidistant" | "equi" | "fisheye", _) => match numbers[..] {
            [k1, k2, k3, k4] | [k1, k2, k3, k4, 0.0] => Ok(Distortion::fisheye([k1, k2, k3, k4])),
            _ => Err(coefficients.malformed(format!(
                "a fisheye has 4 coefficients, not {}; correct them or the model",
                numbers.len()
            ))),
        },
        ("" | "plumb_bob" | "rational_polynomial" | "radtan" | "radial-tangential", _) => {
            coefficients.attach_key(Distortion::opencv(&numbers))
        }
        _ => {
            let fix = "calibrate with plumb_bob (radtan), rational_polynomial or equidistant";
            let message = format!("the distortion model {} is not supported; {fix}", quoted(&name));
            Err(UnknownModel.at(model.map(|model| model.key).unwrap_or_default(), message))
        }
    }
}
