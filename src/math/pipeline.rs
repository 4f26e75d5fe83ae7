use super::{
    Convention, DistortionMap, Frame3, PixelGrid, ProjectionKind, ViewVolume, ViewingError,
    impl_nearly_equal, volumes::volume::invertible_in_f32,
};
use bevy::math::{DMat4, Mat4};

/// One camera as a plain value, and every matrix of M = M_view · M_orth · P · M_cam.
///
/// | Factor | Method | From | To |
/// |---|---|---|---|
/// | M_cam | [`view_from_world`](Self::view_from_world) | world | view: eye at the origin, looking down −z |
/// | P | [`box_from_view`](Self::box_from_view) | view | an axis-aligned box |
/// | M_orth | [`canonical_from_box`](Self::canonical_from_box) | the box | the cube [−1, 1]³, near at +1 |
/// | M_view | [`pixel_from_canonical`](Self::pixel_from_canonical) | the cube | [pixels](PixelGrid) |
///
/// The divide by w comes last. A slanted near plane adds
/// [one step](Self::slanted_from_canonical) before M_view, and a [lens](Self::lens) one at the very end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pipeline {
    pub(crate) frame: Frame3,
    pub(crate) grid: PixelGrid,
    pub(crate) distortion_map: Option<DistortionMap>,
    volume: Option<ViewVolume>,
    clip_from_view: Mat4,
}

impl Pipeline {
    /// The camera with this pose, volume and viewport.
    pub fn new(frame: Frame3, volume: ViewVolume, grid: PixelGrid) -> Self {
        Self {
            frame,
            grid,
            distortion_map: None,
            volume: Some(volume),
            clip_from_view: volume.rounded_for_bevy(),
        }
    }

    /// A camera whose matrix someone else made; `volume` holds its factors if it has any.
    pub(crate) fn from_rendered(
        frame: Frame3,
        clip_from_view: Mat4,
        volume: Option<ViewVolume>,
        grid: PixelGrid,
    ) -> Result<Self, ViewingError> {
        invertible_in_f32(clip_from_view)?;
        Ok(Self { frame, grid, distortion_map: None, volume, clip_from_view })
    }

    /// The pose: the eye, and u, v, w in world space.
    pub fn frame(&self) -> Frame3 {
        self.frame
    }

    /// The volume, after fitting to the viewport.
    ///
    /// `None` for another crate's projection that is not of the form M_orth · P. P then stands
    /// for that whole projection, and M_orth is the identity.
    pub fn volume(&self) -> Option<ViewVolume> {
        self.volume
    }

    /// The viewport.
    pub fn grid(&self) -> PixelGrid {
        self.grid
    }

    /// Perspective or parallel.
    pub fn kind(&self) -> ProjectionKind {
        if self.clip_from_view.row(3).truncate().abs().max_element() > 0.0 {
            ProjectionKind::Perspective
        } else {
            ProjectionKind::Parallel
        }
    }

    /// M_cam, from world space to view space.
    pub fn view_from_world(&self) -> DMat4 {
        self.frame.frame_from_world()
    }

    /// The inverse of M_cam: the frame matrix [u v w e].
    pub fn world_from_view(&self) -> DMat4 {
        self.frame.world_from_frame()
    }

    /// The model-view matrix M_cam · M_model.
    pub fn view_from_model(&self, world_from_model: DMat4) -> DMat4 {
        self.view_from_world() * world_from_model
    }

    /// P, from view space to an axis-aligned box.
    pub fn box_from_view(&self) -> DMat4 {
        match self.volume {
            Some(volume) => volume.box_from_view(),
            None => {
                Convention::Bevy.clip_from_canonical(self.kind()).inverse()
                    * self.clip_from_view.as_dmat4()
            }
        }
    }

    /// M_orth, from the box to the canonical cube.
    pub fn canonical_from_box(&self) -> DMat4 {
        self.volume.map_or(DMat4::IDENTITY, |volume| volume.canonical_from_box())
    }

    /// M_per = M_orth · P.
    pub fn canonical_from_view(&self) -> DMat4 {
        self.canonical_from_box() * self.box_from_view()
    }

    /// The inverse of M_per.
    pub fn view_from_canonical(&self) -> DMat4 {
        match self.volume {
            Some(volume) => volume.view_from_canonical(),
            None => self.box_from_view().inverse(),
        }
    }

    /// S, which moves a slanted near plane to depth +1. The identity if there is none.
    pub fn slanted_from_canonical(&self) -> DMat4 {
        self.volume.map_or(DMat4::IDENTITY, |volume| volume.slanted_from_canonical())
    }

    /// M_view, from the canonical cube to physical pixels: (0, 0) is the centre of the viewport's
    /// bottom-left pixel, y up.
    pub fn pixel_from_canonical(&self) -> DMat4 {
        self.grid.windowing().target_from_source()
    }

    /// M, the product of all the factors.
    pub fn pixel_from_world(&self) -> DMat4 {
        self.pixel_from_canonical()
            * self.slanted_from_canonical()
            * self.canonical_from_view()
            * self.view_from_world()
    }

    /// The inverse of M, as the product of the factors' inverses.
    pub fn world_from_pixel(&self) -> DMat4 {
        self.world_from_view()
            * self.view_from_canonical()
            * self.slanted_from_canonical().inverse()
            * self.grid.windowing().source_from_target()
    }

    /// The matrix that Bevy renders with: near at depth 1, far at 0, rounded once to `f32`.
    pub fn clip_from_view(&self) -> Mat4 {
        self.clip_from_view
    }

    /// The projection matrix in any convention, unrounded.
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

    /// From world space to Bevy's clip space, unrounded.
    pub(crate) fn clip_from_world(&self) -> DMat4 {
        self.clip_from_view_in(Convention::Bevy) * self.view_from_world()
    }
}

impl Default for Pipeline {
    /// At the origin looking down −z, with the default volume and viewport.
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
