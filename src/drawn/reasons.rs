//! The reasons why an entity is not seen, and their wording.

use crate::math::ClipPlane;
use bevy::prelude::*;
use core::fmt;

/// Says whether a camera shows an entity and, if not, why not. [`SightCheck`](crate::SightCheck)
/// returns it, and its `Display` gives the reason and a fix in two sentences.
///
/// In each variant, `part` is the descendant that the answer is about, or `None` for the entity
/// itself. Distances are in view space unless a field says otherwise.
#[doc(alias("culling reason", "invisible"))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`part` is the same in every variant")]
pub enum Sight {
    /// The entity covers at least one pixel. A sprite or a 2D mesh is judged by its shape, whatever its colour or image.
    InView,
    /// `Camera::is_active` is false.
    CameraInactive,
    /// The entity or one of its ancestors is `Visibility::Hidden`.
    #[non_exhaustive]
    Hidden {
        /// The entity that is set to hidden.
        by: Entity,
    },
    /// It shares no `RenderLayers` with the camera.
    #[non_exhaustive]
    OnOtherLayer {
        part: Option<Entity>,
        /// Its lowest layer, if it has any.
        layer: Option<usize>,
    },
    /// Its transform or bounds hold a NaN or an infinity.
    NotFinite,
    /// It is wholly behind the eye.
    #[non_exhaustive]
    BehindEye {
        part: Option<Entity>,
        /// The distance from the eye's plane to its nearest point.
        distance: f64,
    },
    /// It is removed by frustum culling or clipping: it lies wholly outside one plane of the volume.
    #[non_exhaustive]
    Outside {
        part: Option<Entity>,
        /// The plane that it is outside of.
        plane: ClipPlane,
        /// The distance from that plane to its nearest point.
        distance: f64,
    },
    /// It is in view, but it is less than a pixel wide and high, or so thin that it covers no sample.
    #[non_exhaustive]
    SmallerThanPixel {
        part: Option<Entity>,
        /// The larger of its width and height, or else its mean thickness, in physical pixels.
        pixels: f64,
    },
    /// Its bounds reach into the volume, but none of its triangles does, or lens distortion moves
    /// them out of the image.
    #[non_exhaustive]
    AroundView { part: Option<Entity> },
    /// Its mesh is in view, but Bevy culls it by an `Aabb` that is not.
    #[non_exhaustive]
    StaleBounds { part: Option<Entity> },
    /// Other meshes occlude all of it.
    #[non_exhaustive]
    Covered {
        part: Option<Entity>,
        /// The entity that occludes the most.
        by: Entity,
    },
    /// A later camera clears the part of the target where it is.
    #[non_exhaustive]
    PaintedOver {
        /// The later camera.
        by: Entity,
    },
    /// The eye is inside it, where its faces are culled.
    #[non_exhaustive]
    CameraInside { part: Option<Entity> },
    /// All its faces in view are removed by back-face culling.
    #[non_exhaustive]
    FacesAway { part: Option<Entity> },
    /// It is flat and is seen edge on.
    #[non_exhaustive]
    EdgeOn { part: Option<Entity> },
    /// A scale of zero leaves it no area.
    #[non_exhaustive]
    ZeroScale { part: Option<Entity> },
    /// It has no mesh, or an empty one.
    #[non_exhaustive]
    NoMesh { part: Option<Entity> },
    /// Its mesh has no material.
    #[non_exhaustive]
    NoMaterial { part: Option<Entity> },
    /// Its alpha is 0, or below its mask's cutoff.
    #[non_exhaustive]
    Transparent { part: Option<Entity> },
    /// It is drawn black, because no light reaches the faces in view.
    #[non_exhaustive]
    NoLight { part: Option<Entity> },
    /// The camera is outside its `VisibilityRange`.
    #[non_exhaustive]
    OutOfRange {
        part: Option<Entity>,
        /// Its distance from the camera, in world units.
        distance: f64,
    },
    /// It is 2D under a `Camera3d`, or 3D under a `Camera2d`.
    #[non_exhaustive]
    WrongCamera {
        part: Option<Entity>,
        /// Whether it is the entity that is 2D.
        is_2d: bool,
    },
    /// Its mesh, material, texture or scene is still loading.
    #[non_exhaustive]
    Loading {
        part: Option<Entity>,
        /// The asset's path; empty if it has none.
        path: &'static str,
    },
    /// Its mesh, material, texture or scene failed to load, or does not exist.
    #[non_exhaustive]
    LoadFailed {
        part: Option<Entity>,
        /// The asset's path; empty if it has none.
        path: &'static str,
    },
    /// It asks for a whole glTF file, with no label such as `#Scene0`.
    #[non_exhaustive]
    NoLabel {
        part: Option<Entity>,
        /// The file's path.
        path: &'static str,
    },
    /// Nothing was found to be wrong, but only the GPU can tell whether it covers a pixel.
    #[non_exhaustive]
    Unknown {
        /// The entity that cannot be judged: the one asked about, a descendant or an occluder.
        because_of: Entity,
        /// What that entity has, such as "a custom material".
        what: &'static str,
    },
}

impl Sight {
    fn part_mut(&mut self) -> Option<&mut Option<Entity>> {
        use Sight::*;
        match self {
            InView | CameraInactive | NotFinite => None,
            Hidden { .. } | PaintedOver { .. } | Unknown { .. } => None,
            OnOtherLayer { part, .. }
            | BehindEye { part, .. }
            | Outside { part, .. }
            | SmallerThanPixel { part, .. }
            | AroundView { part }
            | StaleBounds { part }
            | Covered { part, .. }
            | CameraInside { part }
            | FacesAway { part }
            | EdgeOn { part }
            | ZeroScale { part }
            | NoMesh { part }
            | NoMaterial { part }
            | Transparent { part }
            | NoLight { part }
            | OutOfRange { part, .. }
            | WrongCamera { part, .. }
            | Loading { part, .. }
            | LoadFailed { part, .. }
            | NoLabel { part, .. } => Some(part),
        }
    }

