use bevy::{
    asset::{AssetLoader, LoadContext, io::Reader},
    camera::RenderTarget,
    core_pipeline::tonemapping::TonemappingLuts,
    ecs::schedule::SingleThreadedExecutor,
    log::LogPlugin,
    math::DMat4,
    prelude::*,
    render::{RenderPlugin, settings::WgpuSettings},
    time::TimeUpdateStrategy,
    winit::WinitPlugin,
};
use bevy_viewing::{math::Pipeline, prelude::*};
use proptest::test_runner::{Config, RngSeed};

pub use crate::common::{log::warnings, sample};

const FRAME: core::time::Duration = core::time::Duration::from_millis(20);

pub const VGA: RenderTarget = target(640, 480);

pub const fn target(width: u32, height: u32) -> RenderTarget {
    RenderTarget::None { size: UVec2::new(width, height) }
}

pub fn rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}

pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::with_cases(128) }
}

/// Logs and allocations are counted per thread, so every system runs on the test's own. Time goes
/// by frames, not by the clock.
pub fn on_this_thread(mut app: App) -> App {
    app.insert_resource(TimeUpdateStrategy::ManualDuration(FRAME));
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    app
}

/// The least that the plugin needs.
pub fn minimal_app() -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, TransformPlugin, ViewingPlugin));
    on_this_thread(app)
}

/// All of Bevy and a 1280×720 `Window`, with no GPU or display behind them.
pub fn engine_app_with(assets: AssetPlugin, configure: impl FnOnce(&mut App)) -> App {
    with_engine(App::new(), assets, configure)
}

pub fn with_engine(app: App, assets: AssetPlugin, configure: impl FnOnce(&mut App)) -> App {
    plain_engine(app, assets, |app| configure(app.add_plugins(ViewingPlugin)))
}

/// The same with none of our plugins.
pub fn plain_engine(mut app: App, assets: AssetPlugin, configure: impl FnOnce(&mut App)) -> App {
    let no_gpu = WgpuSettings { backends: None, ..default() };
    let plugins = DefaultPlugins
        .set(RenderPlugin { render_creation: no_gpu.into(), ..default() })
        .set(assets)
        .add_after::<RenderPlugin>(skip_gpu_assets);
    app.add_plugins((
        plugins.disable::<WinitPlugin>().disable::<LogPlugin>(),
        crate::common::version::sync_world,
    ));
    configure(&mut app);
    app.finish();
    app.cleanup();
    on_this_thread(app)
}

/// Reading shaders and look-up tables is most of the time that an app takes to start.
fn skip_gpu_assets(app: &mut App) {
    #[derive(TypePath)]
    struct NoShaders;

    impl AssetLoader for NoShaders {
        type Asset = Shader;
        type Settings = bevy::shader::ShaderSettings;
        type Error = std::io::Error;

        async fn load(
            &self,
            _: &mut dyn Reader,
            _: &Self::Settings,
            _: &mut LoadContext<'_>,
        ) -> std::io::Result<Shader> {
            Err(std::io::ErrorKind::Unsupported.into())
        }

        fn extensions(&self) -> &[&str] {
            &["wgsl", "wesl"]
        }
    }

    let tables =
        TonemappingLuts { blender_filmic: default(), agx: default(), tony_mc_mapface: default() };
    app.register_asset_loader(NoShaders).insert_resource(tables);
}

pub fn engine_app() -> App {
    engine_app_with(default(), |_| {})
}

/// Its assets are the examples'.
pub fn app_with_house() -> App {
    let file_path = format!("{}/assets", crate::common::version::ROOT);
    engine_app_with(AssetPlugin { file_path, ..default() }, |_| {})
}

pub trait Bench {
    /// Spawns, and runs one frame.
    fn start(&mut self, bundle: impl Bundle) -> Entity;
    /// Inserts, and runs one frame.
    fn set(&mut self, entity: Entity, bundle: impl Bundle);
    fn read<C: Component>(&self, entity: Entity) -> &C;
    fn frames(&mut self, count: usize);
    fn cube(&mut self, size: f32, at: Vec3) -> Entity;
    fn place(&mut self, mesh: impl Into<Mesh>, material: StandardMaterial, at: Transform)
    -> Entity;
    fn wait_for(&mut self, what: &str, is_done: impl Fn(&mut App) -> bool);
    fn window(&mut self) -> Entity;

    fn pipeline(&self, camera: Entity) -> Pipeline {
        **self.read::<ViewingPipeline>(camera)
    }

    fn projected(&self, camera: Entity, point: Vec3) -> Vec3 {
        let mut projected = [Vec3::ZERO];
        self.pipeline(camera).project_points(&[point], &mut projected);
        projected[0]
    }

    /// Where Bevy itself puts a point.
    fn in_viewport(&self, camera: Entity, point: Vec3) -> Vec2 {
        self.read::<Camera>(camera).world_to_viewport(self.read(camera), point).unwrap()
    }
}

impl Bench for App {
    fn start(&mut self, bundle: impl Bundle) -> Entity {
        let entity = self.world_mut().spawn(bundle).id();
        self.update();
        entity
    }

    fn set(&mut self, entity: Entity, bundle: impl Bundle) {
        self.world_mut().entity_mut(entity).insert(bundle);
        self.update();
    }

    fn read<C: Component>(&self, entity: Entity) -> &C {
        self.world().get(entity).unwrap_or_else(|| panic!("no {}", core::any::type_name::<C>()))
    }

    fn frames(&mut self, count: usize) {
        (0..count).for_each(|_| self.update());
    }

    fn cube(&mut self, size: f32, at: Vec3) -> Entity {
        self.place(Cuboid::from_length(size), default(), Transform::from_translation(at))
    }

    fn place(
        &mut self,
        mesh: impl Into<Mesh>,
        material: StandardMaterial,
        at: Transform,
    ) -> Entity {
        let world = self.world_mut();
        let material = MeshMaterial3d(world.add_asset::<StandardMaterial>(material));
        let mesh = Mesh3d(world.add_asset(mesh));
        world.spawn((mesh, material, at)).id()
    }

    fn wait_for(&mut self, what: &str, is_done: impl Fn(&mut App) -> bool) {
        // Files load on other threads, so this counts frames only to end a test that is broken.
        let is_met = (0..100_000).any(|_| {
            self.update();
            std::thread::yield_now();
            is_done(self)
        });
        assert!(is_met, "{what} never came");
    }

    fn window(&mut self) -> Entity {
        self.world_mut().query_filtered::<Entity, With<Window>>().single(self.world()).unwrap()
    }
}

pub fn point_at(app: &App, camera: Entity, x: f64, y: f64, depth: f64) -> Vec3 {
    app.pipeline(camera).point_at_pixel([x, y].into(), depth).unwrap().as_vec3()
}

pub fn engine_app_without(workaround: &str, configure: impl FnOnce(&mut App)) -> App {
    let mut app = App::new();
    app.add_plugins(crate::common::without_workaround(workaround));
    with_engine(app, default(), configure)
}

/// Every order of the numbers below `count`.
pub fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |shorter, next| {
        let with_next_at =
            |(order, at): (&Vec<usize>, usize)| [&order[..at], &[next], &order[at..]].concat();
        shorter
            .iter()
            .flat_map(|order| (0..=next).map(move |at| (order, at)))
            .map(with_next_at)
            .collect()
    })
}
