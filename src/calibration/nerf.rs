//! NeRF's `transforms.json` and Gaussian splatting's `cameras.json`. With no principal point, it is
//! the picture's middle in both.

use super::{
    CalibratedCamera,
    CalibrationErrorKind::*,
    camera::Optics,
    error::{Fault, quoted},
    fields::Field,
};
use crate::math::{Convention, Distortion, Frame3, check};
use bevy::math::{DMat3, DMat4, DVec3, UVec2, dvec2};

const KEYS: [&str; 18] = [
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

/// The values that a frame may have of its own, or take from the file.
fn settings_of<'a>(field: &Field<'a>) -> Result<Vec<Option<Field<'a>>>, Fault> {
    KEYS.iter().map(|key| field.find(&[key])).collect()
}

pub(super) fn transforms(
    root: &Field,
    size: Option<UVec2>,
) -> Result<Vec<CalibratedCamera>, Fault> {
    let (shared, size) = (settings_of(root)?, root.size()?.or(size));
    let camera = |frame: Field| {
        let (own, size) = (settings_of(&frame)?, frame.size_or(size, "w")?);
        let value = |index: usize| own[index].as_ref().or(shared[index].as_ref());
        let number = |index| value(index).map(Field::number).transpose();
        // Focal lengths win over angles, but a frame's own win over the file's.
        let focal_length = |axis: usize| {
            let level =
                [&own, &shared].into_iter().find(|it| it[axis].is_some() || it[axis + 2].is_some());
            match level.map(|it| (&it[axis], &it[axis + 2])) {
                Some((Some(length), _)) => length.number().map(Some),
                Some((_, Some(angle))) => {
                    let half = angle.valid(check::half_extent_of_fov(angle.number()?))?;
                    Ok(Some(f64::from(size[axis]) / 2.0 / half))
                }
                _ => Ok(None),
            }
        };
        let (fx, fy) = (focal_length(0)?, focal_length(1)?);
        let fx = fx.or(fy).ok_or_else(|| {
            frame.missing("fl_x", "give it or camera_angle_x, here or at the top")
        })?;

        let model = value(12).map(|it| (it.text().to_uppercase(), &it.key));
        let is_set = |index| value(index).map_or(Ok(false), Field::is_true);
        let unknown = |key: &str, name: &str| {
            UnknownModel.at(
                key,
                format!("the model {} is unknown; use OPENCV or OPENCV_FISHEYE", quoted(name)),
            )
        };
        let is_fisheye = match model.as_ref().map(|it| (it.0.as_str(), it.1)) {
            _ if is_set(15)? => return Err(unknown(KEYS[15], KEYS[15])),
            _ if is_set(16)? => return Err(unknown(KEYS[16], KEYS[16])),
            _ if value(17).is_some() => return Err(unknown(KEYS[17], "f-theta")),
            Some(("OPENCV_FISHEYE" | "RADIAL_FISHEYE" | "SIMPLE_RADIAL_FISHEYE", _)) => true,
            None
            | Some(("OPENCV" | "PINHOLE" | "SIMPLE_PINHOLE" | "RADIAL" | "SIMPLE_RADIAL", _)) => {
                is_set(13)?
            }
            Some((name, key)) => return Err(unknown(key, name)),
        };
        let listed: [f64; 6] = value(14).map_or(Ok([0.0; 6]), Field::array)?;
        let [k1, k2, k3, k4, p1, p2] =
            [0, 1, 2, 3, 4, 5].map(|at| Ok(number(6 + at)?.unwrap_or(listed[at])));
        let lens = Distortion {
            is_fisheye,
            radial: [k1?, k2?, k3?, k4?],
            tangential: [p1?, p2?],
            ..Distortion::default()
        };
        let middle = size.as_dvec2() / 2.0;
        let center = dvec2(number(4)?.unwrap_or(middle.x), number(5)?.unwrap_or(middle.y));
        let optics = Optics { focal_length: dvec2(fx, fy.unwrap_or(fx)), center, size, lens };

        let pose = frame.get(&["transform_matrix"], "give the camera-to-world matrix by rows")?;
        let pose = pose.valid(Frame3::from_camera_to_world(pose.pose()?, Convention::OpenGl))?;
        let name = frame.find(&["file_path"])?.map(|it| it.text()).unwrap_or_default();
        Ok(CalibratedCamera::new(&name, frame.valid(optics.checked())?, Some(pose)))
    };
    root.get(&["frames"], "list the cameras in it")?.items().map(camera).collect()
}

pub(super) fn splatting(root: &Field, size: Option<UVec2>) -> Result<Vec<CalibratedCamera>, Fault> {
    let camera = |entry: Field| {
        let get = |name| entry.get(&[name], "each camera needs position, rotation, fx and fy");
        let (rotation, position) = (get("rotation")?, DVec3::from(get("position")?.array()?));
        let pose = DMat4::from_translation(position)
            * DMat4::from_mat3(DMat3::from_cols_array(&rotation.array()?).transpose());
        let pose = rotation.valid(Frame3::from_camera_to_world(pose, Convention::OpenCv))?;
        let size = entry.size_or(size, "width")?;
        let center = |name, side: u32| {
            entry.find(&[name])?.map_or(Ok(f64::from(side) / 2.0), |it| it.number())
        };
        let optics = Optics {
            focal_length: dvec2(get("fx")?.number()?, get("fy")?.number()?),
            center: dvec2(center("cx", size.x)?, center("cy", size.y)?),
            size,
            lens: Distortion::default(),
        };
        let name = entry.find(&["img_name"])?.map(|it| it.text()).unwrap_or_default();
        Ok(CalibratedCamera::new(&name, entry.valid(optics.checked())?, Some(pose)))
    };
    root.items().map(camera).collect()
}
