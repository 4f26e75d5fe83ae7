use crate::math::ClipPlane;
use bevy::prelude::*;
use core::fmt;

/// The answer to "why can't I see it?". Its `Display` gives the reason and the remedy in plain words.
///
/// `part` is the descendant that the answer is about, or `None` for the entity itself. Distances are
/// in view units unless a field says otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`part` is the same in every variant")]
pub enum Sight {
    /// It gives pixels. A sprite or a 2D mesh is judged by its shape, whatever its colour or image.
    InView,
    /// `Camera::is_active` is false.
    CameraInactive,
    /// It or an ancestor is `Visibility::Hidden`.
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
        /// How far behind.
        distance: f64,
    },
    /// It is wholly outside one plane of the volume.
    #[non_exhaustive]
    Outside {
        part: Option<Entity>,
        /// Which plane.
        plane: ClipPlane,
        /// How far outside.
        distance: f64,
    },
    /// It is in view, but under a pixel both wide and high, or so thin that it falls between pixels.
    #[non_exhaustive]
    SmallerThanPixel {
        part: Option<Entity>,
        /// The larger of its width and height, or else its mean thickness, in physical pixels.
        pixels: f64,
    },
    /// Its bounds reach into the volume, but none of its triangles does, or a lens leaves them out.
    #[non_exhaustive]
    AroundView { part: Option<Entity> },
    /// Its mesh is in view, but Bevy culls it by an `Aabb` that is not.
    #[non_exhaustive]
    StaleBounds { part: Option<Entity> },
    /// Other meshes cover all of it.
    #[non_exhaustive]
    Covered {
        part: Option<Entity>,
        /// The one that covers the most.
        by: Entity,
    },
    /// A later camera clears the part of the target where it is.
    #[non_exhaustive]
    PaintedOver {
        /// That camera.
        by: Entity,
    },
    /// The eye is inside it, where its faces are culled.
    #[non_exhaustive]
    CameraInside { part: Option<Entity> },
    /// All its faces in view are culled.
    #[non_exhaustive]
    FacesAway { part: Option<Entity> },
    /// It is flat, and seen along its surface.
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
        /// From the camera, in world units.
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
    /// Nothing was found wrong, but whether it gives pixels cannot be known outside the GPU.
    #[non_exhaustive]
    Unknown {
        /// The entity that cannot be read: it, a descendant, or something in front of it.
        because_of: Entity,
        /// What that has, such as "a custom material".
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

    /// The answer about `part`, given to a question about `root`.
    pub(crate) fn about(mut self, part: Entity, root: Entity) -> Self {
        if let Some(slot) = self.part_mut() {
            *slot = (part != root).then_some(part);
        }
        self
    }

    /// The finding and the remedy, each a sentence.
    #[rustfmt::skip]
    pub(crate) fn in_words(mut self, name: impl Fn(Entity) -> String) -> [String; 2] {
        use {ClipPlane::*, Sight::*};
        let part = self.part_mut().and_then(|part| *part);
        let it = part.map_or("It".into(), |part| format!("Its part {}", name(part)));
        let (finding, remedy) = match self {
            InView => ("It is in view".into(), "If you cannot make it out, look for UI or fog over it, or a colour like its background's"),
            CameraInactive => ("The camera is inactive".into(), "Set Camera::is_active"),
            Hidden { by } => (format!("It is hidden by Visibility::Hidden on {}", name(by)), "Set that to Inherited"),
            OnOtherLayer { layer: Some(layer), .. } => (format!("{it} is on render layer {layer}, which the camera does not draw"), "Add that layer to the camera's RenderLayers"),
            OnOtherLayer { layer: None, .. } => (format!("{it} is on no render layer"), "Give it one of the camera's RenderLayers"),
            NotFinite => ("Its position or size is not a finite number".into(), "Check its Transform"),
            BehindEye { distance, .. } => (format!("{it} is {distance:.3} behind the eye"), "Turn the camera round, or move it back"),
            Outside { plane: Near, distance, .. } => (format!("{it} is {distance:.3} before the near plane"), "Lower near, or move the camera back"),
            Outside { plane: Far, distance, .. } => (format!("{it} is {distance:.3} beyond the far plane"), "Raise far, or move the camera closer"),
            Outside { plane, distance, .. } => (format!("{it} is {distance:.3} off the {plane} side of the picture"), "Aim the camera that way, or widen the window"),
            SmallerThanPixel { pixels, .. } => (format!("{it} is in view, but only {pixels:.3} pixels across"), "Move closer, zoom in, or scale it up"),
            AroundView { .. } => (format!("{it} has bounds that touch the view, but no triangle in it"), "Aim at its surface, or widen the view or its depth"),
            StaleBounds { .. } => (format!("{it} is culled by an Aabb that is not where its mesh is"), "Correct the Aabb, or add NoFrustumCulling; a skinned mesh can take DynamicSkinnedMeshBounds"),
            Covered { by, .. } => (format!("{it} is behind {}", name(by)), "Move one of them, or look from another side"),
            PaintedOver { by } => (format!("The camera {} clears the picture over it", name(by)), "Give that one ClearColorConfig::None and the same Hdr, or a lower order, or another viewport"),
            CameraInside { .. } => (format!("{it} has the camera inside it, where its faces are culled"), "Move the camera out, or set the material's cull_mode to None"),
            FacesAway { .. } => (format!("{it} has only faces that point away"), "Turn it round, reverse its winding or a negative scale, or set the material's cull_mode to None"),
            EdgeOn { .. } => (format!("{it} is flat and seen edge on"), "Turn it, or move the camera off its plane"),
            ZeroScale { .. } => (format!("{it} has a scale of zero"), "Check its Transform, and those of its ancestors and joints"),
            NoMesh { .. } => (format!("{it} has no mesh, or an empty one"), "Give it a Mesh3d with triangles"),
            NoMaterial { .. } => (format!("{it} has no material"), "Add a MeshMaterial3d, or a MeshMaterial2d to a Mesh2d"),
            Transparent { .. } => (format!("{it} is wholly transparent"), "Raise the alpha of its colour, texture and vertices, or use AlphaMode::Opaque"),
            NoLight { .. } => (format!("{it} is black, because no light reaches it"), "Add a light on this side or ambient light, or make its material unlit"),
            OutOfRange { distance, .. } => (format!("{it} is {distance:.3} away, outside its VisibilityRange"), "Widen that range, or move the camera"),
            WrongCamera { is_2d: true, .. } => (format!("{it} is 2D, which a Camera3d does not draw"), "Use a Mesh3d, or add a Camera2d"),
            WrongCamera { is_2d: false, .. } => (format!("{it} is 3D, which a Camera2d does not draw"), "Use a Mesh2d, or a Camera3d"),
            Loading { path: "", .. } => (format!("{it} is still loading"), "Wait for it"),
            Loading { path, .. } => (format!("{it} is still loading \"{path}\""), "Wait for it"),
            LoadFailed { path: "", .. } => (format!("{it} has a handle to an asset that does not exist"), "Add its mesh, material, texture or scene to Assets"),
            LoadFailed { path, .. } => (format!("{it} failed to load \"{path}\""), "Check the path, the label and Bevy's feature for that format; the log has the error"),
            NoLabel { path, .. } => (format!("{it} asks for all of \"{path}\""), "End the path in #Scene0, or in #Mesh0/Primitive0 for a mesh"),
            Unknown { because_of, what } => (format!("It may be in view: {} has {what}", name(because_of)), "Nothing else is wrong, so look there"),
        };
        [finding + ".", format!("{remedy}.")]
    }
}

impl fmt::Display for Sight {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.in_words(|entity| entity.to_string()).join(" "))
    }
}
