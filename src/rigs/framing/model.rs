//! Finds the points of an entity that are framed, once its assets have loaded.

use crate::drawn::{Drawn, Sight};
use bevy::{math::DVec3, prelude::*};

pub(super) struct Model {
    /// In world space.
    pub(super) points: Vec<DVec3>,
    pub(super) can_deform: bool,
    /// Why some part that is meant to be drawn has no points.
    pub(super) left_out: Option<Sight>,
}

pub(super) enum Readiness {
    Loading,
    /// It may yet get children.
    Empty,
    Never(Sight),
}

/// Only the parts of the first kind that there is are framed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    Drawn,
    /// Such as the meshes of a model that is kept hidden until it is framed.
    HiddenWithRoot,
    Undrawn,
    HiddenInModel,
}

impl Model {
    pub(super) fn of(root: Entity, drawn: &Drawn) -> Result<Self, Readiness> {
        let (mut parts, mut left_out) = (Vec::new(), None);
        for entity in drawn.visibility.family(root) {
            let Some((geometry, material)) = drawn.geometry(entity).zip(drawn.material(entity))
            else {
                continue;
            };
            let priority = match drawn.visibility.why_hidden(drawn.camera, entity) {
                Some(Sight::Hidden { by }) if drawn.visibility.is_below(by, root) => {
                    Priority::HiddenInModel
                }
                _ if material.is_err()
                    || drawn.visibility.on_other_layer(drawn.camera, entity).is_some() =>
                {
                    Priority::Undrawn
                }
                Some(_) => Priority::HiddenWithRoot,
                None => Priority::Drawn,
            };
            let geometry = geometry.and_then(|geometry| {
                match geometry.corners().iter().all(|corner| corner.is_finite()) {
                    true => Ok(geometry),
                    false => Err(Sight::NotFinite),
                }
            });
            for sight in [geometry.as_ref().err(), material.as_ref().err()].into_iter().flatten() {
                match sight {
                    _ if priority == Priority::HiddenInModel => {}
                    Sight::Loading { .. } => return Err(Readiness::Loading),
                    Sight::LoadFailed { .. }
                    | Sight::NoLabel { .. }
                    | Sight::Unknown { .. }
                    | Sight::NotFinite => {
                        left_out = Some(sight.about(entity, root));
                    }
                    _ => {}
                }
            }
            parts.extend(geometry.map(|geometry| (priority, geometry)));
        }

        let best = parts.iter().map(|(priority, _)| *priority).min();
        let best = best.ok_or(left_out.map_or(Readiness::Empty, Readiness::Never))?;
        let mut model = Self { points: Vec::new(), can_deform: false, left_out };
        for (_, geometry) in parts.iter().filter(|(priority, _)| *priority == best) {
            let posed = geometry.posed();
            let start = model.points.len();
            model.points.extend(
                geometry.shape.used(&posed.positions).map(|position| posed.in_world(position)),
            );
            // A part that is scaled to nothing is not drawn.
            if model.points[start..].iter().all(|point| *point == model.points[start]) {
                model.points.truncate(start);
            }
            model.can_deform |= geometry.can_deform();
        }
        if model.points.is_empty() { Err(Readiness::Empty) } else { Ok(model) }
    }
}
