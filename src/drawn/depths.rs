use crate::camera::Draft;
use bevy::{
    camera::{
        primitives::Aabb,
        visibility::{NoFrustumCulling, RenderLayers},
    },
    ecs::system::SystemParam,
    light::FogVolume,
    prelude::*,
};

/// The distances at which a camera draws anything, going by bounding boxes.
#[derive(SystemParam)]
pub(crate) struct DrawnDepths<'w, 's> {
    things: Query<
        'w,
        's,
        (
            &'static GlobalTransform,
            Option<&'static Aabb>,
            &'static InheritedVisibility,
            Option<&'static RenderLayers>,
        ),
        (
            Or<(With<Aabb>, With<FogVolume>)>,
            Without<Camera>,
            Without<PointLight>,
            Without<SpotLight>,
        ),
    >,
    unbounded: Query<
        'w,
        's,
        &'static InheritedVisibility,
        (With<Mesh3d>, With<NoFrustumCulling>, Without<Aabb>),
    >,
    layers: Query<'w, 's, &'static RenderLayers>,
}

impl DrawnDepths<'_, '_> {
    /// The nearest and the farthest in the draft's volume, along the gaze from its rendered eye.
    /// `None` if there is nothing, or something that could be anywhere.
    pub(crate) fn in_view(&self, camera: Entity, draft: &Draft) -> Option<[f64; 2]> {
        let volume = draft.volume.filter(|_| !self.has_unbounded_mesh())?;
        let (view_from_world, drawn) = (
            draft.rendered_frame().frame_from_world(),
            self.layers.get(camera).ok().unwrap_or_default(),
        );
        let depths_of = volume.depths_of_boxes();
        let shown = self
            .things
            .iter()
            .filter(|it| it.2.get() && drawn.intersects(it.3.unwrap_or_default()));
        let spans = shown.filter_map(|(transform, bounds, ..)| {
            let corners =
                bounds.map_or([Vec3A::splat(-0.5), Vec3A::splat(0.5)], |it| [it.min(), it.max()]);
            depths_of(
                view_from_world * transform.to_matrix().as_dmat4(),
                corners.map(|it| it.as_dvec3()),
            )
        });
        spans.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }

    pub(crate) fn has_unbounded_mesh(&self) -> bool {
        self.unbounded.iter().any(|visibility| visibility.get())
    }
}
