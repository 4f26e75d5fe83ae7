//! Loading calibration files through Bevy's asset server.

use super::{
    Calibration, CalibrationError,
    colmap::{self, ModelFile},
    files,
};
use crate::ViewingPlugin;
use bevy::{
    asset::{
        AssetLoader, AsyncReadExt, LoadContext, ReadAssetBytesError,
        io::{AssetReaderError, Reader},
    },
    prelude::*,
};

/// Makes [`Calibration`] an asset that is reloaded when its files change. It also adds
/// [`ViewingPlugin`].
///
/// The loader is not registered for any file extension, so the handle's type must be named. For a
/// COLMAP model, load `cameras.txt`. The loader's settings are an `Option<[u32; 2]>`, which is the
/// image size to use if the file does not give one.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::calibration::Calibration;
/// fn load(assets: &AssetServer) -> [Handle<Calibration>; 2] {
///     let sized = assets
///         .load_builder()
///         .with_settings(|size: &mut Option<[u32; 2]>| *size = Some([800, 800]));
///     [assets.load("sparse/cameras.txt"), sized.load("transforms_train.json")]
/// }
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct CalibrationPlugin;

impl Plugin for CalibrationPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins(ViewingPlugin);
        add_loader_once(app);
    }

    /// Tries again, because Bevy's `AssetPlugin` may have been added after this plugin.
    fn finish(&self, app: &mut App) {
        add_loader_once(app);
    }
}

fn add_loader_once(app: &mut App) {
    if app.world().contains_resource::<AssetServer>()
        && !app.world().contains_resource::<Assets<Calibration>>()
    {
        app.init_asset::<Calibration>().register_asset_loader(Loader);
    }
}

#[derive(TypePath)]
struct Loader;

impl AssetLoader for Loader {
    type Asset = Calibration;
    type Settings = Option<[u32; 2]>;
    type Error = CalibrationError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        size: &Self::Settings,
        context: &mut LoadContext<'_>,
    ) -> Result<Calibration, CalibrationError> {
        let (asset, mut bytes) = (context.path().clone(), Vec::new());
        let (path, unreadable) =
            (asset.path(), |error| files::unreadable(error).with_path(asset.path()));
        AsyncReadExt::read_to_end(&mut reader.take(files::HEAD_SIZE), &mut bytes)
            .await
            .map_err(unreadable)?;
        let limit = files::size_limit(&bytes);
        AsyncReadExt::read_to_end(&mut reader.take(limit), &mut bytes).await.map_err(unreadable)?;
        files::check_size(bytes.len() as u64, limit).map_err(|error| error.with_path(path))?;
        let text = files::decode(bytes);
        let Some(detected) = ModelFile::detect(&text) else {
            return Calibration::from_document(&text, size.map(UVec2::from))
                .map_err(|error| error.with_path(path));
        };

        let mut model = colmap::Model::new(detected, path, text);
        for file in model.missing_files() {
            // An asset source has no case-insensitive lookup, so try the likely spellings.
            let name = file.name();
            let spellings =
                [name.into(), name.replace("txt", "TXT"), name.to_lowercase(), name.to_uppercase()];
            for sibling in spellings.map(|name: String| asset.resolve_embed(&name.into())) {
                match context.read_asset_bytes(&sibling).await {
                    Ok(bytes) => {
                        files::check_size(bytes.len() as u64, limit)
                            .map_err(|error| error.with_path(sibling.path()))?;
                        model.insert(file, sibling.path(), files::decode(bytes));
                        break;
                    }
                    Err(ReadAssetBytesError::AssetReaderError(AssetReaderError::NotFound(_))) => {}
                    Err(error) => return Err(files::unreadable(error).with_path(sibling.path())),
                }
            }
        }
        Calibration::from_colmap(model, path)
    }
}
