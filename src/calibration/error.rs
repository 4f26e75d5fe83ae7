//! The errors of reading a calibration file.

use core::fmt::Display;
use std::path::{Path, PathBuf};
use thiserror::Error;

/// The reason why a calibration cannot be read. Its message names the file and the key, and says
/// how to fix the problem.
#[derive(Clone, Debug, PartialEq, Error)]
#[error("{}: {}{message}", file.display(), if key.is_empty() { String::new() } else { format!("{key}: ") })]
#[non_exhaustive]
pub struct CalibrationError {
    /// The file that has the problem.
    pub file: PathBuf,
    /// The location in the file, such as `cam1.intrinsics` or `line 7`. It is empty if the error
    /// concerns the whole file.
    pub key: String,
    /// The kind of problem.
    pub kind: CalibrationErrorKind,
    message: String,
}

/// The kinds of [`CalibrationError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CalibrationErrorKind {
    /// The file cannot be opened or read.
    Unreadable,
    /// The file exceeds a limit on size or nesting.
    TooLarge,
    /// The file has a syntax error, or a value that is not valid for its key.
    Malformed,
    /// A required value is missing.
    Missing,
    /// A value is given twice.
    Ambiguous,
    /// The camera model or the distortion model is not supported.
    UnknownModel,
}

/// A [`CalibrationError`] that has not been given its file's path yet.
#[derive(Debug)]
pub(super) struct ReadError {
    kind: CalibrationErrorKind,
    key: String,
    message: String,
}

impl CalibrationErrorKind {
    pub(super) fn at(self, key: impl Into<String>, message: impl Display) -> ReadError {
        ReadError { kind: self, key: key.into(), message: message.to_string() }
    }

    pub(super) fn in_whole_file(self, message: impl Display) -> ReadError {
        self.at("", message)
    }
}

impl ReadError {
    pub(super) fn with_path(self, file: &Path) -> CalibrationError {
        let Self { kind, key, message } = self;
        CalibrationError { file: file.into(), key, kind, message }
    }
}

/// Quotes a value from a file, and shortens it to fit in a message.
pub(super) fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}
