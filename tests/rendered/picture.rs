use bevy::{math::DVec2, prelude::*};

/// An image of linear colours. Pixel (0, 0) is at the bottom left, as in `PixelGrid`.
#[derive(Clone)]
pub struct Picture {
    pub size: UVec2,
    colors: Vec<Vec3>,
}

impl From<&Image> for Picture {
    fn from(image: &Image) -> Self {
        let size = image.size();
        Self::from_fn(size, |at| {
            image.get_color_at(at.x, size.y - 1 - at.y).unwrap().to_linear().to_vec3()
        })
    }
}

fn pixels(size: UVec2) -> impl Iterator<Item = UVec2> {
    (0..size.y).flat_map(move |y| (0..size.x).map(move |x| UVec2::new(x, y)))
}

impl Picture {
    pub fn from_fn(size: UVec2, color: impl FnMut(UVec2) -> Vec3) -> Self {
        Self { size, colors: pixels(size).map(color).collect() }
    }

    pub fn at(&self, pixel: UVec2) -> Vec3 {
        let pixel = pixel.min(self.size - 1);
        self.colors[(pixel.y * self.size.x + pixel.x) as usize]
    }

    pub fn pixels(&self) -> impl Iterator<Item = UVec2> + use<> {
        pixels(self.size)
    }

    pub fn crop(&self, bottom_left: UVec2, size: UVec2) -> Self {
        Self::from_fn(size, |pixel| self.at(bottom_left + pixel))
    }

    /// The fraction of pixels for which `counts` is true.
    pub fn share(&self, counts: impl Fn(UVec2) -> bool) -> f32 {
        self.pixels().filter(|pixel| counts(*pixel)).count() as f32 / self.colors.len() as f32
    }

    /// The fraction of pixels that differ by more than about 8 steps of 255.
    pub fn difference(&self, other: &Self) -> f32 {
        assert_eq!(self.size, other.size);
        self.share(|pixel| !self.at(pixel).sqrt().abs_diff_eq(other.at(pixel).sqrt(), 0.03))
    }

    /// Asserts that at most the fraction `tolerance` of the pixels differ. Two black images would
    /// prove nothing, so the oracle must also show something.
    #[track_caller]
    pub fn assert_matches(&self, oracle: &Self, tolerance: f32, what: &str) {
        let shown = oracle.share(|pixel| oracle.at(pixel).max_element() > 0.01);
        assert!(shown > 0.05, "{what}: the oracle is black");
        let difference = self.difference(oracle);
        println!("{what}: {:.3}% of pixels differ", 100.0 * difference);
        if difference > tolerance {
            panic!(
                "{what}: {:.2}% of pixels differ; see {}",
                100.0 * difference,
                self.save_beside(oracle, what)
            );
        }
    }

    /// Asserts that [`assert_matches`](Self::assert_matches) would fail, as it must for a control.
    #[track_caller]
    pub fn assert_differs(&self, oracle: &Self, tolerance: f32, what: &str) {
        let difference = self.difference(oracle);
        println!("{what}: {:.3}% of pixels differ", 100.0 * difference);
        assert!(difference > tolerance, "{what}: the comparison cannot tell the images apart");
    }

    /// Saves the two images side by side, and returns the file's path.
    pub fn save_beside(&self, other: &Self, name: &str) -> String {
        let path = format!("{}/{}.ppm", env!("CARGO_TARGET_TMPDIR"), name.replace(' ', "-"));
        let mut file = format!("P6 {} {} 255\n", 2 * self.size.x, self.size.y).into_bytes();
        for pixel in pixels(self.size * UVec2::new(2, 1)) {
            let side = if pixel.x < self.size.x { self } else { other };
            let color = side.at(UVec2::new(pixel.x % self.size.x, self.size.y - 1 - pixel.y));
            file.extend((color.sqrt() * 255.0).to_array().map(|channel| channel as u8));
        }
        std::fs::write(&path, file).unwrap();
        path
    }

    /// The centroid of the red channel within 9 pixels of `around`, or NaN if there is no red.
    pub fn red_centroid(&self, around: DVec2) -> DVec2 {
        let nearby = || self.pixels().filter(|pixel| pixel.as_dvec2().distance(around) < 9.0);
        let red = |pixel| f64::from(self.at(pixel).x);
        nearby().map(|pixel| pixel.as_dvec2() * red(pixel)).sum::<DVec2>()
            / nearby().map(red).sum::<f64>()
    }
}
