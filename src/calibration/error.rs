use std::path::{Path, PathBuf};
use thiserror::Error;

/// Why a calibration cannot be read. Its message names the file, the key and the remedy.
#[derive(Clone, Debug, PartialEq, Error)]
#[error("{}: {}{message}", file.display(), if key.is_empty() { String::new() } else { format!("{key}: ") })]
#[non_exhaustive]
pub struct CalibrationError {
    /// The file at fault.
    pub file: PathBuf,
    /// Where in it, such as `cam1.intrinsics` or `line 7`. Empty for the whole file.
    pub key: String,
    /// What sort of fault it is.
    pub kind: CalibrationErrorKind,
    message: String,
}

/// The sorts of [`CalibrationError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CalibrationErrorKind {
    /// The file cannot be opened or read.
    Unreadable,
    /// It is past a limit of size or nesting.
    TooLarge,
    /// It is not well-formed, or a value is not what its key calls for.
    Malformed,
    /// A value that is needed is not there.
    Missing,
    /// A value is given twice.
    Ambiguous,
    /// The camera or lens model is not one of OpenCV's, nor built from them.
    UnknownModel,
}

/// An error that does not know its file yet.
#[derive(Debug)]
pub(super) struct Fault(CalibrationErrorKind, String, String);

impl CalibrationErrorKind {
    pub(super) fn at(self, key: impl Into<String>, message: impl core::fmt::Display) -> Fault {
        Fault(self, key.into(), message.to_string())
    }
}

impl Fault {
    pub(super) fn of(self, file: &Path) -> CalibrationError {
        CalibrationError { file: file.into(), kind: self.0, key: self.1, message: self.2 }
    }
}

/// A value from a file, short enough for a message.
pub(super) fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}
