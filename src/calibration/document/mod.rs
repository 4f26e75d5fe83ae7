//! Parses YAML, XML and JSON into one kind of tree, with a limit on nesting.

mod json;
mod node;
mod xml;
mod yaml;

pub(super) use node::Node;

use super::error::ReadError;

/// Detects the syntax of `text` from its first character outside a comment, and parses it.
pub(super) fn parse(text: &str) -> Result<Node, ReadError> {
    // Text that was copied from a web page may contain no-break spaces.
    let text = &text.replace('\u{a0}', " ");
    let is_skipped =
        |line: &&str| line.is_empty() || line.starts_with('#') || line.starts_with("//");
    let first_line = text.lines().map(str::trim_start).find(|line| !is_skipped(line));
    match first_line.and_then(|line| line.chars().next()) {
        Some('<') => xml::parse(text.trim_start()),
        // YAML's flow style starts as JSON does. Text with quoted keys was meant to be JSON.
        Some('{' | '[' | '/') => json::parse(text).or_else(|json_error| {
            yaml::parse(text).ok().filter(|_| !text.contains("\":")).ok_or(json_error)
        }),
        _ => yaml::parse(text),
    }
}
