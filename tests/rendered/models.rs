//! Framing and line drawings on public models, against their pixels.

use super::*;
use bevy::ecs::system::RunSystemOnce;
use bevy_viewing::wireframe::WireframeMode;

const FILM: UVec2 = UVec2::new(320, 240);

fn open() -> Studio {
    let file_path = common::sample("models").display().to_string();
    let mut studio = Studio::with_assets(AssetPlugin { file_path, ..default() }, &[], |_| {});
    // Everything that is drawn is then darker than the background.
    studio.insert_resource(ClearColor(Color::WHITE));
    studio
}

fn frame(studio: &mut Studio, camera: Entity, request: FrameEntity) {
    studio.world_mut().entity_mut(camera).insert(request);
    while studio.world().get::<FrameEntity>(camera).is_some() {
        studio.frames(1);
    }
}

fn is_model(picture: &Picture, pixel: UVec2) -> bool {
    picture.at(pixel).max_element() < 0.5
}

/// Holds the Fox at a moment of a clip.
fn run(studio: &mut Studio, clip: &Handle<AnimationClip>, seconds: f32) {
    let (graph, node) = AnimationGraph::from_clip(clip.clone());
    let world = studio.world_mut();
    let graph = AnimationGraphHandle(world.add_asset(graph));
    let (entity, mut player) =
        world.query::<(Entity, &mut AnimationPlayer)>().single_mut(world).unwrap();
    player.play(node).set_speed(0.0).seek_to(seconds);
    world.entity_mut(entity).insert(graph);
    studio.frames(4);
}

/// The outline in pixels is all drawn, and no line leaves the model.
fn assert_lines_fit(studio: &mut Studio, camera: Entity, what: &str) -> Picture {
    studio.frames(1);
    let draw =
        move |capture: WireframeCapture| capture.draw(camera, WireframeMode::HiddenLinesRemoved);
    let capture = studio.world_mut().run_system_once(draw).unwrap().unwrap();
    assert_eq!(capture.skipped, []);
    let (picture, lines) = (studio.shoot(camera), capture.drawing.lines());
    std::fs::write(
        format!("{}/{what}.svg", env!("CARGO_TARGET_TMPDIR")),
        capture.drawing.to_svg(what),
    )
    .unwrap();
    let steps =
        picture.pixels().flat_map(|pixel| [(pixel, pixel + UVec2::X), (pixel, pixel + UVec2::Y)]);
    let outline: Vec<_> =
        steps.filter(|(a, b)| is_model(&picture, *a) != is_model(&picture, *b)).collect();
    assert!(outline.len() > 300, "{what}: an outline of {} pixels", outline.len());
    for point in outline.iter().map(|(a, b)| (a + b).as_dvec2() / 2.0) {
        assert!(
            lines.iter().any(|line| wireframe::distance_to(line, point) < 0.6),
            "{what}: a gap at {point}"
        );
    }
    for point in lines.iter().map(|line| line.start.midpoint(line.end).as_uvec2()) {
        let mut nearby = (0..36)
            .map(|index| (point + uvec2(index % 6, index / 6)).saturating_sub(UVec2::splat(2)));
        assert!(nearby.any(|pixel| is_model(&picture, pixel)), "{what}: a stray line at {point}");
    }
    picture
}

#[test]
#[ignore = "needs a Vulkan driver, and the samples in BEVY_VIEWING_SAMPLES"]
fn the_outlines_of_a_ship_and_a_cake_have_no_gap_from_any_side() {
    let mut studio = open();
    for file in ["craft_speederD.gltf", "cakeBirthday.glb"] {
        let scene = WorldAssetRoot(studio.world().load_asset(format!("{file}#Scene0")));
        let model = studio.world_mut().spawn(scene).id();
        for view in
            [ParallelView::Top, ParallelView::Front, ParallelView::Left, ParallelView::Isometric]
        {
            let camera = studio.camera(FILM, (view.camera(Vec3::ZERO, 9.0, 1.0), Msaa::Off));
            frame(&mut studio, camera, FrameEntity::new(model).with_margin(0.03));
            assert_lines_fit(&mut studio, camera, &format!("{file} {view:?}"));
        }
        studio.world_mut().despawn(model);
    }
}

#[test]
#[ignore = "needs a Vulkan driver, and the samples in BEVY_VIEWING_SAMPLES"]
fn the_fox_is_framed_large_stays_whole_and_is_drawn_in_its_pose() {
    let mut studio = open();
    let scene = WorldAssetRoot(studio.world().load_asset("Fox.glb#Scene0"));
    let clip = studio.world().load_asset("Fox.glb#Animation2");
    let fox = studio.world_mut().spawn(scene).id();
    let camera = studio.camera(FILM, (POSE, FrustumProjection::default(), Msaa::Off));
    frame(&mut studio, camera, FrameEntity::new(fox));
    let (&pose, &frustum) =
        studio.world().entity(camera).components::<(&LookAtCamera, &FrustumProjection)>();
    let at_rest = assert_lines_fit(&mut studio, camera, "fox at rest");
    let covered = || at_rest.pixels().filter(|pixel| is_model(&at_rest, *pixel));
    let extent = covered().fold(UVec2::ZERO, UVec2::max) - covered().fold(FILM, UVec2::min) + 1;
    let span = (extent.as_vec2() / FILM.as_vec2()).max_element();
    println!("the Fox spans {:.0}%", 100.0 * span);
    assert!((0.8..0.9).contains(&span));

    for (seconds, turn, zoom) in
        [(0.1, 0.0, 1.0), (0.4, 0.785, 1.0), (0.7, 1.57, 0.8), (1.0, 3.0, 0.2)]
    {
        run(&mut studio, &clip, seconds);
        let mut pose = pose;
        pose.orbit(turn, 0.0);
        pose.zoom(zoom);
        // Bevy's own perspective, which clips nothing of it.
        let whole = studio.snap(FILM, (pose, Msaa::Off));
        let camera = studio.camera(FILM, (pose, frustum, Msaa::Off));
        let running = match zoom > 0.5 {
            true => assert_lines_fit(&mut studio, camera, &format!("fox at {seconds} s")),
            false => studio.shoot(camera),
        };
        running.assert_matches(&whole, 1e-4, "the running Fox");
        assert!(running.difference(&at_rest) > 0.02);
    }
}
