//! Compares lens distortion with OpenCV's results, which `tests/fixtures/opencv/make.py` recorded.

use crate::*;

#[test]
fn every_model_agrees_with_opencv_both_ways() {
    let table = include_str!("../../fixtures/opencv/pixels.txt");
    assert_eq!(table.lines().count(), 57);
    for line in table.lines().skip(1) {
        let (model, rest) = line.split_once(' ').unwrap();
        let parts: Vec<Vec<f64>> = rest
            .split('|')
            .map(|part| part.split_whitespace().map(|word| word.parse().unwrap()).collect())
            .collect();
        let lens = match model {
            "fisheye" => Distortion::fisheye(parts[0][1..].try_into().unwrap()),
            _ => Distortion::opencv(&parts[0][1..]).unwrap(),
        };
        let (lens, point) = (lens.with_skew(parts[0][0]), DVec3::from_slice(&parts[1]));
        let (focal_length, center, pixel) =
            (dvec2(610.5, 590.75), dvec2(301.25, 255.5), dvec2(parts[2][0], parts[2][1]));
        assert_abs_diff_eq!(
            lens.project(point).unwrap() * focal_length + center,
            pixel,
            epsilon = 1e-5
        );
        assert_abs_diff_eq!(
            lens.unproject((pixel - center) / focal_length).unwrap(),
            point.normalize(),
            epsilon = 1e-7
        );
    }
}

#[test]
fn undistorting_works_up_to_a_fold_and_never_crosses_it() {
    // r (1 − r²/3 + r⁴/40) peaks at r = 1.0810, and rises again from 2.616.
    let folded = Distortion::opencv(&[-1.0 / 3.0, 0.025, 0.0, 0.0]).unwrap();
    let fisheye = Distortion::fisheye([0.0008, 0.031, -0.03, 0.005]);
    let mut random = fastrand::Rng::with_seed(15);
    for _ in 0..300 {
        let (direction, fraction) =
            (bevy::math::DVec2::from_angle(7.0 * random.f64()), random.f64());
        let angle = 2.0 * fraction;
        for (lens, ray) in [
            (folded, (direction * 1.08 * fraction.sqrt()).extend(1.0)),
            (fisheye, (direction * angle.sin()).extend(angle.cos())),
        ] {
            assert_abs_diff_eq!(
                lens.unproject(lens.project(ray).unwrap()).unwrap(),
                ray.normalize(),
                epsilon = 1e-6
            );
        }
        assert_eq!(folded.unproject(direction * (0.7 + 5.0 * fraction)), None);
    }
    assert_eq!((folded.project(DVec3::NEG_Z), folded.project(DVec3::NAN)), (None, None));
    assert_eq!(folded.unproject(bevy::math::DVec2::NAN), None);
    assert!(Distortion::opencv(&[0.0; 6]).unwrap_err().to_string().contains("6 distortion"));
}
