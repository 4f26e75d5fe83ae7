//! All that differs for the tests between Bevy 0.19 and 0.20.
#![allow(dead_code, unused_imports, reason = "each program uses a part")]

use bevy::prelude::*;

cfg_select! {
    bevy_0_20 => {
        /// The folder that holds `src` and `tests`.
        pub const ROOT: &str = match env!("CARGO_PKG_README").as_bytes() {
            [b'.', ..] => concat!(env!("CARGO_MANIFEST_DIR"), "/.."),
            _ => env!("CARGO_MANIFEST_DIR"),
        };

        /// Bevy's own orbit controller is bevy_editor_cam under another name.
        pub mod editor_cam {
            pub use bevy::camera_controller::pan_orbit_camera::{
                controller::{MinimalPanOrbitCameraPlugin as MinimalEditorCamPlugin, smoothing::Smoothing},
                prelude::PanOrbitCamera as EditorCam,
            };
        }

        pub use bevy::prelude::PointerClick;
        pub type OnAdd<'w, 't, B> = On<'w, 't, Add<B>>;
        pub use bevy::shape::{Aabb3d, RayCast3d};

        /// Cameras need it to be despawned, and with no GPU Bevy leaves it out.
        pub fn sync_world(app: &mut App) {
            app.add_plugins(bevy::extract::sync_world::SyncWorldPlugin::<bevy::render::RenderApp>::default());
        }
    }
    _ => {
        /// The folder that holds `src` and `tests`.
        pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

        pub mod editor_cam {
            pub use bevy_editor_cam::{controller::smoothing::Smoothing, prelude::*};
        }

        pub use bevy::math::bounding::{Aabb3d, RayCast3d};
        pub type PointerClick = Pointer<Click>;
        pub type OnAdd<'w, 't, B> = On<'w, 't, Add, B>;

        /// Cameras need it to be despawned, and with no GPU Bevy leaves it out.
        pub fn sync_world(app: &mut App) {
            app.add_plugins(bevy::render::sync_world::SyncWorldPlugin);
        }
    }
}
