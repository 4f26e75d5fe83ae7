//! Loads glTF cameras as this crate's components.

use crate::{
    camera::{FrustumProjection, OrthoVolume},
    math::Fit,
    rigs::{UnscaledBelow, UnscaledView},
};
use ::gltf::{Node, Scene, camera::Projection as GltfProjection};
use bevy::{
    asset::LoadContext,
    gltf::extensions::{ErasedGltfExtensionHandler, GltfExtensionHandler, GltfExtensionHandlers},
    prelude::*,
    tasks::block_on,
};

/// Makes every camera that is loaded from glTF follow the glTF specification.
///
/// Without it, Bevy's loader magnifies orthographic cameras by two, and ignores `ymag`, `zfar` and
/// `aspectRatio`.
///
/// | In the file | On the entity |
/// |---|---|
/// | `perspective` | [`FrustumProjection`], with an infinite far plane if there is no `zfar` |
/// | `orthographic` | [`OrthoVolume`], 2 · `xmag` wide and 2 · `ymag` high |
/// | `aspectRatio`, or `xmag` and `ymag` | [`Fit::Contain`], so the image is never cropped or stretched |
/// | no `aspectRatio` | [`Fit::KeepHeight`] |
/// | a scaled node or parent | [`UnscaledView`], which removes the file's scales but keeps any that you give the whole scene |
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// App::new().add_plugins((DefaultPlugins, ViewingPlugin, ViewingGltfPlugin)).run();
/// ```
#[doc(alias = "GLTFLoader")]
#[derive(Clone, Copy, Debug, Default)]
pub struct ViewingGltfPlugin;

impl Plugin for ViewingGltfPlugin {
    fn build(&self, app: &mut App) {
        let handlers = app.world_mut().get_resource_or_init::<GltfExtensionHandlers>();
        block_on(handlers.0.write()).push(Box::new(CameraHandler));
    }
}

struct CameraHandler;

impl GltfExtensionHandler for CameraHandler {
    fn dyn_clone(&self) -> Box<dyn ErasedGltfExtensionHandler> {
        Box::new(Self)
    }

    fn on_scene_completed(
        &mut self,
        _: &mut LoadContext<'_>,
        _: &Scene,
        root: Entity,
        world: &mut World,
    ) {
        let mut cameras = world.query_filtered::<Entity, With<UnscaledView>>();
        let scene_roots: Vec<_> =
            cameras.iter(world).map(|camera| (camera, UnscaledBelow(root))).collect();
        world.insert_batch(scene_roots);
    }

    fn on_gltf_node(&mut self, _: &mut LoadContext<'_>, node: &Node, entity: &mut EntityWorldMut) {
        // The loader's settings may have left cameras out.
        let Some(camera) = node.camera().filter(|_| entity.contains::<Camera>()) else { return };
        entity.insert(UnscaledView);
        match camera.projection() {
            GltfProjection::Perspective(given) => {
                let far = given.zfar().unwrap_or(f32::INFINITY);
                let mut frustum = FrustumProjection::from_fov_y(given.yfov(), given.znear(), far);
                if let Some(aspect) = given.aspect_ratio() {
                    frustum.left *= aspect;
                    frustum.right *= aspect;
                    frustum.fit = Fit::Contain;
                }
                entity.insert(frustum);
            }
            GltfProjection::Orthographic(given) => {
                let (x, y) = (given.xmag(), given.ymag());
                let volume = OrthoVolume::new(-x, x, -y, y, given.znear(), given.zfar());
                entity.insert(volume.with_fit(Fit::Contain));
            }
        }
    }
}
