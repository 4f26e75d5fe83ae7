//! Renders every scene with every kind of camera, and compares the image with that of one of Bevy's
//! own projections. The results are the table in `docs/compatibility.md`.
//!
//! Each comparison has a control: it is repeated with the row's feature switched off, and must then
//! fail. The environment variable `SCENES` selects rows by comma-separated parts of their names.

mod cameras;
pub mod props;
mod scenes;
mod surfaces;

use super::{sets::*, *};
use bevy::{diagnostic::FrameCount, ecs::schedule::SingleThreadedExecutor};
use cameras::{CAMERAS, CameraKind, Compensation};
use common::log::warnings;
use scenes::{SCENES, Scene};

const SMALL: UVec2 = UVec2::new(160, 120);

/// The fraction of pixels that may differ, because of edges and noise.
const TOLERANCE: f32 = 0.03;

fn open(without_workarounds: &[&str]) -> Studio {
    let mut studio = Studio::with(without_workarounds, props::plugin);
    // Warnings are collected on this thread.
    studio.edit_schedule(PostUpdate, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
    studio
}

fn selected_scenes() -> Vec<&'static Scene> {
    let wanted = std::env::var("SCENES").unwrap_or_default();
    let is_wanted = |scene: &&Scene| wanted.split(',').any(|part| scene.name.contains(part));
    let scenes: Vec<_> = SCENES.iter().filter(is_wanted).collect();
    assert!(!scenes.is_empty(), "SCENES={wanted} matches no row");
    scenes
}

/// Replaces the previous scene.
fn build(studio: &mut Studio, scene: &Scene) {
    let world = studio.world_mut();
    let mut roots = world.query_filtered::<Entity, (With<Transform>, Without<ChildOf>)>();
    for root in roots.iter(world).collect::<Vec<_>>() {
        _ = world.try_despawn(root);
    }
    props::reset(studio);
    (scene.build)(studio);
    studio.frames(2);
}

/// Switches off the feature of the scene that was built last, and returns the row for its control.
fn switched_off(studio: &mut Studio, scene: &Scene) -> Scene {
    let Some(switch_off) = scene.switch_off else {
        return Scene { effect: |_, _, _| {}, extra_frames: 0, ..*scene };
    };
    switch_off(studio.world_mut());
    *scene
}

fn render(
    studio: &mut Studio,
    scene: &Scene,
    camera: Entity,
    compensation: Compensation,
) -> Picture {
    (scene.effect)(studio, camera, compensation);
    // Noise and motion depend on the frame count.
    studio.insert_resource(FrameCount(0));
    studio.frames(scene.extra_frames);
    studio.shoot(camera)
}

fn oracle(studio: &mut Studio, scene: &Scene, kind: &CameraKind) -> Picture {
    let camera = studio.camera(SMALL, Msaa::Off);
    let compensation = kind.set_up_oracle(studio.world_mut().entity_mut(camera), scene.reference);
    render(studio, scene, camera, compensation)
}

fn ours(studio: &mut Studio, scene: &Scene, kind: &CameraKind) -> Picture {
    let camera = studio.camera(SMALL, Msaa::Off);
    (kind.set_up)(&mut studio.world_mut().entity_mut(camera));
    kind.flipped_back(render(studio, scene, camera, default()))
}

/// Returns the row as the manual must have it, and adds to `failures`.
fn check_row(studio: &mut Studio, scene: &Scene, failures: &mut Vec<String>) -> String {
    build(studio, scene);
    let (mut row, mut measured) = (format!("| {} |", scene.name), String::new());
    let mut oracles = Vec::new();
    for same_view in CAMERAS.chunk_by(|first, second| first.view == second.view) {
        let expected = oracle(studio, scene, &same_view[0]);
        for kind in same_view {
            let mut picture = None;
            let warned = warnings(|| picture = Some(ours(studio, scene, kind)));
            let picture = picture.unwrap();
            let difference = picture.difference(&expected);
            let limit = scene.limits.iter().find(|limit| limit.cameras.contains(&kind.name));
            row += &limit.map_or(" works |".into(), |limit| format!(" limit {} |", limit.number));
            measured += &format!(" {:4.1}%", 100.0 * difference);
            let is_as_stated = match limit.filter(|limit| limit.applies) {
                Some(limit) => {
                    difference > TOLERANCE && warned.len() == 1 && warned[0].contains(limit.words)
                }
                None => difference <= TOLERANCE && warned.is_empty(),
            };
            if !is_as_stated {
                let what = format!("{} under {}", scene.name, kind.name);
                let path = picture.save_beside(&expected, &what);
                failures.push(format!("{what}: {difference} differs, {warned:?}; see {path}"));
            }
        }
        oracles.push((&same_view[0], expected));
    }

    measured += "  switched off:";
    let control = switched_off(studio, scene);
    for (kind, expected) in oracles {
        let difference = ours(studio, &control, kind).difference(&expected);
        measured += &format!(" {:4.1}%", 100.0 * difference);
        if difference <= TOLERANCE {
            failures.push(format!("{} under {} passes when switched off", scene.name, kind.name));
        }
    }
    println!("{:<32}{measured}", scene.name);
    row
}

