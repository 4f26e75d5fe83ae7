//! Every scene under every camera, against a picture from one of Bevy's own projections. The outcome
//! is the table in `docs/compatibility.md`. `SCENES` picks rows by a part of their name.

mod cameras;
pub mod props;
mod scenes;
mod surfaces;

use super::{sets::*, *};
use bevy::{diagnostic::FrameCount, ecs::schedule::SingleThreadedExecutor};
use cameras::{CAMERAS, Kind, Lens};
use common::log::warnings;
use scenes::{SCENES, Scene};

const SMALL: UVec2 = UVec2::new(160, 120);

/// The share of pixels that may differ. They are edges and noise.
const TOLERANCE: f32 = 0.03;

fn open(without: &[&str]) -> Studio {
    let mut studio = Studio::with(without, props::plugin);
    // Warnings are collected on this thread.
    studio.edit_schedule(PostUpdate, |it| _ = it.set_executor(SingleThreadedExecutor::new()));
    studio
}

fn build(studio: &mut Studio, scene: &Scene) {
    let world = studio.world_mut();
    let mut roots = world.query_filtered::<Entity, (With<Transform>, Without<ChildOf>)>();
    roots.iter(world).collect::<Vec<_>>().into_iter().for_each(|it| _ = world.try_despawn(it));
    props::reset(studio);
    (scene.build)(studio);
    studio.frames(2);
}

/// With no `lens`, the camera is not given the scene's effect.
fn shoot(studio: &mut Studio, scene: &Scene, camera: Entity, lens: Option<Lens>) -> Picture {
    if let Some(lens) = lens {
        (scene.effect)(studio, camera, lens);
    }
    // Noise and motion go by it.
    studio.insert_resource(FrameCount(0));
    studio.frames(scene.extra_frames);
    studio.shoot(camera)
}

fn oracle(studio: &mut Studio, scene: &Scene, kind: &Kind, has_effect: bool) -> Picture {
    let camera = studio.camera(SMALL, Msaa::Off);
    let lens = kind.set_up_oracle(studio.world_mut().entity_mut(camera), scene.reference);
    shoot(studio, scene, camera, has_effect.then_some(lens))
}

fn ours(studio: &mut Studio, scene: &Scene, kind: &Kind) -> Picture {
    let camera = studio.camera(SMALL, Msaa::Off);
    (kind.set_up)(&mut studio.world_mut().entity_mut(camera));
    kind.flipped_back(shoot(studio, scene, camera, Some(Lens::default())))
}

