//! What a material means for being seen.

use bevy::asset::UntypedAssetId;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "effects"), allow(dead_code, reason = "no material can be read"))]
pub(crate) enum Opacity {
    Solid,
    /// What is behind it shows through.
    Glass,
    /// It may have holes, for this reason.
    Patchy(&'static str),
    /// It may draw anything or nothing, for this reason.
    Unknown(&'static str),
}

#[derive(Clone, Copy)]
pub(crate) struct MaterialProperties {
    pub(crate) cover: Opacity,
    /// 1 if only anticlockwise triangles are drawn, −1 if only clockwise ones, and 0 for both.
    pub(crate) winding: f64,
    pub(crate) needs_light: bool,
    /// Whether some of it is known to draw nothing.
    pub(crate) has_holes: bool,
    /// Alpha to coverage is a mask where there is one sample. `None` if that leaves nothing.
    pub(super) single_sampled: Option<Opacity>,
}

impl MaterialProperties {
    pub(super) const fn plain(cover: Opacity) -> Self {
        Self {
            cover,
            winding: 0.0,
            needs_light: false,
            has_holes: false,
            single_sampled: Some(cover),
        }
    }
}

/// Why something is drawn by no camera.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "effects"), allow(dead_code, reason = "no material can be read"))]
pub(super) enum NotDrawn {
    Mesh,
    Material,
    Alpha,
    Asset(UntypedAssetId),
    /// The scene is loaded, and about to be spawned.
    #[cfg(feature = "gltf")]
    Spawning(UntypedAssetId),
}

#[cfg(feature = "effects")]
pub(super) use standard::Materials;

#[cfg(feature = "effects")]
mod standard {
    use super::*;
    use bevy::{
        asset::VisitAssetDependencies,
        ecs::system::SystemParam,
        pbr::Lightmap,
        platform::collections::HashMap,
        prelude::*,
        render::render_resource::{Face, TextureFormat::*},
    };

    #[derive(SystemParam)]
    pub(in crate::drawn) struct Materials<'w, 's> {
        users: Query<'w, 's, (&'static MeshMaterial3d<StandardMaterial>, Has<Lightmap>)>,
        materials: Option<Res<'w, Assets<StandardMaterial>>>,
        images: Option<Res<'w, Assets<Image>>>,
        image_events: Option<MessageReader<'w, 's, AssetEvent<Image>>>,
        texture_alphas: Local<'s, HashMap<AssetId<Image>, [f32; 2]>>,
    }

    impl Materials<'_, '_> {
        pub(in crate::drawn) fn forget_changed(&mut self, is_all_stale: bool) {
            for event in self.image_events.iter_mut().flat_map(|events| events.read()) {
                if let AssetEvent::Modified { id } | AssetEvent::Removed { id } = event {
                    self.texture_alphas.remove(id);
                }
            }
            if is_all_stale {
                self.texture_alphas.clear();
            }
        }

        /// `None` if it has no `StandardMaterial`.
        pub(in crate::drawn) fn finish_of(
            &mut self,
            entity: Entity,
            vertex_alpha: [f32; 2],
        ) -> Option<Result<MaterialProperties, NotDrawn>> {
            let (handle, has_lightmap) = self.users.get(entity).ok()?;
            let (materials, images) = (self.materials.as_ref()?, self.images.as_ref()?);
            let Some(material) = materials.get(handle) else {
                return Some(Err(NotDrawn::Asset(handle.id().untyped())));
            };
            let mut missing = None;
            material.visit_dependencies(&mut |id| {
                if id.try_typed::<Image>().is_ok_and(|image| !images.contains(image)) {
                    missing = Some(id);
                }
            });
            if let Some(texture) = missing {
                return Some(Err(NotDrawn::Asset(texture)));
            }

            let texture = material.base_color_texture.as_ref();
            let texture = texture.filter(|_| material.alpha_mode != AlphaMode::Opaque);
            let texture_alpha = texture.map_or([1.0; 2], |texture| {
                let read = || images.get(texture).and_then(alpha_range).unwrap_or([0.0, 1.0]);
                *self.texture_alphas.entry(texture.id()).or_insert_with(read)
            });
            let alpha = [0, 1].map(|end| vertex_alpha[end] * texture_alpha[end]);
            let glows = material.emissive.to_vec3().max_element() > 0.0;
            let is_glass = material.specular_transmission > 0.0;
            let [mode, single_sampled] = match material.alpha_mode {
                AlphaMode::AlphaToCoverage => [AlphaMode::Blend, AlphaMode::Mask(0.5)],
                mode => [mode; 2],
            };
            let alpha = alpha.map(|alpha| alpha * material.base_color.alpha());
            let cover =
                |mode| cover_of(mode, alpha).map(|it| if is_glass { Opacity::Glass } else { it });
            Some(cover(mode).ok_or(NotDrawn::Alpha).map(|own| MaterialProperties {
                cover: own,
                single_sampled: cover(single_sampled),
                has_holes: cover_of(single_sampled, [alpha[0]; 2]).is_none() && alpha[0] < alpha[1],
                winding:
                    material.cull_mode.map_or(0.0, |it| if it == Face::Back { 1.0 } else { -1.0 }),
                needs_light: !(material.unlit || glows || has_lightmap || is_glass)
                    && material.diffuse_transmission == 0.0,
            }))
        }
    }

    fn cover_of(mode: AlphaMode, [least, most]: [f32; 2]) -> Option<Opacity> {
        // Where it starts to show, and where it starts to hide.
        let [shows, hides] = match mode {
            AlphaMode::Opaque => [f32::MIN; 2],
            AlphaMode::Mask(cutoff) => [cutoff; 2],
            AlphaMode::Blend | AlphaMode::AlphaToCoverage => [f32::MIN_POSITIVE, 1.0],
            AlphaMode::Premultiplied => [f32::MIN, 1.0],
            AlphaMode::Add | AlphaMode::Multiply => [f32::MIN_POSITIVE, f32::MAX],
        };
        (most >= shows).then_some(match [least >= hides, most >= hides] {
            [true, _] => Opacity::Solid,
            [_, true] => Opacity::Patchy("an alpha that varies"),
            _ => Opacity::Glass,
        })
    }

    fn alpha_range(image: &Image) -> Option<[f32; 2]> {
        let format = image.texture_descriptor.format.remove_srgb_suffix();
        let pixels = image.data.as_ref().filter(|_| matches!(format, Rgba8Unorm | Bgra8Unorm))?;
        let widen = |[low, high]: [u8; 2], it: &[u8; 4]| [low.min(it[3]), high.max(it[3])];
        Some(pixels.as_chunks().0.iter().fold([255, 0], widen).map(|it| f32::from(it) / 255.0))
    }
}
