use crate::{Capture, WireframeCapture, math::Pipeline, wireframe::WireframeMode};
use bevy::{ecs::system::RunSystemOnce, prelude::*};
use std::{
    fs::File,
    io::{self, Write},
    path::{Path, PathBuf},
};

/// The result of saving, until the panel reads it.
#[derive(Resource)]
pub(super) struct Saved(pub(super) Option<Result<String, String>>);

/// Runs the capture as a one-off system, so that its copies of the meshes are freed afterwards.
pub(super) fn save_view(
    camera: Entity,
    pipeline: Pipeline,
    mode: WireframeMode,
    title: String,
    path: String,
) -> impl FnOnce(&mut World) {
    move |world| {
        let draw =
            move |capture: WireframeCapture| capture.draw_through(camera, &pipeline, mode, None);
        let outcome =
            world.run_system_once(draw).ok().map(|capture| save_svg(&capture, &title, &path));
        world.insert_resource(Saved(outcome));
    }
}

/// Writes the drawing, and returns a message for the panel.
pub(super) fn save_svg(capture: &Capture, title: &str, path: &str) -> Result<String, String> {
    let written = write_new(Path::new(path), &capture.drawing.to_svg(title))
        .map_err(|error| format!("Cannot write \"{path}\": {error}."))?;
    let written = std::path::absolute(&written).unwrap_or(written);
    let mut message =
        format!("Saved {} lines to {}.", capture.drawing.lines().len(), written.display());
    if let Some((entity, error)) = capture.skipped.first() {
        message += &format!(
            " Left out {} meshes, such as {entity}: {}.",
            capture.skipped.len(),
            error.to_string().trim_end_matches('.')
        );
    }
    Ok(message)
}

/// Never overwrites: a name that is taken gets a number.
fn write_new(path: &Path, text: &str) -> io::Result<PathBuf> {
    let stem =
        path.file_stem().ok_or_else(|| io::Error::other("it needs a file name"))?.to_string_lossy();
    let numbered = (2..10_000).map(|number| path.with_file_name(format!("{stem}-{number}.svg")));
    for candidate in [path.to_owned()].into_iter().chain(numbered) {
        match File::create_new(&candidate) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => return file?.write_all(text.as_bytes()).map(|()| candidate),
        }
    }
    Err(io::ErrorKind::AlreadyExists.into())
}
