use bevy::log::{
    tracing::{self, Level},
    tracing_subscriber::{Layer, Registry, layer::Context, prelude::*},
};
use std::sync::{Arc, Mutex};

/// The crate's warnings on this thread while `run` runs.
pub fn warnings(run: impl FnOnce()) -> Vec<String> {
    struct Collect(Arc<Mutex<Vec<String>>>);

    impl Layer<Registry> for Collect {
        fn on_event(&self, event: &tracing::Event, _: Context<Registry>) {
            let source = event.metadata();
            if *source.level() == Level::WARN && source.target().starts_with("bevy_viewing") {
                event.record(&mut |_: &tracing::field::Field, message: &dyn core::fmt::Debug| {
                    self.0.lock().unwrap().push(format!("{message:?}"));
                });
            }
        }
    }

    // With one subscriber alone, tracing lets a thread that has none switch a call site off for all.
    static SECOND: std::sync::OnceLock<tracing::Dispatch> = std::sync::OnceLock::new();
    SECOND.get_or_init(|| tracing::Dispatch::new(Registry::default()));

    let collected = Arc::default();
    tracing::subscriber::with_default(
        Registry::default().with(Collect(Arc::clone(&collected))),
        run,
    );
    collected.lock().unwrap().clone()
}