    /// Turns an answer about `part` into an answer to a question about `root`.
    pub(crate) fn about(mut self, part: Entity, root: Entity) -> Self {
        if let Some(slot) = self.part_mut() {
            *slot = (part != root).then_some(part);
        }
        self
    }

    /// Returns one sentence for the finding and one for the fix.
    #[rustfmt::skip]
    pub(crate) fn in_words(mut self, name: impl Fn(Entity) -> String) -> [String; 2] {
        use {ClipPlane::*, Sight::*};
        let part = self.part_mut().and_then(|part| *part);
        let subject = part.map_or("It".into(), |part| format!("Its part {}", name(part)));
        let (finding, fix) = match self {
            InView => ("It is in view".into(), "If you cannot make it out, look for UI or fog over it, or a colour like its background's"),
            CameraInactive => ("The camera is inactive".into(), "Set Camera::is_active"),
            Hidden { by } => (format!("It is hidden by Visibility::Hidden on {}", name(by)), "Set that to Inherited"),
            OnOtherLayer { layer: Some(layer), .. } => (format!("{subject} is on render layer {layer}, which the camera does not draw"), "Add that layer to the camera's RenderLayers"),
            OnOtherLayer { layer: None, .. } => (format!("{subject} is on no render layer"), "Give it one of the camera's RenderLayers"),
            NotFinite => ("Its position or size is not a finite number".into(), "Check its Transform"),
            BehindEye { distance, .. } => (format!("{subject} is {distance:.3} behind the eye"), "Turn the camera round, or move it back"),
            Outside { plane: Near, distance, .. } => (format!("{subject} is {distance:.3} before the near plane"), "Lower near, or move the camera back"),
            Outside { plane: Far, distance, .. } => (format!("{subject} is {distance:.3} beyond the far plane"), "Raise far, or move the camera closer"),
            Outside { plane, distance, .. } => (format!("{subject} is {distance:.3} off the {plane} side of the image"), "Aim the camera that way, or widen its field of view"),
            SmallerThanPixel { pixels, .. } => (format!("{subject} is in view, but only {pixels:.3} pixels across"), "Move closer, zoom in, or scale it up"),
            AroundView { .. } => (format!("{subject} has bounds that touch the view, but no triangle in it"), "Aim at its surface, or widen the field of view or the depth range"),
            StaleBounds { .. } => (format!("{subject} is culled by an Aabb that is not where its mesh is"), "Correct the Aabb, or add NoFrustumCulling; a skinned mesh can take DynamicSkinnedMeshBounds"),
            Covered { by, .. } => (format!("{subject} is behind {}", name(by)), "Move one of them, or look from another side"),
            PaintedOver { by } => (format!("The camera {} clears the part of the target where it is", name(by)), "Give that camera ClearColorConfig::None and the same Hdr, or a lower order, or another viewport"),
            CameraInside { .. } => (format!("{subject} has the camera inside it, where its faces are culled"), "Move the camera out, or set the material's cull_mode to None"),
            FacesAway { .. } => (format!("{subject} has only faces that point away"), "Turn it round, reverse its winding or a negative scale, or set the material's cull_mode to None"),
            EdgeOn { .. } => (format!("{subject} is flat and seen edge on"), "Turn it, or move the camera off its plane"),
            ZeroScale { .. } => (format!("{subject} has a scale of zero"), "Check its Transform, and those of its ancestors and joints"),
            NoMesh { .. } => (format!("{subject} has no mesh, or an empty one"), "Give it a Mesh3d with triangles"),
            NoMaterial { .. } => (format!("{subject} has no material"), "Add a MeshMaterial3d, or a MeshMaterial2d to a Mesh2d"),
            Transparent { .. } => (format!("{subject} is wholly transparent"), "Raise the alpha of its colour, texture and vertices, or use AlphaMode::Opaque"),
            NoLight { .. } => (format!("{subject} is black, because no light reaches it"), "Add a light on this side or ambient light, or make its material unlit"),
            OutOfRange { distance, .. } => (format!("{subject} is {distance:.3} away, outside its VisibilityRange"), "Widen that range, or move the camera"),
            WrongCamera { is_2d: true, .. } => (format!("{subject} is 2D, which a Camera3d does not draw"), "Use a Mesh3d, or add a Camera2d"),
            WrongCamera { is_2d: false, .. } => (format!("{subject} is 3D, which a Camera2d does not draw"), "Use a Mesh2d, or a Camera3d"),
            Loading { path: "", .. } => (format!("{subject} is still loading"), "Wait for it"),
            Loading { path, .. } => (format!("{subject} is still loading \"{path}\""), "Wait for it"),
            LoadFailed { path: "", .. } => (format!("{subject} has a handle to an asset that does not exist"), "Add its mesh, material, texture or scene to Assets"),
            LoadFailed { path, .. } => (format!("{subject} failed to load \"{path}\""), "Check the path, the label and Bevy's feature for that format; the log has the error"),
            NoLabel { path, .. } => (format!("{subject} asks for all of \"{path}\""), "End the path in #Scene0, or in #Mesh0/Primitive0 for a mesh"),
            Unknown { because_of, what } => (format!("It may be in view: {} has {what}", name(because_of)), "No other cause was found, so check that"),
        };
        [finding + ".", format!("{fix}.")]
    }
}

impl fmt::Display for Sight {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.in_words(|entity| entity.to_string()).join(" "))
    }
}
