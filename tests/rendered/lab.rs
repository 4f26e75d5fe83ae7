//! The lab as a user meets it: in a real window, and with no display.

use std::{
    path::PathBuf,
    process::{Child, Command, Stdio},
};

fn lab() -> Command {
    let tests = std::env::current_exe().unwrap();
    let program: PathBuf = tests.ancestors().nth(2).unwrap().join("examples/lab");
    assert!(program.exists(), "run `cargo build --example lab` first");
    let mut command = Command::new(program);
    command.env("BEVY_ASSET_ROOT", crate::common::version::ROOT);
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

/// The share of the screen that has the red of the house's roof.
fn share_of_roof() -> f32 {
    let import = Command::new("import")
        .args(["-silent", "-window", "root", "-depth", "8", "rgb:-"])
        .output();
    let bytes = import.expect("ImageMagick is installed").stdout;
    let is_roof =
        |pixel: &&[u8]| pixel[0] > 120 && pixel[1] < pixel[0] / 5 * 3 && pixel[2] < pixel[1];
    bytes.chunks(3).filter(is_roof).count() as f32 / (bytes.len() / 3) as f32
}

impl Running {
    /// However slow the machine is: only the lab's end ends the wait.
    #[track_caller]
    fn wait_until(&mut self, what: &str, mut holds: impl FnMut() -> bool) {
        while !holds() {
            assert!(self.0.try_wait().unwrap().is_none(), "the lab stopped before {what}");
        }
    }
}

#[test]
#[ignore = "needs an X display, xdotool, ImageMagick and the built lab"]
fn the_lab_draws_the_house_and_survives_a_window_of_one_pixel() {
    let mut running = Running(lab().stderr(Stdio::null()).spawn().unwrap());
    running.wait_until("the house is drawn", || share_of_roof() > 0.002);
    let window = xdotool("search --onlyvisible --name bevy_viewing");
    for size in ["1280 1", "1 720"] {
        xdotool(&format!("windowsize --sync {window} {size}"));
        running.wait_until("the window shrinks", || share_of_roof() < 0.0005);
        xdotool(&format!("windowsize --sync {window} 1280 720"));
        running.wait_until("the house is drawn again", || share_of_roof() > 0.002);
    }
}

#[test]
#[ignore = "needs the built lab"]
fn with_no_display_the_lab_prints_its_matrices_and_writes_an_svg() {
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
