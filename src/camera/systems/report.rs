use crate::{
    camera::{InvalidCamera, state::Faults},
    math::ViewingError,
};
use bevy::prelude::*;

pub(in crate::camera) fn report_errors(
    mut cameras: Query<
        (Entity, NameOrEntity, &mut Faults, Option<&InvalidCamera>),
        Changed<Faults>,
    >,
    mut commands: Commands,
) {
    // A value that is dragged from one bad number to the next is still one mistake, and so is
    // one that comes and goes as the camera moves.
    let mistake = |error: ViewingError| (core::mem::discriminant(&error), error.input());
    for (entity, name, mut faults, shown) in &mut cameras {
        let faults = faults.bypass_change_detection();
        for (present, reported) in faults.present.iter().zip(&mut faults.reported) {
            if let Some(error) = present
                && reported.replace(*error).map(mistake) != Some(mistake(*error))
            {
                warn!("Camera {name}: {error}.");
            }
        }

        let errors: Vec<_> = faults.present.into_iter().flatten().collect();
        // By their text, because a NaN is not equal to itself.
        let text = |errors: &[ViewingError]| format!("{errors:?}");
        if errors.is_empty() {
            if shown.is_some() {
                commands.entity(entity).try_remove::<InvalidCamera>();
            }
        } else if shown.is_none_or(|shown| text(shown.errors()) != text(&errors)) {
            commands.entity(entity).try_insert(InvalidCamera(errors));
        }
    }
}
