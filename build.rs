//! Tells the source which version of Bevy it is built for, and prepares the manual for rustdoc.
//!
//! The manual is ordinary Markdown, so that it can be read in the repository. Rustdoc neither copies
//! pictures nor follows links to Markdown files, so it gets a copy of each page in which pictures are
//! embedded and links lead to modules.

use base64::prelude::{BASE64_STANDARD, Engine as _};
use std::{
    env, fs, io,
    path::{Path, PathBuf},
};

/// The items that are linked wherever a code span in the manual names them or one of their members,
/// as (required feature, module, names). Rustdoc then also checks that the member exists.
const LINKED_ITEMS: [(Option<&str>, &str, &str); 9] = [
    (
        None,
        "crate",
        "BuiltinStandIn CalibratedLens Capture FrameEntity FrustumProjection InvalidCamera \
         Letterbox LookAtCamera LookAtEntity OrthoVolume ParallelBlend ParallelView PerspectiveView \
         ScreenWindow Sight SightCheck SlantedNearPlane StereoPair TightDepth UnscaledView \
         ViewingPipeline ViewingPlugin ViewingSystems WireframeCapture",
    ),
    (
        None,
        "crate::math",
        "Convention Distortion Fit Frame2 Frame3 Intrinsics MatrixReading Pipeline PixelGrid \
         ThinLens ViewLine ViewWindow Windowing2 Windowing3 flat_orthographic flat_perspective \
         fraction_in_space interpolate_in_perspective pseudodepth",
    ),
    (None, "crate::wireframe", "WireMesh Wireframe"),
    (Some("CALIBRATION"), "crate::calibration", "Calibration CalibrationPlugin"),
    (Some("EFFECTS"), "crate", "LensFocus"),
    (Some("GIZMOS"), "crate::gizmos", "ViewingGizmoGroup ViewingGizmos ViewingGizmosPlugin"),
    (Some("GLTF"), "crate", "ViewingGltfPlugin"),
    (
        Some("INSPECTOR"),
        "crate::inspector",
        "InspectorContext ViewingInspector ViewingInspectorPlugin",
    ),
    (
        Some("PORTALS"),
        "crate::portals",
        "HelperCamera Mirror Portal PortalLimits PortalsPlugin carry_ray carry_transform",
    ),
];

fn main() -> io::Result<()> {
    if env!("CARGO_PKG_NAME").ends_with("_0_20") {
        println!("cargo::rustc-cfg=bevy_0_20");
    }
    // The manifest for Bevy 0.20 is in a subfolder, and the README is always at the root.
    let readme = Path::new(env!("CARGO_PKG_README"));
    let output = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    let front_page = convert_page(readme)?;

    let mut pages =
        Vec::from(["CHANGELOG.md", "CONTRIBUTING.md"].map(|name| readme.with_file_name(name)));
    let docs = readme.with_file_name("docs");
    println!("cargo::rerun-if-changed={}", docs.display());
    for entry in fs::read_dir(docs)? {
        pages.push(entry?.path());
    }
    let mut modules = String::new();
    for page in pages.iter().filter(|page| page.exists()) {
        if let Some(name) = module_name(page) {
            modules += &format!("#[doc = {:?}]\npub mod {name} {{}}\n", convert_page(page)?);
        }
    }

    let contents = front_page.split("\n## ").find_map(|section| section.strip_prefix("Manual\n"));
    fs::write(output.join("contents.md"), contents.unwrap_or_default())?;
    fs::write(output.join("manual.rs"), modules)?;
    // Rustdoc already shows the crate's name as the title.
    fs::write(output.join("README.md"), front_page.trim_start_matches("# bevy_viewing\n"))
}

/// The name of the module that shows a Markdown file.
fn module_name(page: &Path) -> Option<String> {
    let stem = page.file_name()?.to_str()?.strip_suffix(".md")?;
    Some(stem.to_lowercase().replace('-', "_"))
}

fn convert_page(page: &Path) -> io::Result<String> {
    println!("cargo::rerun-if-changed={}", page.display());
    let mut converted = String::new();
    let mut is_in_code_block = false;
    for line in fs::read_to_string(page)?.lines() {
        is_in_code_block ^= line.trim_start().starts_with("```");
        if is_in_code_block || line.starts_with('#') {
            converted += line;
        } else {
            converted += &convert_line(line, page)?;
        }
        converted.push('\n');
    }
    Ok(converted)
}

fn convert_line(line: &str, page: &Path) -> io::Result<String> {
    let Some((before, text, target, after)) = split_at_link(line) else {
        return Ok(link_items(line));
    };
    let link = match convert_target(target, page)? {
        Some(target) => format!("[{text}]({target})"),
        None => text.to_owned(),
    };
    Ok(link_items(before) + &link + &convert_line(after, page)?)
}

/// Splits `before[text](target)after` into those four parts.
fn split_at_link(line: &str) -> Option<(&str, &str, &str, &str)> {
    let (start, end) = line.split_once("](")?;
    let (before, text) = start.rsplit_once('[')?;
    let (target, after) = end.split_once(')')?;
    Some((before, text, target, after))
}

/// Where a link leads in rustdoc. `None` for a file that rustdoc does not show, such as a licence.
fn convert_target(target: &str, page: &Path) -> io::Result<Option<String>> {
    if target.starts_with('#') || target.contains("://") {
        return Ok(Some(target.to_owned()));
    }
    let (file, fragment) = target.split_at(target.find('#').unwrap_or(target.len()));
    let path = page.with_file_name(file);
    Ok(match path.extension().and_then(|extension| extension.to_str()) {
        // A missing picture must not stop the build. `docs/check-links` reports it.
        Some(format @ ("gif" | "png" | "webp")) if path.exists() => {
            Some(format!("data:image/{format};base64,{}", BASE64_STANDARD.encode(fs::read(&path)?)))
        }
        _ if path.ends_with("README.md") => Some(format!("crate{fragment}")),
        _ => module_name(&path).map(|name| format!("crate::manual::{name}{fragment}")),
    })
}

/// Turns each code span that names one of the [`LINKED_ITEMS`] into a link.
fn link_items(text: &str) -> String {
    let Some((before, rest)) = text.split_once('`') else { return text.to_owned() };
    let Some((code, after)) = rest.split_once('`') else { return text.to_owned() };
    let span = match module_of(code) {
        Some(module) => format!("[`{code}`]({module}::{code})"),
        None => format!("`{code}`"),
    };
    format!("{before}{span}{}", link_items(after))
}

fn module_of(code: &str) -> Option<&'static str> {
    let is_path = code.chars().all(|letter| letter.is_alphanumeric() || "_:".contains(letter));
    let item = code.split("::").next().filter(|_| is_path)?;
    let is_enabled = |feature| env::var_os(format!("CARGO_FEATURE_{feature}")).is_some();
    LINKED_ITEMS.into_iter().find_map(|(feature, module, names)| {
        let is_listed = names.split_whitespace().any(|name| name == item);
        (is_listed && feature.is_none_or(is_enabled)).then_some(module)
    })
}
