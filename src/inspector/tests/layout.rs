//! Nothing overlaps, is cut off or lacks a glyph.

use super::*;

/// Every painted text, with where it is and where it may be seen.
pub(super) fn painted(harness: &Harness<Fixture>) -> Vec<(egui::epaint::TextShape, egui::Rect)> {
    let texts = harness.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
        egui::Shape::Text(text) if !text.galley.text().is_empty() => {
            Some((text.clone(), clipped.clip_rect))
        }
        _ => None,
    });
    texts.collect()
}

/// Where a character is in the font's texture. All missing ones are in one place.
fn glyph_of(harness: &Harness<Fixture>, character: char, font: &egui::FontId) -> [u16; 2] {
    let galley = harness
        .ctx
        .fonts_mut(|fonts| fonts.layout_no_wrap(character.into(), font.clone(), default()));
    galley.rows[0].glyphs[0].uv_rect.min
}

#[test]
fn a_missing_glyph_is_told_from_a_present_one() {
    let (harness, font) = (open(Why), egui::FontId::proportional(13.0));
    let [missing, parallel, degree] =
        ['\u{10ffff}', '∥', '°'].map(|character| glyph_of(&harness, character, &font));
    assert!(parallel == missing && degree != missing);
}

#[test]
fn no_text_overlaps_is_cut_off_lacks_a_glyph_or_reads_minus_zero() {
    let extreme = (
        LookAtCamera::new(vec3(-98_765.4, 1e-5, 3e9), vec3(-1e-9, 0.0, 0.0)),
        FrustumProjection::from_fov_y(3.1, 1e-4, f32::INFINITY),
    );
    let oblique = ParallelView::Cabinet { angle: 0.5 }.camera(Vec3::ZERO, 10.0, 5.0);
    let with =
        |pose, projection| Inputs { pose: PoseInput::LookAt(pose), projection, ..worked_inputs() };
    for (size, scale) in [
        ([1280.0, 720.0], 1.0),
        ([1920.0, 1080.0], 1.0),
        ([1280.0, 720.0], 2.0),
        ([640.0, 360.0], 2.0),
    ] {
        for tab in [Outside, Pipeline, AllMatrices, Gpu, Trace, Why, Depth, Export, Paste] {
            let mut harness = open_in(tab, size, scale);
            for inputs in [
                worked_inputs(),
                with(extreme.0, ProjectionInput::Frustum(extreme.1)),
                with(oblique.0, ProjectionInput::Orthographic(oblique.1)),
            ] {
                harness.state_mut().inputs = inputs;
                harness.run_steps(3);
                let texts = painted(&harness);
                assert!(texts.len() > 40);
                for (index, (shape, clip)) in texts.iter().enumerate() {
                    let (text, rect) = (shape.galley.text(), shape.visual_bounding_rect());
                    let what = format!("{tab:?} at {size:?}: {text:?} at {rect:?}");
                    assert!(
                        !shape.galley.elided
                            && clip.x_range().expand(0.5).contains(rect.left())
                            && rect.right()
                                <= clip.right().min(harness.ctx.content_rect().right() - 4.0) + 0.5,
                        "{what} is cut off"
                    );
                    let overlaps =
                        |(other, other_clip): &&(egui::epaint::TextShape, egui::Rect)| {
                            rect.intersect(*clip)
                                .shrink(1.0)
                                .intersect(other.visual_bounding_rect().intersect(*other_clip))
                                .is_positive()
                        };
                    assert_eq!(
                        texts[..index].iter().find(overlaps).map(|(other, _)| other.galley.text()),
                        None,
                        "{what}"
                    );
                    assert!(
                        !text
                            .split([' ', ',', '(', ')'])
                            .any(|word| word.starts_with("-0") && word.parse() == Ok(0.0)),
                        "{what}"
                    );
                    for section in &shape.galley.job.sections {
                        let unusual = text.chars().filter(|character| !character.is_ascii());
                        let missing = glyph_of(&harness, '\u{10ffff}', &section.format.font_id);
                        assert!(
                            unusual.into_iter().all(|character| glyph_of(
                                &harness,
                                character,
                                &section.format.font_id
                            ) != missing),
                            "{what}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn a_number_always_fills_its_cell_exactly() {
    let mut random = fastrand::Rng::with_seed(4);
    for value in (0..5000)
        .map(|_| f64::from(f32::from_bits(random.u32(..))))
        .chain([-0.0, 9.9996, -999.9996, -1e-5])
    {
        for (width, most) in [(7, 3), (11, 4)] {
            let text = numbers::aligned(
                value,
                width,
                numbers::decimals_for([value].into_iter(), width, most),
            );
            assert_eq!(text.len(), width, "{text}");
            assert_eq!(text.trim().parse() == Ok(0.0), value == 0.0, "{text}");
        }
    }
}