fn check_rows(scenes: impl Iterator<Item = &'static Scene>) {
    let path = format!("{}/docs/compatibility.md", common::version::ROOT);
    let manual = std::fs::read_to_string(path).unwrap();
    let (mut studio, mut failures) = (open(&[]), Vec::new());
    for scene in scenes {
        let row = check_row(&mut studio, scene, &mut failures);
        if !manual.contains(&row) {
            failures.push(format!("the manual lacks {row}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn the_even_rows_match_bevy_s_own_projections() {
    check_rows(selected_scenes().into_iter().step_by(2));
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn the_odd_rows_match_bevy_s_own_projections() {
    check_rows(selected_scenes().into_iter().skip(1).step_by(2));
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_cell_fails_without_its_workaround() {
    let cells = [
        ("mirrored_image", "Double-sided", "mirrored frustum"),
        ("mirrored_image", "Deferred", "mirrored pose"),
        ("skybox", "Skybox", "orthographic"),
        ("skybox", "Skybox", "blend"),
        ("jitter", "TAA", "orthographic"),
        ("ambient_occlusion", "SSAO", "orthographic"),
        ("thickness", "Contact shadows", "orthographic"),
        ("thickness", "Reflections", "orthographic"),
        ("occlusion_culling", "Occlusion", "blend"),
        ("stand_in_depth", "Decals", "frustum"),
        ("decals", "Decals", "orthographic"),
    ];
    let mut studio = open(&cells.map(|(workaround, ..)| workaround));
    let mut needless = Vec::new();
    for (workaround, row, column) in cells {
        let scene = SCENES.iter().find(|scene| scene.name.starts_with(row)).unwrap();
        let kind = CAMERAS.iter().find(|kind| kind.name == column).unwrap();
        build(&mut studio, scene);
        let expected = oracle(&mut studio, scene, kind);
        let difference = ours(&mut studio, scene, kind).difference(&expected);
        println!("without {workaround}, {row} under {column}: {:.1}%", 100.0 * difference);
        needless.extend((difference <= TOLERANCE).then_some(workaround));
    }
    assert!(needless.is_empty(), "the cells pass without these workarounds: {needless:?}");
}

/// Averages blocks of 4×4 pixels.
fn in_blocks(picture: &Picture) -> Picture {
    Picture::from_fn(picture.size / 4, |block| {
        let pixels = (0..16).map(|index| picture.at(4 * block + uvec2(index % 4, index / 4)));
        pixels.sum::<Vec3>() / 16.0
    })
}

/// A lens with next to no distortion still renders to its larger intermediate target. That has
/// other edges and noise than the oracle, so the images are compared in blocks.
#[test]
#[ignore = "needs a Vulkan driver"]
fn every_row_matches_through_a_lens() {
    /// Contact shadows march through the depth buffer, so they change a little with its size.
    const BLOCK_TOLERANCE: f32 = 0.05;
    /// These effects change too few blocks by as much as 0.06, so their rows must also pass the more
    /// sensitive `Picture::difference`. Each tolerance lies between the results with and without the effect.
    const FAINT_EFFECTS: [(&str, f32); 3] = [("TAA", 0.018), ("SSAO", 0.018), ("Motion blur", 0.1)];
    let lens = bevy_viewing::CalibratedLens(Distortion::default().with_skew(1e-9));
    let through_lens = |studio: &mut Studio, scene: &Scene| {
        let camera = studio.camera(SMALL, (Msaa::Off, lens));
        (CAMERAS[0].set_up)(&mut studio.world_mut().entity_mut(camera));
        in_blocks(&render(studio, scene, camera, default()))
    };
    let (mut studio, mut failures) = (open(&[]), Vec::new());
    for scene in selected_scenes() {
        build(&mut studio, scene);
        let expected = in_blocks(&oracle(&mut studio, scene, &CAMERAS[0]));
        let picture = through_lens(&mut studio, scene);
        let control = switched_off(&mut studio, scene);
        let control = through_lens(&mut studio, &control);
        let faint = FAINT_EFFECTS.iter().find(|(name, _)| *name == scene.name);
        let matches = |picture: &Picture, state: &str| {
            let coarse = picture.share(|at| !picture.at(at).abs_diff_eq(expected.at(at), 0.06));
            let fine = picture.difference(&expected);
            println!("{:<32} {state:<4} {:5.1}% {:5.1}%", scene.name, 100.0 * coarse, 100.0 * fine);
            coarse <= BLOCK_TOLERANCE && faint.is_none_or(|(_, tolerance)| fine <= *tolerance)
        };
        if !matches(&picture, "on") {
            failures.push(format!("see {}", picture.save_beside(&expected, scene.name)));
        }
        if matches(&control, "off") {
            failures.push(format!("{} passes when switched off", scene.name));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
