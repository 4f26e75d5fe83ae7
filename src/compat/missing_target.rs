//! Bevy measures a camera's target whenever its projection or its viewport has changed, and stops
//! the app if that window has closed or that image is gone. Our cameras change both by themselves,
//! so such changes are hidden from Bevy for as long as the target is missing.

use crate::camera::{AddStep, Draft, Step};
use bevy::{camera::RenderTarget, ecs::system::SystemParam, prelude::*, window::WindowRef};

pub(super) fn plugin(app: &mut App) {
    let has_work = |cameras: Query<&RenderTarget, With<Draft>>, targets: Targets| {
        cameras.iter().any(|target| targets.is_missing(target))
    };
    app.add_step(Step::BeforeTargetsAreMeasured, hide_changes.run_if(has_work));
}

#[derive(SystemParam)]
struct Targets<'w, 's> {
    windows: Query<'w, 's, (), With<Window>>,
    images: Option<Res<'w, Assets<Image>>>,
}

impl Targets<'_, '_> {
    fn is_missing(&self, target: &RenderTarget) -> bool {
        match target {
            RenderTarget::Window(WindowRef::Entity(window)) => !self.windows.contains(*window),
            RenderTarget::Image(image) => {
                self.images.as_ref().is_some_and(|images| !images.contains(&image.handle))
            }
            _ => false,
        }
    }
}

fn hide_changes(
    mut cameras: Query<(&RenderTarget, &mut Camera, &mut Projection), With<Draft>>,
    targets: Targets,
) {
    for (target, mut camera, mut projection) in &mut cameras {
        if targets.is_missing(target) {
            let added = projection.added();
            projection.set_last_changed(added);
            let camera = camera.bypass_change_detection();
            camera.computed.old_viewport_size =
                camera.viewport.as_ref().map(|viewport| viewport.physical_size);
        }
    }
}
