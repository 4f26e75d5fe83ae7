//! Merges nearby points with a spatial hash.

use bevy::{
    math::{DVec3, I64Vec3},
    platform::collections::HashMap,
};

/// Gives one index to points that are within `tolerance` of each other. Points that are three times
/// as far apart along some axis always keep their own.
pub(super) struct Welder {
    tolerance: DVec3,
    cells: HashMap<I64Vec3, u32>,
}

impl Welder {
    /// A tolerance of 0 along an axis saves searching along it.
    pub(super) fn new(tolerance: DVec3) -> Self {
        Self { tolerance, cells: HashMap::new() }
    }

    /// Returns the index of an earlier point at this position, or else `index`.
    pub(super) fn weld(&mut self, point: DVec3, index: u32) -> u32 {
        let cell_of =
            |point: DVec3| (point / (2.0 * self.tolerance.max_element())).floor().as_i64vec3();
        // A match may lie just across the border of a cell.
        let (from, to) = (cell_of(point - self.tolerance), cell_of(point + self.tolerance));
        let nearby = (from.x..=to.x).flat_map(|x| {
            (from.y..=to.y).flat_map(move |y| (from.z..=to.z).map(move |z| I64Vec3::new(x, y, z)))
        });
        let earlier = nearby.filter_map(|cell| self.cells.get(&cell).copied()).min();
        earlier.unwrap_or_else(|| *self.cells.entry(cell_of(point)).or_insert(index))
    }
}
