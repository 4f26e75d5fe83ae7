//! Bytes to text, within the limits of size.

use super::{CalibrationErrorKind::*, colmap, error::Fault};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

/// Enough of a file to tell its format by.
pub(super) const HEAD: u64 = 16 << 10;

/// How many bytes a file that starts so may have. 10,000 photographs take COLMAP about 1.1 GB.
pub(super) fn limit_for(head: &[u8]) -> u64 {
    if colmap::kind_of(&decode(head.into())).is_some() { 2 << 30 } else { 64 << 20 }
}

pub(super) fn check_size(bytes: u64, limit: u64) -> Result<(), Fault> {
    let message =
        || format!("it has over {} MiB; split it, or leave out what is not a camera", limit >> 20);
    if bytes > limit { Err(TooLarge.at("", message())) } else { Ok(()) }
}

pub(super) fn unreadable(error: impl core::fmt::Display) -> Fault {
    Unreadable.at("", format!("{error}; check the path"))
}

pub(super) fn read(path: &Path) -> Result<String, Fault> {
    let (file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
    (&file).take(HEAD).read_to_end(&mut bytes).map_err(unreadable)?;
    let (limit, size) = (limit_for(&bytes), file.metadata().map_err(unreadable)?.len());
    check_size(size, limit)?;
    bytes.reserve_exact((size as usize + 1).saturating_sub(bytes.len()));
    // A pipe has no size to go by.
    file.take(limit).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len() as u64, limit)?;
    Ok(decode(bytes))
}

/// Numbers and keys are the same in every single-byte code page, so a wrong one can only misspell a name.
pub(super) fn decode(bytes: Vec<u8>) -> String {
    let stated = Encoding::for_bom(&bytes).map(|it| it.0).or(match bytes[..] {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    });
    let text = match stated {
        Some(encoding) if encoding != UTF_8 => encoding.decode(&bytes).0.into_owned(),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|it| WINDOWS_1252.decode(it.as_bytes()).0.into_owned()),
    };
    let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
    // DOS marks the end of a file.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if trimmed.len() == text.len() { text } else { trimmed.into() }
}

/// The entry of `folder` with this name, in any case.
pub(super) fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = Some(folder.join(name)).filter(|path| path.exists());
    exact.or_else(|| {
        let mut entries = std::fs::read_dir(folder.join(".")).ok()?.flatten();
        entries
            .find(|it| it.file_name().eq_ignore_ascii_case(name))
            .map(|it| folder.join(it.file_name()))
    })
}
