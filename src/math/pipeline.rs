//! A whole camera as one value, and its matrices.

use super::{
    Convention, DistortionMap, Frame3, PixelGrid, ProjectionKind, ViewVolume, ViewingError,
    impl_nearly_equal, volumes::volume::invertible_in_f32,
};
use bevy::math::{DMat4, Mat4};

/// A camera as a plain value, with every matrix of M = M_view · M_orth · P · M_cam.
///
/// | Factor | Common name | Method | Maps to |
/// |---|---|---|---|
/// | M_cam | view matrix | [`view_from_world`](Self::view_from_world) | view space: the eye is at the origin and looks down −z |
/// | P | perspective matrix | [`box_from_view`](Self::box_from_view) | an axis-aligned box |
/// | M_orth | orthographic projection matrix | [`canonical_from_box`](Self::canonical_from_box) | the canonical view volume [−1, 1]³, with near at +1 |
/// | M_view | viewport matrix | [`pixel_from_canonical`](Self::pixel_from_canonical) | [pixels](PixelGrid) |
///
/// The factors are those of Marschner and Shirley, *Fundamentals of Computer Graphics*, who write
/// M_vp for the viewport matrix. M_orth · P is what graphics APIs call the projection matrix.
///
/// The perspective divide comes last. An oblique near plane adds [one
/// matrix](Self::slanted_from_canonical) before M_view, and [lens distortion](Self::lens) adds a
/// step after the divide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pipeline {
    pub(crate) frame: Frame3,
    pub(crate) grid: PixelGrid,
    pub(crate) distortion_map: Option<DistortionMap>,
    volume: Option<ViewVolume>,
    clip_from_view: Mat4,
}

impl Pipeline {
    /// Creates the camera with this pose, view volume and viewport.
    pub fn new(frame: Frame3, volume: ViewVolume, grid: PixelGrid) -> Self {
        Self {
            frame,
            grid,
            distortion_map: None,
            volume: Some(volume),
            clip_from_view: volume.rounded_for_bevy(),
        }
    }

    /// Creates a camera from a projection matrix that was made elsewhere. `volume` is the matrix's
    /// view volume, if it has one.
    pub(crate) fn from_rendered(
        frame: Frame3,
        clip_from_view: Mat4,
        volume: Option<ViewVolume>,
        grid: PixelGrid,
    ) -> Result<Self, ViewingError> {
        invertible_in_f32(clip_from_view)?;
        Ok(Self { frame, grid, distortion_map: None, volume, clip_from_view })
    }

    /// Returns the pose: the eye and the axes u, v and w, in world space.
    pub fn frame(&self) -> Frame3 {
        self.frame
    }

    /// Returns the view volume, after it has been fitted to the viewport.
    ///
    /// It is `None` for another crate's projection that cannot be factored as M_orth · P. In that
    /// case P stands for the whole projection, and M_orth is the identity.
    #[doc(alias = "frustum")]
    pub fn volume(&self) -> Option<ViewVolume> {
        self.volume
    }

    /// Returns the viewport.
    #[doc(alias = "viewport")]
    pub fn grid(&self) -> PixelGrid {
        self.grid
    }

    /// Returns whether the projection is perspective or parallel.
    pub fn kind(&self) -> ProjectionKind {
        if self.clip_from_view.row(3).truncate().abs().max_element() > 0.0 {
            ProjectionKind::Perspective
        } else {
            ProjectionKind::Parallel
        }
    }

    /// Returns the view matrix M_cam, which maps world space to view space.
    #[doc(alias("M_cam", "view matrix", "worldToCameraMatrix", "matrixWorldInverse"))]
    pub fn view_from_world(&self) -> DMat4 {
        self.frame.frame_from_world()
    }

    /// Returns the inverse of the view matrix, whose columns are the axes u, v, w and the eye e.
    #[doc(alias("cameraToWorldMatrix", "matrixWorld"))]
    pub fn world_from_view(&self) -> DMat4 {
        self.frame.world_from_frame()
    }

    /// Returns the model-view matrix M_cam · M_model.
    #[doc(alias("modelViewMatrix", "GL_MODELVIEW_MATRIX"))]
    pub fn view_from_model(&self, world_from_model: DMat4) -> DMat4 {
        self.view_from_world() * world_from_model
    }

