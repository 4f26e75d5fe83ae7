use crate::math::{ProjectionKind, ViewVolume, ViewingError, bounds_of, box_corners, check};
use bevy::math::{DMat4, DVec2, DVec3, Vec3};

/// Room before near and beyond far, as a share of the subject's size, so that rounding cannot
/// clip a face that lies in either plane.
const DEPTH_SLACK: f64 = 1e-3;

/// Something to fill the picture with, in the same space as the camera's eye and target.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Subject {
    /// A ball.
    Sphere {
        /// Its centre.
        center: Vec3,
        /// Its radius.
        radius: f32,
    },
    /// An axis-aligned box.
    Box {
        /// Its low corner.
        min: Vec3,
        /// Its high corner.
        max: Vec3,
    },
}

/// How to change a camera so that a subject fills its picture.
pub(crate) struct Framing {
    /// The new eye, in the old view space.
    eye: DVec3,
    /// From the new eye to the subject's centre, along the gaze.
    distance: f64,
    pub(crate) near: f64,
    pub(crate) far: f64,
    /// The factor for a box's window; 1 for a frustum.
    pub(crate) zoom: f64,
}

impl Framing {
    pub(crate) fn of_subject(
        subject: Subject,
        view_from_world: DMat4,
        volume: &ViewVolume,
    ) -> Result<Self, ViewingError> {
        let to_view = |point| view_from_world.transform_point3(point);
        match subject {
            Subject::Sphere { center, radius } => {
                let center = to_view(check::point("center", center.as_dvec3())?);
                Self::of_balls(&[center], check::positive("radius", radius.into())?, volume)
            }
            Subject::Box { min, max } => {
                let min = check::point("min", min.as_dvec3())?;
                let max = check::point("max", max.as_dvec3())?;
                Self::of_balls(&box_corners(min, max).map(to_view), 0.0, volume)
            }
        }
    }

    /// The new eye, and the point on its gaze abreast of the subject.
    pub(crate) fn eye_and_target(&self, parent_from_view: DMat4) -> [Vec3; 2] {
        [self.eye, self.eye - DVec3::Z * self.distance]
            .map(|point| parent_from_view.transform_point3(point).as_vec3())
    }

    /// Frames balls of one `radius` around view-space `centers`, without turning the camera.
    fn of_balls(centers: &[DVec3], radius: f64, volume: &ViewVolume) -> Result<Self, ViewingError> {
        let [low, high] = bounds_of(centers.iter().copied());
        let (low, high) = (low - radius, high + radius);
        let size = check::positive("the subject's size", (high - low).max_element())?;
        let middle = low.midpoint(high);
        let offsets = || centers.iter().map(move |center| *center - middle);
        let half_depth = (high.z - low.z) / 2.0 + DEPTH_SLACK * size;

        let (distance, zoom) = match volume.kind() {
            ProjectionKind::Perspective => {
                let distance = least_distance(volume, offsets(), radius);
                (distance.max(half_depth + 0.01 * size), 1.0)
            }
            ProjectionKind::Parallel => (half_depth + size, least_zoom(volume, offsets(), radius)),
        };
        let zoom = check::positive("the subject's size in the picture", zoom)?;
        Ok(Self {
            eye: middle - volume.point_at(volume.window().center() * zoom, distance),
            distance,
            near: distance - half_depth,
            far: distance + half_depth,
            zoom,
        })
    }

    /// Fits the view-space `points` themselves, with `margin` of the picture free at each edge. To
    /// `fill` it, they span it both ways.
    pub(crate) fn of_points(
        points: &[DVec3],
        volume: &ViewVolume,
        margin: f64,
        fill: bool,
    ) -> Result<Self, ViewingError> {
        let range =
            |measure: &dyn Fn(DVec3) -> DVec3| bounds_of(points.iter().map(|it| measure(*it)));
        let [low, high] = range(&|point| point);
        let size = check::positive("the subject's size", (high - low).max_element())?;
        let (middle, half_depth) =
            (low.z.midpoint(high.z), (high.z - low.z) / 2.0 + DEPTH_SLACK * size);
        let choose =
            |each_way: DVec2| if fill { each_way.min_element() } else { each_way.max_element() };
        let window = volume.window_at(1.0);
        let (center, half) = (window.center(), window.size().abs() * (0.5 - margin));

        let (across, distance, zoom) = match volume.kind() {
            ProjectionKind::Parallel => {
                let stretch = volume.box_from_view();
                let [low, high] = range(&|it| stretch.transform_point3(it)).map(DVec3::truncate);
                let zoom = choose((high - low) / (2.0 * half));
                let across = volume.point_at(low.midpoint(high) - center * zoom, 0.0).truncate();
                (across, half_depth + size, zoom)
            }
            ProjectionKind::Perspective => {
                // Each side plane is pushed up to the points. Opposite ones cross where the eye may be.
                let [first, last] = [center - half, center + half];
                let reach =
                    |slope: DVec2| range(&|it| it + slope.extend(0.0) * it.z).map(DVec3::truncate);
                let (from, to) = (reach(first)[0], reach(last)[1]);
                let z = choose((to - from) / (2.0 * half)).max(middle + half_depth + 0.01 * size);
                let mut across = from.midpoint(to) - center * z;
                // That leaves equal room in space; the nearer end of the subject then seems to have more.
                for _ in 0..6 {
                    let slopes = range(&|it| (it - across.extend(0.0)) / (z - it.z));
                    let off_center = slopes[0].midpoint(slopes[1]).truncate() - center;
                    across += off_center * (z - high.z);
                }
                (across, z - middle, 1.0)
            }
        };
        Ok(Self {
            eye: across.extend(middle + distance),
            distance,
            near: distance - half_depth,
            far: distance + half_depth,
            zoom: check::positive("the subject's size in the picture", zoom)?,
        })
    }
}

impl ViewVolume {
    /// A near and a far that hold this volume's, and a subject between these two however it turns.
    /// A frustum can come ten times nearer, or go twenty times as far.
    pub(crate) fn with_room_around(&self, [near, far]: [f64; 2]) -> [f64; 2] {
        let [near, far] = match self.kind() {
            ProjectionKind::Perspective => [near / 10.0, far * 20.0],
            ProjectionKind::Parallel => [0.0, far * 4.0],
        };
        [near.min(self.near()), far.max(self.far())]
    }
}

/// How far along the window's central projector the balls are inside all four sides.
fn least_distance(volume: &ViewVolume, offsets: impl Iterator<Item = DVec3>, radius: f64) -> f64 {
    let central = volume.point_at(volume.window().center(), 1.0);
    let corners = volume.corners_at(1.0);
    let inward_normals = [0, 1, 2, 3].map(|side| {
        let normal = corners[side].cross(corners[(side + 1) % 4]).normalize();
        normal * normal.dot(central).signum()
    });
    offsets
        .flat_map(|offset| {
            inward_normals.map(|normal| (radius - normal.dot(offset)) / normal.dot(central))
        })
        .fold(0.0, f64::max)
}

fn least_zoom(volume: &ViewVolume, offsets: impl Iterator<Item = DVec3>, radius: f64) -> f64 {
    let stretch = volume.box_from_view();
    let reach = radius * DVec2::new(stretch.row(0).length(), stretch.row(1).length());
    let half_size = volume.window().size().abs() / 2.0;
    offsets
        .map(|offset| {
            ((stretch.transform_vector3(offset).truncate().abs() + reach) / half_size).max_element()
        })
        .fold(0.0, f64::max)
}
