//! Which points of an entity are framed, and whether it is time.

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
enum Standing {
    Drawn,
    /// Such as the meshes of a model that is kept hidden until it is framed.
    HiddenWithRoot,
    Undrawn,
    HiddenInModel,
}

impl Model {
    pub(super) fn of(root: Entity, drawn: &Drawn) -> Result<Self, Readiness> {
        let (mut forms, mut left_out) = (Vec::new(), None);
        for entity in drawn.visibility.family(root) {
            let Some((form, finish)) = drawn.geometry(entity).zip(drawn.material(entity)) else {
                continue;
            };
            let standing = match drawn.visibility.why_hidden(drawn.camera, entity) {
                Some(Sight::Hidden { by }) if drawn.visibility.is_below(by, root) => {
                    Standing::HiddenInModel
                }
                _ if finish.is_err()
                    || drawn.visibility.on_other_layer(drawn.camera, entity).is_some() =>
                {
                    Standing::Undrawn
                }
                Some(_) => Standing::HiddenWithRoot,
                None => Standing::Drawn,
            };
            let form = form.and_then(|form| match form.corners().iter().all(|it| it.is_finite()) {
                true => Ok(form),
                false => Err(Sight::NotFinite),
            });
            for sight in [form.as_ref().err(), finish.as_ref().err()].into_iter().flatten() {
                match sight {
                    _ if standing == Standing::HiddenInModel => {}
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
            forms.extend(form.map(|form| (standing, form)));
        }

        let best = forms.iter().map(|it| it.0).min();
        let best = best.ok_or(left_out.map_or(Readiness::Empty, Readiness::Never))?;
        let mut model = Self { points: Vec::new(), can_deform: false, left_out };
        for (_, form) in forms.iter().filter(|it| it.0 == best) {
            let posed = form.posed();
            let start = model.points.len();
            model.points.extend(form.shape.used(&posed.positions).map(|it| posed.in_world(it)));
            // A part that is scaled to nothing is not drawn.
            if model.points[start..].iter().all(|point| *point == model.points[start]) {
                model.points.truncate(start);
            }
            model.can_deform |= form.can_deform();
        }
        if model.points.is_empty() { Err(Readiness::Empty) } else { Ok(model) }
    }
}
