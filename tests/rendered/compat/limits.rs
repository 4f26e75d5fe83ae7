//! The limits that are no cell of the table, in pixels. Their warnings are tested headless.

use super::{sets::*, *};

#[test]
#[ignore = "needs a Vulkan driver"]
fn an_oblique_near_plane_on_an_orthographic_camera_moves_highlights_only_in_fog_or_without_the_workaround()
 {
    for (without, is_mended) in [(&[][..], true), (&["oblique_near_plane"], false)] {
        let mut studio = Studio::without(without);
        floor(
            &mut studio,
            StandardMaterial { metallic: 1.0, perceptual_roughness: 0.3, ..default() },
        );
        sun(&mut studio, POSE.eye * vec3(-1.0, 1.0, -1.0));
        let oracle = studio.snap(SIZE, (POSE, OFF_CENTRE_BOX));
        let slanted = (POSE, OFF_CENTRE_BOX, SlantedNearPlane::new(Vec3::Y, Vec3::NEG_Y));
        assert_eq!(studio.snap(SIZE, slanted).difference(&oracle) < 0.01, is_mended);
        let fog = DistanceFog { color: Color::NONE, ..default() };
        assert!(studio.snap(SIZE, (slanted, fog)).difference(&oracle) > 0.1);
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_biased_gizmo_line_vanishes_when_an_end_passes_far() {
    let mut studio = Studio::new();
    studio.add_systems(Update, |mut pen: Gizmos| {
        pen.line(Vec3::ZERO, vec3(-60.0, -60.0, -40.0), Srgba::RED)
    });
    for (depth_bias, is_drawn) in [(0.0, true), (-0.5, false)] {
        studio
            .world_mut()
            .resource_mut::<GizmoConfigStore>()
            .config_mut::<DefaultGizmoConfigGroup>()
            .0
            .depth_bias = depth_bias;
        for picture in
            [studio.snap(SIZE, (POSE, SYMMETRIC)), studio.snap(SIZE, (POSE, OFF_CENTRE_BOX))]
        {
            assert_eq!(picture.share(|pixel| picture.at(pixel).x > 0.1) > 0.0, is_drawn);
        }
    }
}
