//! Placing a camera so that a subject fills its image.

use crate::math::{ProjectionKind, ViewVolume, ViewingError, bounds_of, box_corners, check};
use bevy::math::{DMat4, DVec2, DVec3, Vec3};

/// The margin in front of and behind the subject, as a fraction of its size, so that rounding
/// cannot clip a face that lies in the near or far plane.
const DEPTH_SLACK: f64 = 1e-3;

/// A bounding volume to fill the image with, in the same space as the camera's eye and target.
#[doc(alias("bounding volume", "Bounds"))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Subject {
    /// A bounding sphere.
    Sphere {
        /// The centre of the sphere.
        center: Vec3,
        /// The radius of the sphere.
        radius: f32,
    },
    /// An axis-aligned bounding box.
    Box {
        /// The corner with the smallest coordinates.
        min: Vec3,
        /// The corner with the largest coordinates.
        max: Vec3,
    },
}

/// How to change a camera so that a subject fills its image.
pub(crate) struct Framing {
    /// The new eye, in the old view space.
    eye: DVec3,
    /// The distance from the new eye to the subject's centre, along the view direction.
    distance: f64,
    pub(crate) near: f64,
    pub(crate) far: f64,
    /// The factor by which to scale a parallel projection's window. It is 1 for a frustum.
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
                Self::of_spheres(&[center], check::positive("radius", radius.into())?, volume)
            }
            Subject::Box { min, max } => {
                let min = check::point("min", min.as_dvec3())?;
                let max = check::point("max", max.as_dvec3())?;
                Self::of_spheres(&box_corners(min, max).map(to_view), 0.0, volume)
            }
        }
    }

    /// Returns the new eye, and the point on its optical axis at the subject's distance.
    pub(crate) fn eye_and_target(&self, parent_from_view: DMat4) -> [Vec3; 2] {
        [self.eye, self.eye - DVec3::Z * self.distance]
            .map(|point| parent_from_view.transform_point3(point).as_vec3())
    }

    /// Frames spheres of one `radius` around view-space `centers`, without rotating the camera.
    fn of_spheres(
        centers: &[DVec3],
        radius: f64,
        volume: &ViewVolume,
    ) -> Result<Self, ViewingError> {
        let [low, high] = bounds_of(centers.iter().copied());
        let (low, high) = (low - radius, high + radius);
        let size = check::positive("the subject's size", (high - low).max_element())?;
        let middle = low.midpoint(high);
        let offsets = || centers.iter().map(move |center| *center - middle);
        let half_depth = (high.z - low.z) / 2.0 + DEPTH_SLACK * size;

        let (distance, zoom) = match volume.kind() {
            ProjectionKind::Perspective => {
                let distance = min_distance(volume, offsets(), radius);
                (distance.max(half_depth + 0.01 * size), 1.0)
            }
            ProjectionKind::Parallel => (half_depth + size, min_zoom(volume, offsets(), radius)),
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

    /// Frames view-space `points`, and leaves the fraction `margin` of the image free at each edge.
    /// With `fill`, the points span the image along both axes, and may overflow it along one.
    pub(crate) fn of_points(
        points: &[DVec3],
        volume: &ViewVolume,
        margin: f64,
        fill: bool,
    ) -> Result<Self, ViewingError> {
        let bounds_after = |measure: &dyn Fn(DVec3) -> DVec3| {
            bounds_of(points.iter().map(|point| measure(*point)))
        };
        let [low, high] = bounds_after(&|point| point);
        let size = check::positive("the subject's size", (high - low).max_element())?;
        let (middle, half_depth) =
            (low.z.midpoint(high.z), (high.z - low.z) / 2.0 + DEPTH_SLACK * size);
        let limiting_axis =
            |per_axis: DVec2| if fill { per_axis.min_element() } else { per_axis.max_element() };
        let window = volume.window_at(1.0);
        let (center, half) = (window.center(), window.size().abs() * (0.5 - margin));

        let (eye_xy, distance, zoom) = match volume.kind() {
            ProjectionKind::Parallel => {
                let stretch = volume.box_from_view();
                let [low, high] =
                    bounds_after(&|point| stretch.transform_point3(point)).map(DVec3::truncate);
                let zoom = limiting_axis((high - low) / (2.0 * half));
                let eye_xy = volume.point_at(low.midpoint(high) - center * zoom, 0.0).truncate();
                (eye_xy, half_depth + size, zoom)
            }
            ProjectionKind::Perspective => {
                // Move each side plane until it touches the points. The eye goes where opposite
                // planes intersect.
                let [first, last] = [center - half, center + half];
                let reach = |slope: DVec2| {
                    bounds_after(&|point| point + slope.extend(0.0) * point.z).map(DVec3::truncate)
                };
                let (from, to) = (reach(first)[0], reach(last)[1]);
                let z = limiting_axis((to - from) / (2.0 * half))
                    .max(middle + half_depth + 0.01 * size);
                let mut eye_xy = from.midpoint(to) - center * z;
                // The margins are now equal in space, but not in the image. Iterate to centre it.
                for _ in 0..6 {
                    let slopes =
                        bounds_after(&|point| (point - eye_xy.extend(0.0)) / (z - point.z));
                    let off_center = slopes[0].midpoint(slopes[1]).truncate() - center;
                    eye_xy += off_center * (z - high.z);
                }
                (eye_xy, z - middle, 1.0)
            }
        };
        Ok(Self {
            eye: eye_xy.extend(middle + distance),
            distance,
            near: distance - half_depth,
            far: distance + half_depth,
            zoom: check::positive("the subject's size in the picture", zoom)?,
        })
    }
}

impl ViewVolume {
    /// Returns a depth range that contains this volume's, and also a subject between `near` and
    /// `far` however it rotates. A perspective camera can then come ten times closer to the
    /// subject, or move twenty times as far away.
    pub(crate) fn padded_depth_range(&self, [near, far]: [f64; 2]) -> [f64; 2] {
        let [near, far] = match self.kind() {
            ProjectionKind::Perspective => [near / 10.0, far * 20.0],
            ProjectionKind::Parallel => [0.0, far * 4.0],
        };
        [near.min(self.near()), far.max(self.far())]
    }
}

/// Returns the smallest distance along the ray through the window's centre at which the spheres are
/// inside all four side planes.
fn min_distance(volume: &ViewVolume, offsets: impl Iterator<Item = DVec3>, radius: f64) -> f64 {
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

fn min_zoom(volume: &ViewVolume, offsets: impl Iterator<Item = DVec3>, radius: f64) -> f64 {
    let stretch = volume.box_from_view();
    let reach = radius * DVec2::new(stretch.row(0).length(), stretch.row(1).length());
    let half_size = volume.window().size().abs() / 2.0;
    offsets
        .map(|offset| {
            ((stretch.transform_vector3(offset).truncate().abs() + reach) / half_size).max_element()
        })
        .fold(0.0, f64::max)
}
