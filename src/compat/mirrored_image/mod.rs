//! Prepasses, fog volumes and every material's idea of a front face assume a view with no mirror in
//! it. So the renderer is given the plain view, and the finished image is flipped before UI is
//! drawn. The main world keeps the mirrored matrix, which is what picking needs.

mod flip;

use super::eye_offset::clusters_on_cpu;
use crate::{camera::Draft, render::*};
use bevy::{core_pipeline::prepass::PreviousViewData, prelude::*};

/// The signs that take the mirrors out of a view.
#[derive(Clone, Copy)]
pub(super) struct Mirroring {
    /// Of the pose's x axis.
    pose: f32,
    /// Of the image's x and y.
    image: Vec2,
}

impl Mirroring {
    fn of_draft(draft: &Draft) -> Option<Self> {
        let pose = if draft.frame.is_left_handed() { -1.0 } else { 1.0 };
        let image = draft.volume?.window().size().signum().as_vec2() * vec2(pose, 1.0);
        (pose < 0.0 || image != Vec2::ONE).then_some(Self { pose, image })
    }

    fn in_view(self) -> Mat4 {
        Mat4::from_scale(vec3(self.pose, 1.0, 1.0))
    }

    fn in_clip(self) -> Mat4 {
        Mat4::from_scale(self.image.extend(1.0))
    }

    pub(super) fn plain_matrix(self, clip_from_view: Mat4) -> Mat4 {
        self.in_clip() * clip_from_view * self.in_view()
    }
}

/// Negative along each axis in which the renderer draws a camera's image the other way round.
#[cfg(feature = "portals")]
pub(crate) fn flip_of(draft: &Draft) -> Vec2 {
    Mirroring::of_draft(draft).map_or(Vec2::ONE, |signs| signs.image)
}

impl ViewKind for Mirroring {
    type Data = ();

    fn of(draft: &Draft, (): ()) -> Option<Self> {
        Self::of_draft(draft)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_override(Reader::Extraction, unmirror)
        .add_override(Reader::LightClustering, unmirror.run_if(clusters_on_cpu));
    in_renderer(app, |renderer| {
        Views::<Mirroring>::set_up(renderer);
        flip::set_up(renderer);
    });
}

/// In the main world, so that it also holds for other crates that extract a camera's view.
fn unmirror(
    mut cameras: Query<
        (Entity, &Draft, &mut GlobalTransform, &mut Camera, Option<&mut PreviousViewData>),
        With<Camera3d>,
    >,
    mut overrides: ResMut<Overrides>,
) {
    for (entity, draft, mut transform, mut camera, previous) in &mut cameras {
        let Some(signs) = Mirroring::of_draft(draft) else { continue };
        let transform = overrides.edit(entity, &mut transform);
        *transform = (transform.to_matrix() * signs.in_view()).into();
        let camera = overrides.edit(entity, &mut camera);
        camera.computed.clip_from_view = signs.plain_matrix(camera.clip_from_view());
        camera.invert_culling = false;
        if let Some(mut previous) = previous {
            let previous = overrides.edit(entity, &mut previous);
            previous.view_from_world = signs.in_view() * previous.view_from_world;
            change_clip_space(previous, signs.in_clip());
            previous.clip_from_view *= signs.in_view();
            previous.view_from_clip = signs.in_view() * previous.view_from_clip;
        }
    }
}
