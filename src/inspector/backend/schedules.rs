//! The panel runs in schedules of its own, between Bevy's. No order among a game's systems can
//! conflict with it there.

use bevy::{
    app::MainScheduleOrder,
    ecs::schedule::{ScheduleLabel, SingleThreadedExecutor},
    prelude::*,
};

#[derive(ScheduleLabel, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum PanelSchedule {
    /// Runs before `First`, where nothing has read the frame's input yet.
    RouteInput,
    /// Runs before `PostUpdate`, so that an edit is rendered in the same frame.
    Draw,
    /// Runs after `PostUpdate`, where the cameras are final.
    Finish,
}

pub(super) fn plugin(app: &mut App) {
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_before(First, PanelSchedule::RouteInput);
    order.insert_before(PostUpdate, PanelSchedule::Draw);
    order.insert_after(PostUpdate, PanelSchedule::Finish);
    for label in [PanelSchedule::RouteInput, PanelSchedule::Draw, PanelSchedule::Finish] {
        app.edit_schedule(label, |schedule| {
            schedule.set_executor(SingleThreadedExecutor::new());
        });
    }
}
