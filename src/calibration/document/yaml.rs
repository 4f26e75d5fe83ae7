//! YAML, including OpenCV's dialect, anchors, aliases and merge keys.

use super::node::{Node, check_depth, syntax_error};
use crate::calibration::error::{CalibrationErrorKind::*, ReadError};
use bevy::platform::collections::HashMap;
use std::collections::HashSet;
use yaml_rust2::parser::{Event, Parser};

/// A sequence or a mapping whose end has not been reached yet.
#[derive(Default)]
struct OpenCollection {
    items: Vec<Node>,
    anchor: usize,
    /// The expanded size of the document when the collection started.
    size_at_start: usize,
    /// How many levels of nesting its deepest item has.
    item_depth: usize,
}

/// A finished node, with the size and the nesting that it adds wherever an alias repeats it.
#[derive(Clone)]
struct Subtree {
    node: Node,
    size: usize,
    depth: usize,
}

pub(super) fn parse(text: &str) -> Result<Node, ReadError> {
    // OpenCV writes a directive that is not valid YAML, and often no `---` after it.
    let text = text.replacen("%YAML", "#YAML", 1);
    let mut parser = Parser::new_from_str(&text);
    let mut anchors = HashMap::<usize, Subtree>::new();
    let mut open = Vec::<OpenCollection>::new();
    let mut documents = Vec::new();
    // The size that the document would have with every alias written out.
    let mut expanded_size = 0;
    loop {
        let (event, position) = parser.next_token().map_err(|error| syntax_error("YAML", error))?;
        let (subtree, anchor) = match event {
            Event::StreamEnd => break,
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(OpenCollection {
                    anchor,
                    size_at_start: expanded_size,
                    ..Default::default()
                });
                expanded_size += 1;
                check_depth(open.len())?;
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(collection) = open.pop() else { continue };
                let node = match event {
                    Event::SequenceEnd => Node::List(collection.items.into()),
                    _ => mapping(&collection.items),
                };
                let size = expanded_size - collection.size_at_start;
                (Subtree { node, size, depth: collection.item_depth + 1 }, collection.anchor)
            }
            Event::Scalar(value, _, anchor, _) => {
                let size = 1 + value.len();
                expanded_size += size;
                (Subtree { node: Node::Text(value.into()), size, depth: 0 }, anchor)
            }
            Event::Alias(anchor) => {
                let line = format!("line {}", position.line());
                let Some(subtree) = anchors.get(&anchor) else {
                    let message =
                        "an alias refers to the anchor that contains it; write the value out";
                    return Err(Malformed.at(line, message));
                };
                expanded_size += subtree.size;
                if expanded_size > 2 * text.len() + (64 << 10) {
                    let message = "aliases more than double the file's size; write the values out";
                    return Err(TooLarge.at(line, message));
                }
                (subtree.clone(), 0)
            }
            _ => continue,
        };
        check_depth(open.len() + subtree.depth)?;
        if anchor > 0 {
            anchors.insert(anchor, subtree.clone());
        }
        if let Some(parent) = open.last_mut() {
            parent.item_depth = parent.item_depth.max(subtree.depth);
            parent.items.push(subtree.node);
        } else {
            documents.push(subtree.node);
        }
    }
    documents.retain(|document| !matches!(document, Node::Text(text) if text.is_empty()));
    match &documents[..] {
        [] => Err(Missing.in_whole_file("the file is empty; export it again")),
        [only] => Ok(only.clone()),
        _ => Err(Ambiguous.at("---", "the file contains several documents; keep one")),
    }
}

/// Builds a map from alternating keys and values. The merge key `<<` adds those entries of other
/// maps that this one does not have.
fn mapping(items: &[Node]) -> Node {
    let (mut entries, mut merged) = (Vec::new(), Vec::new());
    for [key, value] in items.as_chunks().0 {
        match key {
            Node::Text(key) if &**key == "<<" => {
                merged.extend(value.as_slice().iter().flat_map(Node::entries).cloned());
            }
            Node::Text(key) => entries.push((key.clone(), value.clone())),
            _ => {}
        }
    }
    if !merged.is_empty() {
        let mut keys: HashSet<_> = entries.iter().map(|(key, _)| key.clone()).collect();
        entries.extend(merged.into_iter().filter(|(key, _)| keys.insert(key.clone())));
    }
    Node::Map(entries.into())
}
