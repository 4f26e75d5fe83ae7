//! Every matrix that the panel can show.

use super::numbers::{F32_NOISE, denoised_matrix};
use crate::{
    gizmos::palette,
    math::{self, Convention, Pipeline, ProjectionKind},
};
use bevy::{color::Srgba, math::DMat4};

/// One of the matrices that the viewing pipeline is a product of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Factor {
    /// The model matrix, M_model.
    #[doc(alias = "model matrix")]
    WorldFromModel,
    /// The view matrix, M_cam.
    #[default]
    #[doc(alias = "view matrix")]
    ViewFromWorld,
    /// The perspective matrix, P, which maps a frustum to an orthographic view volume.
    BoxFromView,
    /// The orthographic projection matrix, M_orth, which maps that volume to the canonical view volume.
    CanonicalFromBox,
    /// The viewport matrix, M_view.
    #[doc(alias = "viewport matrix")]
    PixelFromCanonical,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::inspector) enum MatrixId {
    Model,
    Rotation,
    Translation,
    Camera,
    Projection,
    Normalization,
    ObliqueClip,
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

    /// The symbol in the lectures, which follow Marschner and Shirley.
    pub(in crate::inspector) fn symbol(self) -> &'static str {
        self.names().0
    }

    /// The name of a variable that holds it in exported code.
    pub(in crate::inspector) fn identifier(self) -> &'static str {
        self.names().1
    }

    /// The word that comes before "matrix" in its common name.
    pub(in crate::inspector) fn common_name(self) -> Option<&'static str> {
        Some(match self {
            Model => "model",
            Camera => "view",
            Projection => "perspective",
            Normalization => "orthographic",
            Viewport => "viewport",
            Perspective => "projection",
            _ => return None,
        })
    }

    /// The symbol with the common name, as in "M_view (viewport matrix)".
    pub(in crate::inspector) fn title(self) -> String {
        match self.common_name() {
            Some(name) => format!("{} ({name} matrix)", self.symbol()),
            None => self.symbol().into(),
        }
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Model => ("M_model", "world_from_model"),
            Rotation => ("R", "rotation"),
            Translation => ("T", "translation"),
            Camera => ("M_cam", "view_from_world"),
            Projection => ("P", "box_from_view"),
            Normalization => ("M_orth", "canonical_from_box"),
            ObliqueClip => ("S", "slanted_from_canonical"),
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

    /// The relative size of rounding noise. A pose has been stored as `f32`, whereas the tiny cells
    /// of a projection are real.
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
            Normalization | ObliqueClip => palette::NORMALIZATION,
            Viewport => palette::VIEWPORT,
            _ => palette::NEUTRAL,
        }
    }
}

/// Everything that the matrices depend on.
#[derive(Clone, Copy)]
pub(in crate::inspector) struct Matrices<'a> {
    pub(in crate::inspector) pipeline: &'a Pipeline,
    pub(in crate::inspector) world_from_model: DMat4,
    pub(in crate::inspector) convention: Convention,
}

impl Matrices<'_> {
    pub(in crate::inspector) fn value(&self, id: MatrixId) -> DMat4 {
        let pipeline = self.pipeline;
        let (near, far) = self.example_planes();
        match id {
            Model => self.world_from_model,
            Rotation => pipeline.frame().rotation_factor(),
            Translation => pipeline.frame().translation_factor(),
            Camera => pipeline.view_from_world(),
            Projection => pipeline.box_from_view(),
            Normalization => pipeline.canonical_from_box(),
            ObliqueClip => pipeline.slanted_from_canonical(),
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

    /// [`Matrices::value`] for display, with rounding noise set to zero.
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
    pub(in crate::inspector) fn example_planes(&self) -> (f64, f64) {
        let volume = self.pipeline.volume().unwrap_or_default();
        if volume.near() > 0.0 {
            (volume.near(), volume.far())
        } else {
            (1.0, volume.far().max(2.0))
        }
    }

    pub(in crate::inspector) fn has_oblique_near_plane(&self) -> bool {
        self.pipeline.volume().is_some_and(|volume| volume.slanted_near_plane().is_some())
    }

    pub(in crate::inspector) fn description(&self, id: MatrixId) -> &'static str {
        let Some(volume) = self.pipeline.volume() else {
            return match id {
                Projection => {
                    "This custom projection is not of the form M_orth · P, so it is shown whole, unfactored."
                }
                Normalization => {
                    "It is the identity, because the unfactored projection has done this step too."
                }
                _ => common_description(id),
            };
        };
        match (id, volume.kind()) {
            (Projection, ProjectionKind::Perspective) => {
                "Maps the frustum to an orthographic volume. After the perspective divide, lines through the eye are parallel to z."
            }
            (Projection, _) if volume.picture_normal().z < 1.0 => {
                "Stretches x and y, so that the oblique projection plane keeps its true shape."
            }
            (Projection, _) => {
                "It is the identity, because the view volume is already orthographic."
            }
            _ => common_description(id),
        }
    }
}

fn common_description(id: MatrixId) -> &'static str {
    match id {
        Model => "Places a model in the world. It belongs to an entity, not to the camera.",
        Camera => "Moves the world so that the eye is at the origin and u, v, w lie on x, y, z.",
        Normalization => {
            "Maps the orthographic volume to the canonical cube from -1 to 1, with near at z = +1."
        }
        Viewport => {
            "Maps the canonical cube's x and y to pixels, with (0, 0) at the centre of the bottom-left pixel. The view matrix is M_cam."
        }
        Pseudodepth => "With z along the view direction, it maps near to -1 and far to +1.",
        Pinhole => {
            "Projects onto the near plane through the eye. It loses depth, so it has no inverse."
        }
        FlatOrthographic => "Projects straight onto the near plane, and loses depth.",
        _ => "",
    }
}
