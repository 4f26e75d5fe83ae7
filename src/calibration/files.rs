//! Finding files, and decoding them as text within the limits on size.

use super::{
    colmap::ModelFile,
    error::{CalibrationErrorKind::*, ReadError},
};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

/// How many bytes are read to detect a file's format.
pub(super) const HEAD_SIZE: u64 = 16 << 10;

/// Returns the size limit in bytes for a file that starts with `head`. A COLMAP model of 10,000
/// photographs takes about 1.1 GB.
pub(super) fn size_limit(head: &[u8]) -> u64 {
    if ModelFile::detect(&decode(head.into())).is_some() { 2 << 30 } else { 64 << 20 }
}

pub(super) fn check_size(bytes: u64, limit: u64) -> Result<(), ReadError> {
    if bytes > limit {
        return Err(TooLarge.in_whole_file(format!(
            "the file is larger than {} MiB; split it, or remove everything but the cameras",
            limit >> 20
        )));
    }
    Ok(())
}

pub(super) fn unreadable(error: impl core::fmt::Display) -> ReadError {
    Unreadable.in_whole_file(format!("{error}; check the path"))
}

pub(super) fn read(path: &Path) -> Result<String, ReadError> {
    let (file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
    (&file).take(HEAD_SIZE).read_to_end(&mut bytes).map_err(unreadable)?;
    let (limit, size) = (size_limit(&bytes), file.metadata().map_err(unreadable)?.len());
    check_size(size, limit)?;
    bytes.reserve_exact((size as usize + 1).saturating_sub(bytes.len()));
    // A pipe reports no size, so the limit is enforced while reading too.
    file.take(limit).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len() as u64, limit)?;
    Ok(decode(bytes))
}

/// Decodes UTF-8 or UTF-16, and falls back to Windows-1252. Numbers and keys are the same in every
/// single-byte code page, so guessing the wrong one can only misspell a name.
pub(super) fn decode(bytes: Vec<u8>) -> String {
    let detected = match (Encoding::for_bom(&bytes), &bytes[..]) {
        (Some((encoding, _)), _) => encoding,
        (None, [1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, ..]) => UTF_16BE,
        (None, _) => UTF_8,
    };
    let text = if detected == UTF_8 {
        String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned())
    } else {
        detected.decode(&bytes).0.into_owned()
    };
    let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
    // DOS marks the end of a file with Ctrl-Z.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if trimmed.len() == text.len() { text } else { trimmed.into() }
}

/// Returns the entry of `folder` that has this name, ignoring case.
pub(super) fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let exact = Some(folder.join(name)).filter(|path| path.exists());
    exact.or_else(|| {
        let entries = std::fs::read_dir(folder.join(".")).ok()?.flatten();
        let mut names = entries.map(|entry| entry.file_name());
        Some(folder.join(names.find(|candidate| candidate.eq_ignore_ascii_case(name))?))
    })
}

/// Returns the `cameras.txt` of the COLMAP model in `folder`, or in one of the usual subfolders.
pub(super) fn find_colmap_model(folder: &Path) -> Result<PathBuf, ReadError> {
    let folders = ["", "0", "sparse", "sparse/0"].map(|subfolder| folder.join(subfolder));
    let search = |name| folders.iter().find_map(|folder| find(folder, name));
    let name = ModelFile::Cameras.name();
    search(name).ok_or_else(|| {
        let message = match search("cameras.bin") {
            Some(_) => "the model is binary; run colmap model_converter --output_type TXT",
            None => {
                "the folder does not contain this file; give a COLMAP model's folder, or a file"
            }
        };
        Missing.at(name, message)
    })
}
