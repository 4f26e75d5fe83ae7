//! Parses a matrix from text, as a debugger, NumPy, glam or JSON prints it.

use super::{Inputs, ProjectionInput, numbers::short};
use crate::{
    camera::{FrustumProjection, OrthoVolume},
    math::{MatrixReading, Pipeline, ProjectionKind},
};
use bevy::math::{DMat4, DQuat, DVec3};

/// Reads the numbers row by row. `MatrixReading` tries the transpose too.
pub(in crate::inspector) fn matrix_in(text: &str) -> Result<DMat4, String> {
    let text = text.replace('\u{2212}', "-");
    let is_in_word = |c: char| c.is_alphanumeric() || "_.+-$".contains(c);
    let (mut numbers, mut rest) = (Vec::new(), text.as_str());
    while let Some(start) = rest.find(is_in_word) {
        let (before, from_word) = rest.split_at(start);
        let word = from_word.split(|c| !is_in_word(c)).next().unwrap_or_default();
        rest = &from_word[word.len()..];
        if word == "shape" {
            rest = rest.split_once(')').map_or("", |(_, after)| after);
        }
        let is_index = before.ends_with('[') && rest.starts_with(']');
        let is_key = rest.trim_start_matches(['"', ' ']).starts_with([':', '=']);
        let number = word.parse().or_else(|_| word.trim_end_matches(['f', 'F']).parse::<f64>());
        numbers.extend(number.ok().filter(|_| !is_index && !is_key));
    }
    match <[f64; 16]>::try_from(numbers) {
        Ok(cells) if cells.iter().all(|cell| cell.is_finite()) => {
            Ok(DMat4::from_cols_array(&cells).transpose())
        }
        Ok(_) => Err("This matrix contains a NaN or an infinity, so it would draw nothing.".into()),
        Err(numbers) => Err(format!(
            "There are {} numbers here, and a projection matrix has 16.",
            numbers.len()
        )),
    }
}

/// Describes the camera that a reading stands for.
pub(in crate::inspector) fn meaning(reading: &MatrixReading) -> String {
    let (volume, size) = (reading.volume, reading.volume.window().size());
    let mut words = vec![match volume.kind() {
        ProjectionKind::Perspective => {
            let [x, y] = volume.fov().to_array().map(f64::to_degrees);
            format!("{x:.1}° by {y:.1}°")
        }
        ProjectionKind::Parallel => {
            format!("orthographic, {} by {}", short(size.x.abs()), short(size.y.abs()))
        }
    }];
    let far = if volume.far().is_finite() {
        format!("far {}", short(volume.far()))
    } else {
        "infinite far plane".into()
    };
    let near = if volume.slanted_near_plane().is_some() {
        "oblique near plane".into()
    } else {
        format!("near {}", short(volume.near()))
    };
    words.extend([near, far]);
    let remarks = [
        ((volume.window().center() / size).abs().max_element() > 1e-4, "off-axis"),
        (reading.turn != DQuat::IDENTITY || volume.picture_normal().z < 1.0, "oblique"),
        (size.x < 0.0, "mirrored"),
        (size.y < 0.0, "upside down"),
    ];
    words.extend(remarks.iter().filter(|(applies, _)| *applies).map(|&(_, remark)| remark.into()));
    words.join(", ")
}

impl Inputs {
    pub(in crate::inspector) fn apply(&mut self, reading: &MatrixReading, pipeline: &Pipeline) {
        // An oblique camera first faces its projection plane again.
        let normal = match self.projection {
            ProjectionInput::Orthographic(ortho) => {
                ortho.picture_normal.as_dvec3().normalize_or(DVec3::Z)
            }
            _ => DVec3::Z,
        };
        let turn = DQuat::from_rotation_arc(DVec3::Z, normal) * reading.turn;
        self.projection = match reading.volume.kind() {
            ProjectionKind::Perspective => {
                ProjectionInput::Frustum(FrustumProjection::from_volume(reading.volume))
            }
            ProjectionKind::Parallel => {
                ProjectionInput::Orthographic(OrthoVolume::from_volume(reading.volume))
            }
        };
        if turn != DQuat::IDENTITY {
            self.pose.set(MatrixReading { turn, ..*reading }.rotated_pose(self.pose.look_at()));
        }
        self.oblique_plane = reading.near_plane_in_world(pipeline.world_from_view());
    }
}
