//! XML as OpenCV's `FileStorage` writes it.

use super::node::{Node, check_depth, syntax_error};
use crate::calibration::error::{CalibrationErrorKind::*, ReadError};

/// The limit on the attributes of one tag, and on the namespaces of the whole file. The parser's
/// time grows with the square of each.
const MAX_ATTRIBUTES: usize = 64;

/// The delimiters of the markup that is not a tag: comments, CDATA and processing instructions.
const NOT_TAGS: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];

pub(super) fn parse(text: &str) -> Result<Node, ReadError> {
    check_limits(text)?;
    let document = roxmltree::Document::parse(text).map_err(|error| syntax_error("XML", error))?;
    Ok(convert(document.root_element()))
}

/// OpenCV writes a list as elements named `_`, or as words that are separated by white space.
fn convert(element: roxmltree::Node) -> Node {
    let children = || element.children().filter(|child| child.is_element());
    if let Some(first) = children().next() {
        return if first.has_tag_name("_") {
            Node::List(children().map(convert).collect())
        } else {
            Node::Map(
                children().map(|child| (child.tag_name().name().into(), convert(child))).collect(),
            )
        };
    }
    let text_nodes = element.children().filter(|child| child.is_text());
    let text: String = text_nodes.filter_map(|child| child.text()).collect();
    match text.trim().strip_prefix('"') {
        Some(quoted) => Node::Text(quoted.trim_end_matches('"').into()),
        None if text.split_whitespace().nth(1).is_none() => Node::Text(text.trim().into()),
        None => Node::List(text.split_whitespace().map(|word| Node::Text(word.into())).collect()),
    }
}

/// Measures nesting and attributes before parsing, because the parser is recursive. Syntax errors
/// are left for the parser to report.
fn check_limits(text: &str) -> Result<(), ReadError> {
    let (mut rest, mut depth, mut namespaces) = (text, 0_usize, 0);
    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        if let Some((opening, closing)) =
            NOT_TAGS.iter().find(|(opening, _)| rest.starts_with(opening))
        {
            let Some((_, after)) = rest[opening.len()..].split_once(closing) else { break };
            rest = after;
            continue;
        }
        let Some(end) = end_of_tag(rest) else { break };
        let tag = &rest[..end];
        namespaces += tag.matches("xmlns").count();
        if namespaces.max(tag.matches('=').count()) > MAX_ATTRIBUTES {
            return Err(TooLarge.in_whole_file(format!(
                "the file has more than {MAX_ATTRIBUTES} attributes in one tag, or that many \
                 namespaces; remove everything but the calibration"
            )));
        }
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.ends_with('/') {
            depth += 1;
        }
        check_depth(depth)?;
        rest = &rest[end..];
    }
    Ok(())
}

/// Returns the index of the first `>` that is not inside a quoted attribute value.
fn end_of_tag(text: &str) -> Option<usize> {
    let mut open_quote = None;
    text.find(|character| {
        match (open_quote, character) {
            (None, '"' | '\'') => open_quote = Some(character),
            (Some(quote), _) if quote == character => open_quote = None,
            _ => {}
        }
        character == '>' && open_quote.is_none()
    })
}