    /// Returns the perspective matrix P, which maps the view volume to an axis-aligned box.
    #[doc(alias = "P")]
    pub fn box_from_view(&self) -> DMat4 {
        match self.volume {
            Some(volume) => volume.box_from_view(),
            None => {
                Convention::Bevy.clip_from_canonical(self.kind()).inverse()
                    * self.clip_from_view.as_dmat4()
            }
        }
    }

    /// Returns M_orth, which maps that box to the canonical view volume [−1, 1]³.
    #[doc(alias = "M_orth")]
    pub fn canonical_from_box(&self) -> DMat4 {
        self.volume.map_or(DMat4::IDENTITY, |volume| volume.canonical_from_box())
    }

    /// Returns M_per = M_orth · P, the projection matrix in [`Convention::Lecture`].
    #[doc(alias = "M_per")]
    pub fn canonical_from_view(&self) -> DMat4 {
        self.canonical_from_box() * self.box_from_view()
    }

    /// Returns the inverse of M_per, which maps the canonical view volume to view space.
    pub fn view_from_canonical(&self) -> DMat4 {
        match self.volume {
            Some(volume) => volume.view_from_canonical(),
            None => self.box_from_view().inverse(),
        }
    }

    /// Returns S, which moves an oblique near plane to depth +1. It is the identity if there is no
    /// such plane. See [`ViewVolume::with_slanted_near_plane`].
    pub fn slanted_from_canonical(&self) -> DMat4 {
        self.volume.map_or(DMat4::IDENTITY, |volume| volume.slanted_from_canonical())
    }

    /// Returns the viewport matrix M_view, which maps the canonical view volume to physical pixels.
    /// (0, 0) is the centre of the viewport's bottom-left pixel, and y is up.
    ///
    /// This is not the view matrix, which is [`view_from_world`](Self::view_from_world).
    #[doc(alias("M_view", "M_vp", "viewport matrix"))]
    pub fn pixel_from_canonical(&self) -> DMat4 {
        self.grid.windowing().target_from_source()
    }

    /// Returns M, the product of all the factors, which maps world space to homogeneous pixels.
    pub fn pixel_from_world(&self) -> DMat4 {
        self.pixel_from_canonical()
            * self.slanted_from_canonical()
            * self.canonical_from_view()
            * self.view_from_world()
    }

    /// Returns the inverse of M, computed as the product of the factors' inverses.
    pub fn world_from_pixel(&self) -> DMat4 {
        self.world_from_view()
            * self.view_from_canonical()
            * self.slanted_from_canonical().inverse()
            * self.grid.windowing().source_from_target()
    }

    /// Returns the projection matrix that Bevy renders with. It uses reversed-Z, with near at depth
    /// 1 and far at 0, and is computed in `f64` and rounded once.
    #[doc(alias("projection matrix", "projectionMatrix", "GL_PROJECTION_MATRIX"))]
    pub fn clip_from_view(&self) -> Mat4 {
        self.clip_from_view
    }

    /// Returns the projection matrix in the given convention, without rounding it to `f32`.
    #[doc(alias = "GetGPUProjectionMatrix")]
    pub fn clip_from_view_in(&self, convention: Convention) -> DMat4 {
        match self.volume {
            Some(volume) => volume.clip_from_view_in(convention),
            None => {
                convention.clip_from_canonical(self.kind())
                    * self.box_from_view()
                    * DMat4::from_scale(convention.view_signs())
            }
        }
    }

    /// Returns the view-projection matrix, which maps world space to Bevy's clip space.
    pub(crate) fn clip_from_world(&self) -> DMat4 {
        self.clip_from_view_in(Convention::Bevy) * self.view_from_world()
    }
}

impl Default for Pipeline {
    /// Returns a camera at the origin that looks down −z, with the default volume and viewport.
    fn default() -> Self {
        Self::new(Frame3::default(), ViewVolume::default(), PixelGrid::default())
    }
}

impl_nearly_equal!(
    Pipeline,
    f64,
    |pipeline| [pipeline.view_from_world(), pipeline.clip_from_view_in(Convention::Bevy)]
        .into_iter()
        .flat_map(|matrix| matrix.to_cols_array()),
    pipeline.grid
);
