//! bevy_mod_outline extracts its own copy of each camera's view.

use super::*;
use bevy::{
    camera::RenderTarget,
    core_pipeline::tonemapping::Tonemapping,
    render::{
        render_resource::TextureFormat,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
};
use bevy_mod_outline::{OutlinePlugin, OutlineVolume};
use bevy_viewing::{CalibratedLens, math::Distortion};

const SIZE: UVec2 = uvec2(320, 240);

fn screenshot(app: &mut App, target: RenderTarget) -> Image {
    let (sender, images) = std::sync::mpsc::channel();
    app.world_mut().spawn(Screenshot(target)).observe(move |shot: On<ScreenshotCaptured>| {
        sender.send(shot.image.clone()).unwrap();
    });
    let image = (0..1000).find_map(|_| images.try_recv().inspect_err(|_| app.update()).ok());
    image.expect("the screenshot never came")
}

/// The box around all pixels of a colour.
fn bounds_of(image: &Image, colour: Srgba) -> Rect {
    let pixels = (0..SIZE.x).flat_map(|x| (0..SIZE.y).map(move |y| uvec2(x, y)));
    let has_colour = |pixel: &UVec2| {
        let found = image.get_color_at(pixel.x, pixel.y).unwrap().to_srgba();
        found.to_vec3().distance(colour.to_vec3()) < 0.2
    };
    pixels.filter(has_colour).fold(Rect::EMPTY, |bounds, pixel| bounds.union_point(pixel.as_vec2()))
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn an_outline_surrounds_its_mesh_under_every_kind_of_camera() {
    let engine = engine().set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() });
    let mut app = game(engine, |app| _ = app.add_plugins(OutlinePlugin::EXTRUDE_VERTEX));
    let (_, white) = cube(&mut app);
    let ball = Mesh3d(app.world_mut().add_asset(Sphere::new(0.6)));
    let outline = OutlineVolume { visible: true, width: 6.0, colour: Srgba::GREEN.into() };
    app.world_mut().spawn((ball, white, outline, Transform::from_xyz(1.2, 0.6, 0.0)));

    let plain = FrustumProjection::new(-0.4, 0.4, -0.3, 0.3, 1.0, 40.0);
    let mirrored = FrustumProjection::new(0.4, -0.4, -0.3, 0.3, 1.0, 40.0);
    let lens = CalibratedLens(Distortion::opencv(&[-0.2, 0.05, 0.0, 0.0]).unwrap());
    let cameras: [(&str, &dyn Fn(&mut EntityWorldMut)); 6] = [
        ("plain", &|camera| _ = camera.insert(plain)),
        ("mirrored", &|camera| _ = camera.insert(mirrored)),
        ("orthographic", &|camera| _ = camera.insert(OrthoVolume::from_height(5.0, 0.0, 40.0))),
        ("blended", &|camera| _ = camera.insert((plain, ParallelBlend::new(0.8)))),
        ("mirrored blend", &|camera| _ = camera.insert((mirrored, ParallelBlend::new(0.8)))),
        ("lens", &|camera| _ = camera.insert((plain, lens))),
    ];
    for (name, insert) in cameras {
        let image = Image::new_target_texture(SIZE.x, SIZE.y, TextureFormat::Rgba8UnormSrgb, None);
        let target = RenderTarget::from(app.world_mut().add_asset::<Image>(image));
        let pose = LookAtCamera::new(vec3(0.0, 0.0, 7.0), Vec3::ZERO);
        let mut camera =
            app.world_mut().spawn((Camera3d::default(), target.clone(), pose, Tonemapping::None));
        insert(&mut camera);
        let camera = camera.id();
        for _ in 0..10 {
            app.world_mut().get_mut::<LookAtCamera>(camera).unwrap().orbit(0.02, 0.0);
            app.update();
        }
        let image = screenshot(&mut app, target);
        let [ball, outline] = [Srgba::WHITE, Srgba::GREEN].map(|colour| bounds_of(&image, colour));
        assert!(ball.width() > 40.0, "{name}: {ball:?}");
        assert_eq!(ball.center().x < 160.0, name.starts_with("mirrored"), "{name}: {ball:?}");
        let margins = Vec4::from((ball.min - outline.min, outline.max - ball.max));
        assert!(
            margins.abs_diff_eq(Vec4::splat(6.0), 2.0),
            "{name}: the outline is {margins} wide"
        );
        app.world_mut().despawn(camera);
    }
}
