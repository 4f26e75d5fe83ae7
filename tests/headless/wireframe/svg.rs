use super::*;

#[test]
fn the_svg_has_y_down_and_keeps_a_title_as_text() {
    let drawing = Wireframe::new()
        .add_segments([[Vec3::ZERO, vec3(0.5, 0.25, 0.0)]])
        .draw(&from_front(), AllEdges);
    let svg = drawing.to_svg("</title><script>&\"x\"\0");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let elements: Vec<_> = document.descendants().filter(|node| node.is_element()).collect();
    assert_eq!(
        elements.iter().map(|node| node.tag_name().name()).collect::<Vec<_>>(),
        ["svg", "title", "path", "path"]
    );
    assert_eq!(elements[0].attribute("viewBox"), Some("0 0 200 200"));
    assert_eq!(elements[1].text().unwrap().trim(), "</title><script>&\"x\"");
    assert_eq!(elements[3].attribute("d"), Some("M100,100 L150,75"));
}

fn stroke_length(strokes: &[Vec<DVec2>]) -> f64 {
    strokes.iter().flat_map(|stroke| stroke.array_windows()).map(|[a, b]| a.distance(*b)).sum()
}

#[test]
fn a_cylinder_takes_a_few_strokes_and_its_dashes_run_along_one() {
    let drawing =
        draw(Cylinder::new(0.8, 1.0).mesh().resolution(128), &from_corner(), HiddenLinesDashed);
    let [visible, hidden] = drawing.strokes();
    assert!(visible.len() < 4 && hidden.len() == 1, "{} and {}", visible.len(), hidden.len());
    let whole = length_of(drawing.lines());
    assert_abs_diff_eq!(stroke_length(&visible) + stroke_length(&hidden), whole, epsilon = 1.0);
    assert_eq!(drawing.to_svg("").matches('M').count(), visible.len() + 1);
}

#[test]
fn strokes_draw_nothing_twice() {
    use core::f64::consts::PI;
    let tilted = |mesh: Mesh| mesh.rotated_by(Quat::from_rotation_z(0.5));
    let barrel = || Cylinder::new(0.5, 1.0).mesh().resolution(256).build();
    for (mesh, length) in [
        (Cuboid::default().into(), 400.0),
        (tilted(Cuboid::default().into()), 400.0),
        (tilted(barrel()), 400.0),
        (barrel().rotated_by(Quat::from_rotation_x(PI as f32 / 2.0)), 100.0 * PI),
    ] {
        for mode in [AllEdges, HiddenLinesDashed] {
            let [visible, hidden] = draw(mesh.clone(), &from_front(), mode).strokes();
            assert_abs_diff_eq!(stroke_length(&visible), length, epsilon = 0.2);
            assert_eq!((visible.len(), hidden.len()), (1, 0));
        }
    }
    // Lines that are merely close all stay.
    let comb =
        (0..100).map(|index| [Vec3::ZERO, Vec3::Y].map(|end| end + Vec3::X * index as f32 * 0.002));
    assert_eq!(
        Wireframe::new().add_segments(comb).draw(&from_front(), AllEdges).strokes()[0].len(),
        100
    );
}

#[test]
fn a_metre_is_a_hundred_millimetres_at_one_to_ten() {
    let stretched = camera(
        DVec3::Z * 5.0,
        ViewVolume::orthographic(ViewWindow::new(-1.0, 3.0, -1.0, 1.0), 0.0, 10.0),
    );
    let drawing = draw(Cuboid::new(1.0, 0.5, 1.0), &stretched, HiddenLinesDashed);
    let extent = |paper| {
        let svg = drawing.to_svg_on("A box", paper).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let root = document.root_element();
        let size =
            ["width", "height", "viewBox"].map(|name| root.attribute(name).unwrap().to_owned());
        assert_eq!(size, ["297mm", "210mm", "0 0 297 210"]);
        let path = root.last_element_child().unwrap().attribute("d").unwrap();
        let points = path.split(' ').map(|command| command[1..].split_once(',').unwrap());
        let points = points.map(|(x, y)| vec2(x.parse().unwrap(), y.parse().unwrap()));
        points.fold(Rect::EMPTY, |all, point| all.union_point(point))
    };
    assert_eq!(extent(Paper::A4.with_scale(0.1)), Rect::new(98.5, 80.0, 198.5, 130.0));
    // The image's 200 pixels take the 190 mm between the margins.
    assert_eq!(extent(Paper::A4).size(), vec2(47.5, 47.5));

    let error_of = |drawing: &Drawing, paper| drawing.to_svg_on("", paper).unwrap_err().to_string();
    assert!(error_of(&drawing, Paper::A4.with_scale(1.0)).contains("1:3.610 at most"));
    assert!(error_of(&drawing, Paper::A4.with_scale(f32::NAN)).contains("above 0"));
    assert!(error_of(&drawing, Paper::new(15.0, 90.0)).contains("15 by 90 mm"));
    let in_perspective = draw(Cuboid::default(), &from_corner(), AllEdges);
    assert!(error_of(&in_perspective, Paper::A4.with_scale(0.1)).contains("perspective"));
}
