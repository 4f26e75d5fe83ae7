//! An app that renders off screen, one frame at a time.

use crate::{Picture, Specimen};
use bevy::{
    camera::RenderTarget,
    core_pipeline::tonemapping::{DebandDither, Tonemapping},
    log::LogPlugin,
    prelude::*,
    render::{
        RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{PollType, TextureFormat},
        renderer::RenderDevice,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
    window::ExitCondition,
    winit::WinitPlugin,
};
use bevy_viewing::{math::Pipeline, prelude::*};
use std::sync::mpsc;

pub const SIZE: UVec2 = UVec2::new(240, 180);

/// Light clusters are sized by what earlier frames read back from the GPU.
const FRAMES_TO_SETTLE: usize = 4;

#[derive(Deref, DerefMut)]
pub struct Studio(App);

impl Studio {
    pub fn new() -> Self {
        Self::without(&[])
    }

    /// Leaves out the named workarounds of `src/compat`.
    pub fn without(workarounds: &[&str]) -> Self {
        Self::with(workarounds, |_| {})
    }

    pub fn with(workarounds: &[&str], configure: fn(&mut App)) -> Self {
        Self::with_assets(default(), workarounds, configure)
    }

    pub fn with_assets(assets: AssetPlugin, workarounds: &[&str], configure: fn(&mut App)) -> Self {
        let plugins = DefaultPlugins
            .set(assets)
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>()
            .disable::<LogPlugin>();
        let mut app = App::new();
        workarounds.iter().for_each(|workaround| {
            _ = app.add_plugins(crate::common::without_workaround(workaround))
        });
        app.add_plugins((plugins, ViewingPlugin, ViewingGizmosPlugin))
            .insert_resource(ClearColor(Color::BLACK))
            .insert_resource(GlobalAmbientLight::NONE)
            .insert_resource(bevy::light::PointLightShadowMap { size: 256 })
            .insert_resource(bevy::light::DirectionalLightShadowMap { size: 1024 });
        configure(&mut app);
        app.finish();
        app.cleanup();
        Self(app)
    }

    /// Makes a render target, with the settings that leave shaded colours unchanged.
    pub fn film(&mut self, size: UVec2) -> (RenderTarget, Tonemapping, DebandDither) {
        let image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
        (self.world_mut().add_asset(image).into(), Tonemapping::None, DebandDither::Disabled)
    }

    pub fn camera(&mut self, size: UVec2, bundle: impl Bundle) -> Entity {
        let film = self.film(size);
        self.world_mut().spawn((Camera3d::default(), film, bundle)).id()
    }

    /// Spawns the specimen's camera and runs a frame, so that its pipeline can be read.
    pub fn specimen(&mut self, specimen: &Specimen, rest: impl Bundle) -> Entity {
        let film = self.film(SIZE);
        let camera = specimen.spawn(self.world_mut(), (film, rest));
        self.frames(1);
        camera
    }

    pub fn pipeline(&self, camera: Entity) -> Pipeline {
        **self.world().get::<ViewingPipeline>(camera).unwrap()
    }

    pub fn frames(&mut self, count: usize) {
        for _ in 0..count {
            self.update();
            self.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely()).unwrap();
        }
    }

    /// Requests a screenshot of the very next frame.
    pub fn expose(&mut self, camera: Entity) -> mpsc::Receiver<Picture> {
        let (sender, receiver) = mpsc::channel();
        let target = self.world().get::<RenderTarget>(camera).unwrap().clone();
        self.world_mut().spawn(Screenshot(target)).observe(move |shot: On<ScreenshotCaptured>| {
            sender.send(Picture::from(&shot.image)).unwrap();
        });
        receiver
    }

    /// Runs frames until the requested screenshot arrives.
    pub fn develop(&mut self, exposure: &mpsc::Receiver<Picture>) -> Picture {
        let arrived =
            (0..200).find_map(|_| exposure.try_recv().inspect_err(|_| self.frames(1)).ok());
        arrived.expect("the screenshot never came")
    }

    /// Lets the image settle, takes a screenshot, and despawns the camera.
    pub fn shoot(&mut self, camera: Entity) -> Picture {
        self.frames(FRAMES_TO_SETTLE);
        let exposure = self.expose(camera);
        let picture = self.develop(&exposure);
        self.world_mut().despawn(camera);
        picture
    }

    /// Renders one image with a temporary camera.
    pub fn snap(&mut self, size: UVec2, bundle: impl Bundle) -> Picture {
        let camera = self.camera(size, bundle);
        self.shoot(camera)
    }

    pub fn place(
        &mut self,
        mesh: impl Into<Mesh>,
        material: StandardMaterial,
        transform: Transform,
    ) -> Entity {
        let world = self.world_mut();
        let (mesh, material) =
            (world.add_asset(mesh), world.add_asset::<StandardMaterial>(material));
        world.spawn((Mesh3d(mesh), MeshMaterial3d(material), transform)).id()
    }
}
