//! The lab as a user meets it: in a real window, and with no display.

use super::*;
use std::{
    path::PathBuf,
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

fn lab() -> Command {
    let tests = std::env::current_exe().unwrap();
    let program: PathBuf = tests.ancestors().nth(2).unwrap().join("examples/lab");
    assert!(program.exists(), "run `cargo build --example lab` first");
    let mut command = Command::new(program);
    command.env("BEVY_ASSET_ROOT", env!("CARGO_MANIFEST_DIR"));
    command
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn xdotool(arguments: &str) -> String {
    let output =
        Command::new("xdotool").args(arguments.split(' ')).output().expect("xdotool is installed");
    String::from_utf8_lossy(&output.stdout).trim().into()
}

/// A part of the screen, from its top left.
fn grab([x, y, width, height]: [u32; 4]) -> Picture {
    let area = format!("{width}x{height}+{x}+{y}");
    let import = Command::new("import")
        .args(["-silent", "-window", "root", "-crop", &area, "-depth", "8", "rgb:-"])
        .output();
    let bytes = import.expect("ImageMagick is installed").stdout;
    Picture::from_fn(UVec2::new(width, height), |pixel| {
        let start = 3 * ((height - 1 - pixel.y) * width + pixel.x) as usize;
        Color::srgb_u8(bytes[start], bytes[start + 1], bytes[start + 2]).to_linear().to_vec3()
    })
}

#[track_caller]
fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(180), "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(500));
    }
}

/// A part of the screen, once it has not changed for three seconds.
fn grab_when_still(area: [u32; 4]) -> Picture {
    let (mut picture, mut since) = (grab(area), Instant::now());
    wait_until("the screen is still", || {
        let latest = grab(area);
        if latest.difference(&picture) > 0.0 {
            (picture, since) = (latest, Instant::now());
        }
        since.elapsed() > Duration::from_secs(3)
    });
    picture
}

/// Drags the eye's x leftward, out over the outside view, and lets go once `holds`.
#[track_caller]
fn drag_eye_until(what: &str, holds: impl FnMut() -> bool) {
    xdotool("mousemove 910 65 sleep 2 mousedown 1 sleep 2");
    xdotool("mousemove 850 65 sleep 2 mousemove 700 65");
    wait_until(what, holds);
    xdotool("mouseup 1 sleep 2");
}

#[track_caller]
fn reset_until(what: &str, holds: impl FnMut() -> bool) {
    xdotool("mousemove 1177 42 sleep 2 click 1");
    wait_until(what, holds);
}

#[test]
#[ignore = "needs an X display, xdotool, ImageMagick and the built lab"]
fn window_dragging_a_value_changes_the_picture_and_the_matrices() {
    const PICTURE: [u32; 4] = [4, 40, 390, 420];
    const MATRIX: [u32; 4] = [815, 383, 420, 85];
    let mut running =
        Running(lab().env("WINIT_X11_SCALE_FACTOR", "1").stderr(Stdio::null()).spawn().unwrap());
    let mut window = String::new();
    wait_until("the window opens", || {
        window = xdotool("search --onlyvisible --name bevy_viewing");
        !window.is_empty()
    });
    xdotool(&format!("windowmove {window} 0 0 windowfocus {window}"));
    let shows_roof = || {
        let picture = grab(PICTURE);
        picture.share(|pixel| {
            picture.at(pixel).x > 0.2 && picture.at(pixel).x > 3.0 * picture.at(pixel).y
        }) > 0.02
    };
    wait_until("the house is drawn", shows_roof);
    let matrix = grab_when_still(MATRIX);
    let matrix_has_changed = || grab(MATRIX).difference(&matrix) > 0.01;
    let matrix_is_back = || grab(MATRIX).difference(&matrix) < 0.001;

    // Bevy draws while shaders still compile, and a stalled frame looks like a finished one. So
    // the picture is kept only after the lab has answered a drag and a click.
    drag_eye_until("the matrix changes", matrix_has_changed);
    reset_until("Reset brings the matrix back", matrix_is_back);
    let picture = grab_when_still(PICTURE);

    drag_eye_until("both change", || {
        grab(PICTURE).difference(&picture) > 0.3 && matrix_has_changed()
    });
    reset_until("Reset brings both back", || {
        grab(PICTURE).difference(&picture) < 0.001 && matrix_is_back()
    });

    for size in ["1280 1", "1 720", "1280 720"] {
        xdotool(&format!("windowsize {window} {size} sleep 4"));
    }
    assert!(running.0.try_wait().unwrap().is_none(), "the lab stopped");
    wait_until("the house is drawn again", shows_roof);
}

#[test]
#[ignore = "needs the built lab"]
fn window_missing_the_lab_prints_its_matrices_and_writes_an_svg() {
    let output = lab().env_remove("DISPLAY").output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success());
    for name in ["\nM_cam", "\nP\n", "\nM_orth\n", "\nM_view\n", "DISPLAY"] {
        assert!(text.contains(name), "{text}");
    }
    let path =
        text.lines().find_map(|line| line.strip_prefix("The view as a line drawing: ")).unwrap();
    assert!(std::fs::read_to_string(path).unwrap().matches(" L").count() > 100);
}
