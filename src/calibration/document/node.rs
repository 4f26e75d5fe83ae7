//! The tree that every syntax is parsed into, and the errors that the parsers share.

use crate::calibration::error::{CalibrationErrorKind::*, ReadError};
use std::rc::Rc;

const MAX_DEPTH: usize = 32;

/// A value in a document. Clones share their contents, which keeps YAML's aliases cheap.
#[derive(Clone, Debug)]
pub(in crate::calibration) enum Node {
    Number(f64),
    Text(Rc<str>),
    List(Rc<[Node]>),
    /// Duplicate keys are kept, so that they can be reported.
    Map(Rc<[(Rc<str>, Node)]>),
}

impl Node {
    /// Returns the items of a list. Any other node counts as a list of one.
    pub(in crate::calibration) fn as_slice(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { core::slice::from_ref(self) }
    }

    /// Returns the entries of a map. Any other node has none.
    pub(in crate::calibration) fn entries(&self) -> &[(Rc<str>, Self)] {
        if let Self::Map(entries) = self { entries } else { &[] }
    }
}

pub(super) fn check_depth(depth: usize) -> Result<(), ReadError> {
    if depth > MAX_DEPTH {
        return Err(TooLarge.in_whole_file(format!(
            "the file is nested more than {MAX_DEPTH} deep; remove everything but the calibration"
        )));
    }
    Ok(())
}

pub(super) fn syntax_error(syntax: &str, error: impl core::fmt::Display) -> ReadError {
    Malformed.in_whole_file(format!(
        "the file is not valid {syntax}: {error}; fix that, or export the file again"
    ))
}
