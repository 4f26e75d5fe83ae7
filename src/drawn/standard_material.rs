//! Reads [`MaterialProperties`] from Bevy's `StandardMaterial` and its textures.

use super::{
    asset_cache::{AssetCache, AssetSource},
    material::{MaterialProperties, NotDrawn, Opacity},
};
use crate::math::bounds_of;
use bevy::{
    asset::VisitAssetDependencies,
    ecs::system::SystemParam,
    pbr::Lightmap,
    prelude::*,
    render::render_resource::{Face, TextureFormat},
};

/// The material of one entity.
#[derive(Clone, Copy)]
pub(super) struct MaterialInstance {
    id: AssetId<StandardMaterial>,
    has_lightmap: bool,
}

/// The fields of a `StandardMaterial` that matter here.
struct MaterialSummary {
    textures: Vec<AssetId<Image>>,
    /// The base colour texture, unless its alpha is ignored.
    alpha_texture: Option<AssetId<Image>>,
    alpha: f32,
    alpha_mode: AlphaMode,
    cull_mode: Option<Face>,
    is_transmissive: bool,
    needs_light: bool,
}

#[derive(Default)]
pub(super) struct StandardMaterials {
    summaries: AssetCache<StandardMaterial, MaterialSummary>,
    textures: Textures,
}

#[derive(Default)]
struct Textures {
    loaded: AssetCache<Image, ()>,
    /// The least and the greatest alpha, only of the textures whose alpha is used.
    alpha_ranges: AssetCache<Image, [f32; 2]>,
}

impl StandardMaterials {
    /// Has each material read again, which shows edits whose asset events are not yet sent.
    pub(super) fn forget_materials(&mut self) {
        self.summaries = default();
    }

    /// `vertex_alpha` is the least and the greatest alpha of the mesh's vertex colours.
    pub(super) fn properties(
        &self,
        instance: MaterialInstance,
        vertex_alpha: [f32; 2],
    ) -> Result<MaterialProperties, NotDrawn> {
        let material = self.summaries.get(instance.id)?;
        for texture in &material.textures {
            self.textures.loaded.get(*texture)?;
        }
        let texture_alpha = match material.alpha_texture {
            Some(texture) => *self.textures.alpha_ranges.get(texture)?,
            None => [1.0; 2],
        };
        let alpha @ [min_alpha, max_alpha] =
            [0, 1].map(|end| vertex_alpha[end] * texture_alpha[end] * material.alpha);
        let [mode, mode_without_msaa] = match material.alpha_mode {
            AlphaMode::AlphaToCoverage => [AlphaMode::Blend, AlphaMode::Mask(0.5)],
            mode => [mode; 2],
        };
        let opacity_in = |mode| {
            let opacity = opacity_of(mode, alpha)?;
            Some(if material.is_transmissive { Opacity::Translucent } else { opacity })
        };
        Ok(MaterialProperties {
            opacity: opacity_in(mode).ok_or(NotDrawn::Transparent)?,
            opacity_without_msaa: opacity_in(mode_without_msaa),
            has_holes: min_alpha < max_alpha
                && opacity_of(mode_without_msaa, [min_alpha; 2]).is_none(),
            winding: match material.cull_mode {
                Some(Face::Back) => 1.0,
                Some(Face::Front) => -1.0,
                None => 0.0,
            },
            needs_light: material.needs_light && !instance.has_lightmap,
        })
    }
}

#[derive(SystemParam)]
pub(super) struct StandardMaterialReader<'w, 's> {
    instances: Query<'w, 's, (&'static MeshMaterial3d<StandardMaterial>, Has<Lightmap>)>,
    materials: AssetSource<'w, 's, StandardMaterial>,
    images: AssetSource<'w, 's, Image>,
}

impl StandardMaterialReader<'_, '_> {
    pub(super) fn refresh(
        &mut self,
        StandardMaterials { summaries, textures }: &mut StandardMaterials,
    ) {
        let events = self.images.new_events();
        textures.loaded.refresh(&events, &self.images, |_| ());
        textures.alpha_ranges.refresh(&events, &self.images, alpha_range);
        let events = self.materials.new_events();
        summaries.refresh(&events, &self.materials, |material| self.summarize(material, textures));
    }

    /// Returns `None` if the entity has no `StandardMaterial`.
    pub(super) fn track(
        &self,
        entity: Entity,
        StandardMaterials { summaries, textures }: &mut StandardMaterials,
    ) -> Option<MaterialInstance> {
        let (handle, has_lightmap) = self.instances.get(entity).ok()?;
        (self.materials.exists() && self.images.exists()).then(|| {
            let id = handle.id();
            summaries.track(id, &self.materials, |material| self.summarize(material, textures));
            MaterialInstance { id, has_lightmap }
        })
    }

    /// Also tracks the material's textures.
    fn summarize(&self, material: &StandardMaterial, cache: &mut Textures) -> MaterialSummary {
        let mut textures = Vec::new();
        material.visit_dependencies(&mut |id| textures.extend(id.try_typed::<Image>()));
        for texture in &textures {
            cache.loaded.track(*texture, &self.images, |_| ());
        }
        let base_texture = material.base_color_texture.as_ref().map(Handle::id);
        let alpha_texture = base_texture.filter(|_| material.alpha_mode != AlphaMode::Opaque);
        if let Some(texture) = alpha_texture {
            cache.alpha_ranges.track(texture, &self.images, alpha_range);
        }
        let is_emissive = material.emissive.to_vec3().max_element() > 0.0;
        let is_transmissive = material.specular_transmission > 0.0;
        MaterialSummary {
            textures,
            alpha_texture,
            alpha: material.base_color.alpha(),
            alpha_mode: material.alpha_mode,
            cull_mode: material.cull_mode,
            is_transmissive,
            needs_light: !(material.unlit || is_emissive || is_transmissive)
                && material.diffuse_transmission == 0.0,
        }
    }
}

/// Returns `None` if no fragment with an alpha in this range is drawn.
fn opacity_of(mode: AlphaMode, [min_alpha, max_alpha]: [f32; 2]) -> Option<Opacity> {
    let [visible_from, opaque_from] = match mode {
        AlphaMode::Opaque => [f32::MIN; 2],
        AlphaMode::Mask(cutoff) => [cutoff; 2],
        AlphaMode::Blend | AlphaMode::AlphaToCoverage => [f32::MIN_POSITIVE, 1.0],
        AlphaMode::Premultiplied => [f32::MIN, 1.0],
        AlphaMode::Add | AlphaMode::Multiply => [f32::MIN_POSITIVE, f32::MAX],
    };
    (max_alpha >= visible_from).then_some(if min_alpha >= opaque_from {
        Opacity::Opaque
    } else if max_alpha >= opaque_from {
        Opacity::Cutout("an alpha that varies")
    } else {
        Opacity::Translucent
    })
}

/// An image whose texels cannot be read may have any alpha.
fn alpha_range(image: &Image) -> [f32; 2] {
    match (&image.data, image.texture_descriptor.format.remove_srgb_suffix()) {
        (Some(bytes), TextureFormat::Rgba8Unorm | TextureFormat::Bgra8Unorm) => {
            let alphas = bytes.as_chunks().0.iter().map(|&[_, _, _, alpha]| alpha);
            bounds_of(alphas).map(|alpha| f32::from(alpha) / 255.0)
        }
        _ => [0.0, 1.0],
    }
}
