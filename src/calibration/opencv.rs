//! OpenCV's `FileStorage`, under the keys of its samples and tools, and ROS's `camera_info`.

use super::{
    CalibratedCamera,
    CalibrationErrorKind::*,
    camera::{Optics, from_opencv},
    error::{Fault, quoted},
    fields::Field,
};
use crate::math::{Distortion, Frame3};
use bevy::math::{DMat3, UVec2, dvec2};

const MATRIX: &[&str] = &["camera_matrix", "K", "M", "mtx", "intrinsic_matrix"];
const DISTORTION: &[&str] = &[
    "distortion_coefficients",
    "dist_coeffs",
    "distortion_coeffs",
    "dist_coeff",
    "D",
    "dist",
    "distortion",
];

pub(super) fn cameras(root: &Field, size: Option<UVec2>) -> Result<Vec<CalibratedCamera>, Fault> {
    let find = |names: &[&str], suffix: &str| {
        let names: Vec<_> = names.iter().map(|name| format!("{name}{suffix}")).collect();
        root.find(&names.iter().map(String::as_str).collect::<Vec<_>>())
    };
    let own_name = root.find(&["camera_name"])?.map(|it| it.text());
    let mut cameras = Vec::new();
    for suffix in ["", "1", "2", "left", "right"] {
        // `k1` and `k2` are also single coefficients.
        let is_matrix = |it: &Field| suffix.is_empty() || it.text().is_empty();
        let Some(matrix) = find(MATRIX, suffix)?.filter(is_matrix) else { continue };
        let remedy = "add the coefficients, as five zeros for a lens that bends nothing";
        let coefficients = find(DISTORTION, suffix)?
            .ok_or_else(|| root.missing(&format!("{}{suffix}", DISTORTION[0]), remedy))?;
        let [fx, skew, cx, 0.0, fy, cy, 0.0, 0.0, 1.0] = matrix.array()? else {
            return Err(matrix
                .malformed("this is not [fx, skew, cx, 0, fy, cy, 0, 0, 1]; write it by rows"));
        };
        let optics = Optics {
            focal_length: dvec2(fx, fy),
            center: from_opencv(cx, cy),
            size: root.size_or(size, "image_width")?,
            lens: lens_of(root, &coefficients)?.with_skew(skew / fx),
        };
        let frame = if matches!(suffix, "2" | "right") { second_pose(root)? } else { None };
        let name = own_name.as_deref().filter(|_| suffix.is_empty()).unwrap_or(&matrix.key);
        cameras.push(CalibratedCamera::new(name, matrix.valid(optics.checked())?, frame));
    }
    if cameras.is_empty() {
        return Err(root.missing(
            MATRIX[0],
            "give a file of OpenCV, ROS, Kalibr, COLMAP, NeRF or Gaussian splatting",
        ));
    }
    Ok(cameras)
}

/// `stereoCalibrate`'s R and T, which take the first camera's space to the second's.
fn second_pose(root: &Field) -> Result<Option<Frame3>, Fault> {
    if root.find(&["R"])?.or(root.find(&["T"])?).is_none() {
        return Ok(None);
    }
    let [rotation, translation] =
        ["R", "T"].map(|name| root.get(&[name], "a stereo pair's pose needs both R and T"));
    let (field, translation) = (rotation?, translation?.array()?);
    let rotation = DMat3::from_cols_array(&field.array()?).transpose();
    field.valid(Frame3::from_extrinsics(rotation, translation.into())).map(Some)
}

/// By `distortion_model` beside the coefficients. Where there is none, it is OpenCV's ordinary one.
pub(super) fn lens_of(camera: &Field, coefficients: &Field) -> Result<Distortion, Fault> {
    let is_fisheye =
        camera.find(&["fisheye_model", "fisheye"])?.map_or(Ok(false), |it| it.is_true())?;
    let (model, numbers) = (camera.find(&["distortion_model"])?, coefficients.numbers()?);
    let name = model
        .as_ref()
        .map_or(if is_fisheye { "fisheye" } else { "" }.into(), |it| it.text().to_lowercase());
    match (name.as_str(), &numbers[..]) {
        ("" | "none" | "plumb_bob", []) => Ok(Distortion::default()),
        ("none", zeros) if zeros.iter().all(|it| *it == 0.0) => Ok(Distortion::default()),
        ("equidistant" | "equi" | "fisheye", &[a, b, c, d] | &[a, b, c, d, 0.0]) => Ok(Distortion::fisheye([a, b, c, d])),
        ("equidistant" | "equi" | "fisheye", _) => Err(coefficients.malformed(format!("a fisheye has 4 coefficients, not {}; correct them or the model", numbers.len()))),
        ("" | "plumb_bob" | "rational_polynomial" | "radtan" | "radial-tangential", _) => coefficients.valid(Distortion::opencv(&numbers)),
        _ => Err(UnknownModel.at(
            model.map_or(String::new(), |it| it.key),
            format!("the lens model {} is unknown; calibrate with plumb_bob (radtan), rational_polynomial or equidistant", quoted(&name)),
        )),
    }
}
