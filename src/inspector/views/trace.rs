//! Projects a point through each stage of the pipeline, and unprojects a pixel.

use super::View;
use crate::{
    gizmos::palette,
    inspector::{
        model::{MatrixId, numbers::short},
        widgets::{coordinate_headings, fields::Form, number_row, theme},
    },
    math::{Convention, Trace, Verdict},
};
use bevy_egui::egui::{RichText, Ui};

impl View<'_> {
    pub(in crate::inspector) fn trace(&self) -> Trace {
        let in_world =
            self.snapshot.world_from_model().transform_point3(self.settings.point.as_dvec3());
        self.snapshot.pipeline.trace(in_world)
    }
}

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    view.entity_chooser(ui);
    Form::new(&[]).row(ui, |form, ui| {
        form.vector(ui, "point", &mut view.settings.point, 0.02);
        theme::note(
            ui,
            if view.snapshot.entity.is_some() { "in the entity's space" } else { "in world space" },
        );
    });
    project(ui, view);
    unproject(ui, view);
}

fn project(ui: &mut Ui, view: &View) {
    let (trace, pipeline) = (view.trace(), &view.snapshot.pipeline);
    theme::card(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        coordinate_headings(ui);
        let world = if view.snapshot.entity.is_some() {
            number_row(
                ui,
                "model",
                theme::TEXT,
                view.settings.point.as_dvec3().extend(1.0).to_array(),
            );
            "world, by M_model"
        } else {
            "world"
        };
        for (label, id, point) in [
            (world, MatrixId::Model, trace.in_world),
            ("view, by M_cam", MatrixId::Camera, trace.in_view),
            ("orthographic, by P", MatrixId::Projection, trace.in_box),
            ("canonical, by M_orth", MatrixId::Normalization, trace.in_canonical),
            ("pixel, by viewport M_view", MatrixId::Viewport, trace.in_pixels),
        ] {
            number_row(ui, label, theme::color(id.color()), point.to_array());
        }
        ui.separator();
        number_row(
            ui,
            "pixel, divided by w",
            theme::color(palette::TRACE),
            trace.divided.to_array(),
        );
        if let Some(pixel) = trace.through_lens.filter(|_| pipeline.lens().is_some()) {
            number_row(ui, "pixel, distorted", theme::color(palette::TRACE), pixel.to_array());
        }
    });

    let is_visible = trace.verdict == Verdict::Visible;
    let color = if is_visible { theme::GOOD } else { theme::BAD };
    ui.label(RichText::new(format!("The point is {}.", trace.verdict)).color(color).size(14.0));
    let clip = pipeline.clip_from_view_in(Convention::Bevy) * trace.in_view;
    let place = if is_visible && trace.through_lens.is_none() {
        "Lens distortion moves it out of the image.".into()
    } else if let Some(pixel) = trace.through_lens.filter(|_| is_visible) {
        let [x, y] = pixel.to_array().map(|pixel| short(pixel.round()));
        let depths = [trace.divided.z, clip.z / clip.w].map(short);
        format!(
            "It is at pixel ({x}, {y}) from the bottom left.\nIts depth is {} in the canonical volume, and {} in Bevy's reversed-Z.",
            depths[0], depths[1]
        )
    } else {
        format!(
            "It is at distance {} along the view direction.\nIt has no pixel and no depth.",
            short(-trace.in_view.z)
        )
    };
    theme::note(ui, &place);
}

fn unproject(ui: &mut Ui, view: &mut View) {
    theme::heading(ui, "Unprojecting a pixel to its ray");
    Form::new(&[]).row(ui, |form, ui| {
        let mut pixel = view.state.pixel.as_vec2();
        if form.number(ui, "pixel x", &mut pixel.x, 1.0)
            | form.number(ui, "pixel y", &mut pixel.y, 1.0)
        {
            view.state.pixel = pixel.as_dvec2();
        }
    });
    let (pipeline, pixel) = (&view.snapshot.pipeline, view.state.pixel);
    let Some(ray) = pipeline.ray_through_pixel(pixel) else {
        theme::note(
            ui,
            "No ray passes through this pixel. Use finite coordinates inside the lens's image.",
        );
        return;
    };
    let pixel = pipeline.undistort_pixel(pixel).unwrap_or(pixel);
    let in_canonical =
        pipeline.grid().windowing().source_from_target().transform_point3(pixel.extend(1.0));
    let in_view = pipeline.view_from_canonical().project_point3(in_canonical);
    theme::card(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (label, id, point) in [
            ("canonical, on near", MatrixId::Normalization, in_canonical),
            ("view", MatrixId::Camera, in_view),
            ("ray's origin", MatrixId::Model, ray.origin.as_dvec3()),
            ("ray's direction", MatrixId::Model, ray.direction.as_dvec3()),
        ] {
            number_row(ui, label, theme::color(id.color()), point.to_array());
        }
    });
}
