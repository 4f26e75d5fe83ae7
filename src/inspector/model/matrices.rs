//! Every matrix that the panel can show.

use super::numbers::{F32_NOISE, denoised_matrix};
use crate::{
    gizmos::palette,
    inspector::Factor,
    math::{self, Convention, Pipeline, ProjectionKind},
};
use bevy::{color::Srgba, math::DMat4};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::inspector) enum MatrixId {
    Model,
    Rotation,
    Translation,
    Camera,
    Projection,
    Normalization,
    Slant,
    Viewport,
    ModelView,
    Perspective,
    Whole,
    Rendered,
    ConventionStep,
    InConvention,
    Pseudodepth,
    Pinhole,
    FlatOrthographic,
}

use MatrixId::*;

impl From<Factor> for MatrixId {
    fn from(factor: Factor) -> Self {
        match factor {
            Factor::WorldFromModel => Model,
            Factor::ViewFromWorld => Camera,
            Factor::BoxFromView => Projection,
            Factor::CanonicalFromBox => Normalization,
            Factor::PixelFromCanonical => Viewport,
        }
    }
}

impl MatrixId {
    /// The factors and their products.
    pub(in crate::inspector) const MAIN: [Self; 8] =
        [Model, Camera, Projection, Normalization, Viewport, ModelView, Perspective, Whole];

    /// The lecture's name, and the name in code.
    pub(in crate::inspector) fn names(self) -> (&'static str, &'static str) {
        match self {
            Model => ("M_model", "world_from_model"),
            Rotation => ("R", "rotation"),
            Translation => ("T", "translation"),
            Camera => ("M_cam", "view_from_world"),
            Projection => ("P", "box_from_view"),
            Normalization => ("M_orth", "canonical_from_box"),
            Slant => ("S", "slanted_from_canonical"),
            Viewport => ("M_view", "pixel_from_canonical"),
            ModelView => ("Model-view", "view_from_model"),
            Perspective => ("M_per", "canonical_from_view"),
            Whole => ("M", "pixel_from_world"),
            Rendered => ("Bevy renders with", "clip_from_view"),
            ConventionStep => ("C", "clip_from_canonical"),
            InConvention => ("C · M_per", "clip_from_view"),
            Pseudodepth => ("Pseudodepth", "pseudodepth"),
            Pinhole => ("Pinhole", "flat_perspective"),
            FlatOrthographic => ("Flat orthographic", "flat_orthographic"),
        }
    }

    /// A pose has been through `f32`. A projection's tiny cells are real.
    fn noise(self) -> f64 {
        match self {
            Model | Rotation | Camera | ModelView | Whole => F32_NOISE,
            _ => 1e-13,
        }
    }

    pub(in crate::inspector) fn color(self) -> Srgba {
        match self {
            Model => palette::MODEL,
            Rotation | Translation | Camera => palette::CAMERA,
            Projection => palette::PROJECTION,
            Normalization | Slant => palette::NORMALIZATION,
            Viewport => palette::VIEWPORT,
            _ => palette::NEUTRAL,
        }
    }
}

/// All that the matrices depend on.
#[derive(Clone, Copy)]
pub(in crate::inspector) struct Matrices<'a> {
    pub(in crate::inspector) pipeline: &'a Pipeline,
    pub(in crate::inspector) world_from_model: DMat4,
    pub(in crate::inspector) convention: Convention,
}

impl Matrices<'_> {
    pub(in crate::inspector) fn value(&self, id: MatrixId) -> DMat4 {
        let pipeline = self.pipeline;
        let (near, far) = self.teaching_planes();
        match id {
            Model => self.world_from_model,
            Rotation => pipeline.frame().rotation_factor(),
            Translation => pipeline.frame().translation_factor(),
            Camera => pipeline.view_from_world(),
            Projection => pipeline.box_from_view(),
            Normalization => pipeline.canonical_from_box(),
            Slant => pipeline.slanted_from_canonical(),
            Viewport => pipeline.pixel_from_canonical(),
            ModelView => pipeline.view_from_model(self.world_from_model),
            Perspective => pipeline.canonical_from_view(),
            Whole => pipeline.pixel_from_world(),
            Rendered => pipeline.clip_from_view().as_dmat4(),
            ConventionStep => self.convention.clip_from_canonical(pipeline.kind()),
            InConvention => pipeline.clip_from_view_in(self.convention),
            Pseudodepth => math::pseudodepth(near, far).unwrap_or(DMat4::NAN),
            Pinhole => math::flat_perspective(near).unwrap_or(DMat4::NAN),
            FlatOrthographic => math::flat_orthographic(near).unwrap_or(DMat4::NAN),
        }
    }

    /// [`Matrices::value`] for people: without what rounding has left where there should be zero.
    pub(in crate::inspector) fn shown(&self, id: MatrixId) -> DMat4 {
        let reach = self.pipeline.frame().origin().length()
            + self.world_from_model.w_axis.truncate().length();
        denoised_matrix(self.value(id), id.noise(), reach)
    }

    pub(in crate::inspector) fn shown_inverse(&self, id: MatrixId) -> Option<DMat4> {
        let value = self.value(id);
        value.determinant().is_normal().then(|| denoised_matrix(value.inverse(), id.noise(), 1.0))
    }

    /// The camera's near and far, unless near is not in front of the eye.
    pub(in crate::inspector) fn teaching_planes(&self) -> (f64, f64) {
        let volume = self.pipeline.volume().unwrap_or_default();
        if volume.near() > 0.0 {
            (volume.near(), volume.far())
        } else {
            (1.0, volume.far().max(2.0))
        }
    }

    pub(in crate::inspector) fn is_slanted(&self) -> bool {
        self.pipeline.volume().is_some_and(|volume| volume.slanted_near_plane().is_some())
    }

    pub(in crate::inspector) fn sentence(&self, id: MatrixId) -> &'static str {
        let Some(volume) = self.pipeline.volume() else {
            return match id {
                Projection => {
                    "This custom projection is not of the form M_orth · P, so it is shown whole, unfactored."
                }
                Normalization => {
                    "The identity, because the unfactored projection has done this step too."
                }
                _ => common_sentence(id),
            };
        };
        match (id, volume.kind()) {
            (Projection, ProjectionKind::Perspective) => {
                "Squeezes the frustum into a box: after the divide, lines through the eye run parallel to z."
            }
            (Projection, _) if volume.picture_normal().z < 1.0 => {
                "Stretches x and y, so that the slanted picture plane keeps its true shape."
            }
            (Projection, _) => "The identity: an orthographic volume is a box already.",
            _ => common_sentence(id),
        }
    }
}

fn common_sentence(id: MatrixId) -> &'static str {
    match id {
        Model => "Places a model in the world. It belongs to an entity, not to the camera.",
        Camera => "Moves the world so that the eye is at the origin and u, v, w lie on x, y, z.",
        Normalization => {
            "Moves and scales the box onto the cube from -1 to 1, with near at z = +1."
        }
        Viewport => {
            "The viewport matrix: scales the cube's x and y to pixels, with (0, 0) at the centre of the bottom-left one."
        }
        Pseudodepth => "For z along the gaze: near goes to -1, far to +1.",
        Pinhole => "Onto the near plane, with no depth and no inverse.",
        FlatOrthographic => "Straight onto the near plane, with no depth.",
        _ => "",
    }
}
