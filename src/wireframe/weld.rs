use bevy::{
    math::{DVec3, I64Vec3},
    platform::collections::HashMap,
};

/// Gives points that are within `reach` of each other one name. Those three times as far apart
/// along some axis keep their own.
pub(super) struct Welder {
    reach: DVec3,
    cells: HashMap<I64Vec3, u32>,
}

impl Welder {
    /// An axis of no reach is left out.
    pub(super) fn new(reach: DVec3) -> Self {
        Self { reach, cells: HashMap::new() }
    }

    /// The name of an earlier point at this place, or else `name`.
    pub(super) fn weld(&mut self, point: DVec3, name: u32) -> u32 {
        let cell_of =
            |point: DVec3| (point / (2.0 * self.reach.max_element())).floor().as_i64vec3();
        // A twin may have fallen just across a cell's wall.
        let (from, to) = (cell_of(point - self.reach), cell_of(point + self.reach));
        let nearby = (from.x..=to.x).flat_map(|x| {
            (from.y..=to.y).flat_map(move |y| (from.z..=to.z).map(move |z| I64Vec3::new(x, y, z)))
        });
        let twin = nearby.filter_map(|cell| self.cells.get(&cell).copied()).min();
        twin.unwrap_or_else(|| *self.cells.entry(cell_of(point)).or_insert(name))
    }
}