fn check_rows(scenes: impl Iterator<Item = &'static Scene>) {
    let manual =
        std::fs::read_to_string(format!("{}/docs/compatibility.md", common::version::ROOT))
            .unwrap();
    let (mut studio, mut faults) = (open(&[]), Vec::new());
    let wanted = std::env::var("SCENES").unwrap_or_default();
    for scene in scenes.filter(|scene| wanted.split(',').any(|part| scene.name.contains(part))) {
        build(&mut studio, scene);
        let (mut row, mut measured, mut oracles) =
            (format!("| {} |", scene.name), String::new(), Vec::new());
        for kind in CAMERAS {
            if oracles.last().is_none_or(|(view, _)| *view != kind.view) {
                oracles.push((kind.view, oracle(&mut studio, scene, kind, true)));
            }
            let (expected, mut picture) = (&oracles.last().unwrap().1, None);
            let warned = warnings(|| picture = Some(ours(&mut studio, scene, kind)));
            let (picture, what) = (picture.unwrap(), format!("{} under {}", scene.name, kind.name));
            let off = picture.difference(expected);
            let limit = scene.limits.iter().find(|limit| limit.cameras.contains(&kind.name));
            row += &limit.map_or(" works |".into(), |limit| format!(" limit {} |", limit.number));
            measured += &format!(" {:4.1}%", 100.0 * off);
            let is_as_stated = match limit.filter(|limit| limit.holds) {
                Some(limit) => {
                    off > TOLERANCE && warned.len() == 1 && warned[0].contains(limit.words)
                }
                None => off <= TOLERANCE && warned.is_empty(),
            };
            if !is_as_stated {
                faults.push(format!(
                    "{what}: {off} off, {warned:?}; see {}",
                    picture.save_beside(expected, &what)
                ));
            }
        }
        // An effect that hardly shows would pass whatever is done to it.
        let shown = if scene.has_effect {
            oracle(&mut studio, scene, &CAMERAS[0], false).difference(&oracles[0].1)
        } else {
            oracles[0].1.share(|pixel| oracles[0].1.at(pixel).max_element() > 0.01)
        };
        println!("{:<32}{measured}  (shows in {:.0}%)", scene.name, 100.0 * shown);
        if shown < 1.5 * TOLERANCE {
            faults.push(format!("{} shows in only {shown} of the oracle", scene.name));
        }
        if !manual.contains(&row) {
            faults.push(format!("the manual lacks {row}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn the_even_rows_hold() {
    check_rows(SCENES.iter().step_by(2));
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn the_odd_rows_hold() {
    check_rows(SCENES.iter().skip(1).step_by(2));
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn without_its_remedy_a_cell_fails() {
    let cells = [
        ("mirrored_image", "Double-sided", "mirrored window"),
        ("mirrored_image", "Deferred", "mirrored pose"),
        ("skybox", "Skybox", "box"),
        ("skybox", "Skybox", "blend"),
        ("jitter", "TAA", "box"),
        ("ambient_occlusion", "SSAO", "box"),
        ("thickness", "Contact shadows", "box"),
        ("thickness", "Reflections", "box"),
        ("occlusion_culling", "Occlusion", "blend"),
        ("stand_in_depth", "Decals", "frustum"),
        ("decals", "Decals", "box"),
    ];
    let mut studio = open(&cells.map(|cell| cell.0));
    let mut needless = Vec::new();
    for (remedy, scene, kind) in cells {
        let scene = SCENES.iter().find(|it| it.name.starts_with(scene)).unwrap();
        let kind = CAMERAS.iter().find(|it| it.name == kind).unwrap();
        build(&mut studio, scene);
        let off =
            ours(&mut studio, scene, kind).difference(&oracle(&mut studio, scene, kind, true));
        println!("without {remedy}, {} under {} is {:.1}% off", scene.name, kind.name, 100.0 * off);
        needless.extend((off <= TOLERANCE).then_some(remedy));
    }
    assert_eq!(needless, [""; 0]);
}

/// A lens that bends next to nothing still lends the camera its larger canvas.
#[test]
#[ignore = "needs a Vulkan driver"]
fn every_row_holds_through_a_lens() {
    // The canvas has other pixels, so edges and noise are compared in blocks.
    let in_blocks = |picture: Picture| {
        let mean = |block: UVec2| {
            (0..16).map(|it| picture.at(4 * block + uvec2(it % 4, it / 4))).sum::<Vec3>() / 16.0
        };
        Picture::from_fn(SMALL / 4, mean)
    };
    let (mut studio, mut faults) = (open(&[]), Vec::new());
    let lens = bevy_viewing::CalibratedLens(Distortion::default().with_skew(1e-9));
    for scene in SCENES {
        build(&mut studio, scene);
        let expected = in_blocks(oracle(&mut studio, scene, &CAMERAS[0], true));
        let camera = studio.camera(SMALL, (Msaa::Off, lens));
        (CAMERAS[0].set_up)(&mut studio.world_mut().entity_mut(camera));
        let picture = in_blocks(shoot(&mut studio, scene, camera, Some(Lens::default())));
        let off = picture.share(|it| !picture.at(it).abs_diff_eq(expected.at(it), 0.06));
        println!("{:<32} {:4.1}%", scene.name, 100.0 * off);
        // Contact shadows march through the depth buffer, so they change a little with its size.
        faults.extend((off > 0.05).then(|| picture.save_beside(&expected, scene.name)));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
