use super::{Calibration, CalibrationError, colmap, text};
use crate::ViewingPlugin;
use bevy::{
    asset::{
        AssetLoader, AsyncReadExt, LoadContext, ReadAssetBytesError,
        io::{AssetReaderError, Reader},
    },
    prelude::*,
};

/// Makes [`Calibration`] an asset, which reloads with its files. It brings [`ViewingPlugin`] along.
///
/// The loader claims no extension, so name the type. Of a COLMAP model, load `cameras.txt`. The
/// loader's setting is an `Option<[u32; 2]>`: the size for a file that gives none.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::calibration::Calibration;
/// fn load(assets: &AssetServer) -> [Handle<Calibration>; 2] {
///     let sized = assets.load_builder().with_settings(|size: &mut Option<[u32; 2]>| *size = Some([800, 800]));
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

    /// Bevy's asset plugin may have come after this one.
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
        let (path, unreadable) = (asset.path(), |error| text::unreadable(error).of(asset.path()));
        AsyncReadExt::read_to_end(&mut reader.take(text::HEAD), &mut bytes)
            .await
            .map_err(unreadable)?;
        let limit = text::limit_for(&bytes);
        AsyncReadExt::read_to_end(&mut reader.take(limit), &mut bytes).await.map_err(unreadable)?;
        text::check_size(bytes.len() as u64, limit).map_err(|it| it.of(path))?;
        let text = text::decode(bytes);
        let Some(kind) = colmap::kind_of(&text) else {
            return Calibration::from_document(&text, size.map(UVec2::from))
                .map_err(|it| it.of(path));
        };

        let mut model = colmap::Model::of(kind, path.into(), text);
        for (name, slot) in model.missing() {
            // An asset source cannot be asked for a name in any case.
            let spellings =
                [name.into(), name.replace("txt", "TXT"), name.to_lowercase(), name.to_uppercase()];
            for sibling in spellings.map(|name: String| asset.resolve_embed(&name.into())) {
                match context.read_asset_bytes(&sibling).await {
                    Ok(bytes) => {
                        text::check_size(bytes.len() as u64, limit)
                            .map_err(|it| it.of(sibling.path()))?;
                        *slot = Some((text::decode(bytes), sibling.path().into()));
                        break;
                    }
                    Err(ReadAssetBytesError::AssetReaderError(AssetReaderError::NotFound(_))) => {}
                    Err(error) => return Err(text::unreadable(error).of(sibling.path())),
                }
            }
        }
        model.read(path)
    }
}
