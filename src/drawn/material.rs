//! The properties of a material that decide whether it is seen, and whether it occludes.

use bevy::asset::UntypedAssetId;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "effects"), allow(dead_code, reason = "no material can be read"))]
pub(crate) enum Opacity {
    Opaque,
    /// What is behind it shows through everywhere.
    Translucent,
    /// It may have holes, for the given reason.
    Cutout(&'static str),
    /// It may draw anything or nothing, for the given reason.
    Unknown(&'static str),
}

#[derive(Clone, Copy)]
pub(crate) struct MaterialProperties {
    pub(crate) opacity: Opacity,
    /// 1 if only anticlockwise triangles are drawn, −1 if only clockwise ones are, and 0 for both.
    pub(crate) winding: f64,
    /// Whether it is black where no light reaches it.
    pub(crate) needs_light: bool,
    /// Whether some part of it is known to draw nothing.
    pub(crate) has_holes: bool,
    /// Without MSAA, alpha to coverage acts as an alpha mask. `None` if that discards everything.
    pub(super) opacity_without_msaa: Option<Opacity>,
}

impl MaterialProperties {
    pub(crate) const fn two_sided(opacity: Opacity) -> Self {
        Self {
            opacity,
            winding: 0.0,
            needs_light: false,
            has_holes: false,
            opacity_without_msaa: Some(opacity),
        }
    }
}

/// The reason why no camera draws an entity.
#[derive(Clone, Copy)]
pub(super) enum NotDrawn {
    NoMesh,
    NoMaterial,
    Transparent,
    /// The asset is still loading, has failed to load, or never existed.
    MissingAsset(UntypedAssetId),
    /// The scene has loaded and is about to be spawned.
    #[cfg(feature = "gltf")]
    Spawning(UntypedAssetId),
}
