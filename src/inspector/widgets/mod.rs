//! Small pieces that the views share.

pub(super) mod controls;
pub(super) mod fields;
mod matrix;
mod menu;
mod plot;
pub(super) mod theme;

pub(super) use matrix::{
    NumberSize, coordinate_headings, explained_matrix, matrix, named_matrix, number_row,
};
pub(super) use menu::entity_menu;
pub(super) use plot::{Curve, DistanceAxis, Scale, plot};
