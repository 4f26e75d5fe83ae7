//! Data that is derived from assets, and derived again only when an asset changes.

use super::material::NotDrawn;
use bevy::{ecs::system::SystemParam, platform::collections::HashMap, prelude::*};

/// A value for each asset that has been tracked. It is `None` while the asset is missing.
pub(super) struct AssetCache<A: Asset, T>(HashMap<AssetId<A>, Option<T>>);

impl<A: Asset, T> Default for AssetCache<A, T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<A: Asset, T> AssetCache<A, T> {
    pub(super) fn get(&self, id: AssetId<A>) -> Result<&T, NotDrawn> {
        self.0.get(&id).and_then(Option::as_ref).ok_or(NotDrawn::MissingAsset(id.untyped()))
    }

    /// Derives the value of an asset, unless it is known already.
    pub(super) fn track(
        &mut self,
        id: AssetId<A>,
        source: &AssetSource<A>,
        derive: impl FnOnce(&A) -> T,
    ) {
        let value = self.0.entry(id).or_default();
        if value.is_none() {
            *value = source.get(id).map(derive);
        }
    }

    /// Updates the values of the tracked assets that `events` are about.
    pub(super) fn refresh(
        &mut self,
        events: &[AssetEvent<A>],
        source: &AssetSource<A>,
        mut derive: impl FnMut(&A) -> T,
    ) {
        for event in events {
            match *event {
                AssetEvent::Added { id } if self.0.contains_key(&id) => {
                    self.track(id, source, &mut derive);
                }
                AssetEvent::Modified { id } | AssetEvent::Removed { id } => {
                    self.0.entry(id).and_modify(|value| *value = source.get(id).map(&mut derive));
                }
                AssetEvent::Unused { id } if source.get(id).is_none() => _ = self.0.remove(&id),
                _ => {}
            }
        }
    }
}

/// The assets of one type and their events. An app need not have either.
#[derive(SystemParam)]
pub(super) struct AssetSource<'w, 's, A: Asset> {
    assets: Option<Res<'w, Assets<A>>>,
    events: Option<MessageReader<'w, 's, AssetEvent<A>>>,
}

impl<A: Asset> AssetSource<'_, '_, A> {
    pub(super) fn exists(&self) -> bool {
        self.assets.is_some()
    }

    pub(super) fn new_events(&mut self) -> Vec<AssetEvent<A>> {
        self.events.iter_mut().flat_map(|events| events.read()).copied().collect()
    }

    fn get(&self, id: AssetId<A>) -> Option<&A> {
        self.assets.as_ref()?.get(id)
    }
}
