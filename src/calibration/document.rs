//! YAML, XML and JSON as one kind of tree, within the limits of nesting.

use super::{CalibrationErrorKind::*, error::Fault};
use bevy::platform::collections::HashMap;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use std::rc::Rc;
use yaml_rust2::parser::{Event, Parser};

const MOST_LEVELS: usize = 32;

/// In one XML tag, or of namespaces in all. The parser compares each with each.
const MOST_ATTRIBUTES: usize = 64;

/// A clone shares its parts.
#[derive(Clone, Debug)]
pub(super) enum Node {
    Number(f64),
    Text(Rc<str>),
    List(Rc<[Node]>),
    /// A key may stand twice.
    Map(Rc<[(Rc<str>, Node)]>),
}

impl Node {
    /// A list's items, or else itself.
    pub(super) fn spread(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { core::slice::from_ref(self) }
    }

    pub(super) fn entries(&self) -> &[(Rc<str>, Self)] {
        if let Self::Map(entries) = self { entries } else { &[] }
    }
}

fn too_deep() -> Fault {
    TooLarge
        .at("", format!("it is nested over {MOST_LEVELS} deep; keep only the calibration in it"))
}

fn malformed(format: &str, error: impl core::fmt::Display) -> Fault {
    Malformed
        .at("", format!("it is not well-formed {format}: {error}; mend that, or export it again"))
}

pub(super) fn parse(text: &str) -> Result<Node, Fault> {
    // Copying from a web page brings these in.
    let text = &text.replace('\u{a0}', " ");
    let is_remark =
        |line: &&str| line.is_empty() || line.starts_with('#') || line.starts_with("//");
    match text
        .lines()
        .map(str::trim_start)
        .find(|line| !is_remark(line))
        .and_then(|it| it.chars().next())
    {
        Some('<') => xml(text.trim_start()),
        // JSON is YAML too, and so is much that looks like it.
        Some('{' | '[' | '/') => json(text)
            .or_else(|fault| yaml(text).ok().filter(|_| !text.contains("\":")).ok_or(fault)),
        _ => yaml(text),
    }
}

fn yaml(text: &str) -> Result<Node, Fault> {
    struct Open {
        items: Vec<Node>,
        anchor: usize,
        /// The weight so far when it was opened.
        before: usize,
        /// The levels in its deepest item.
        below: usize,
    }
    // OpenCV writes a directive that is not YAML's, and often no `---` after it.
    let text = text.replacen("%YAML", "#YAML", 1);
    let (mut parser, mut anchors) =
        (Parser::new_from_str(&text), HashMap::<usize, (Node, usize, usize)>::new());
    let (mut open, mut documents, mut weight) = (Vec::<Open>::new(), Vec::new(), 0);
    loop {
        let (event, place) = parser.next_token().map_err(|error| malformed("YAML", error))?;
        let (node, anchor, before, levels) = match event {
            Event::StreamEnd => break,
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(Open { items: Vec::new(), anchor, before: weight, below: 0 });
                weight += 1;
                if open.len() > MOST_LEVELS {
                    return Err(too_deep());
                }
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { items, anchor, before, below }) = open.pop() else { continue };
                (
                    if event == Event::SequenceEnd {
                        Node::List(items.into())
                    } else {
                        yaml_map(&items)
                    },
                    anchor,
                    before,
                    below + 1,
                )
            }
            Event::Scalar(value, _, anchor, _) => {
                let before = weight;
                weight += 1 + value.len();
                (Node::Text(value.into()), anchor, before, 0)
            }
            Event::Alias(anchor) => {
                let line = format!("line {}", place.line());
                let (node, own, levels) = anchors.get(&anchor).ok_or_else(|| {
                    Malformed.at(&line, "an alias stands inside its own anchor; write it out")
                })?;
                weight += own;
                if weight > 2 * text.len() + (64 << 10) {
                    return Err(TooLarge.at(
                        line,
                        "its aliases multiply to over twice its size; write the values out",
                    ));
                }
                (node.clone(), 0, weight, *levels)
            }
            _ => continue,
        };
        if open.len() + levels > MOST_LEVELS {
            return Err(too_deep());
        }
        if anchor > 0 {
            anchors.insert(anchor, (node.clone(), weight - before, levels));
        }
        open.last_mut().into_iter().for_each(|parent| parent.below = parent.below.max(levels));
        open.last_mut().map_or(&mut documents, |parent| &mut parent.items).push(node);
    }
    documents.retain(|document| !matches!(document, Node::Text(text) if text.is_empty()));
    match &documents[..] {
        [] => Err(Missing.at("", "it is empty; export it again")),
        [only] => Ok(only.clone()),
        _ => Err(Ambiguous.at("---", "it holds several documents; keep one")),
    }
}

/// From keys and values in turn. `<<` brings in the keys of another map that this one lacks.
fn yaml_map(items: &[Node]) -> Node {
    let (mut entries, mut merged) = (Vec::new(), Vec::new());
    for [key, value] in items.as_chunks().0 {
        match (key, value) {
            (Node::Text(key), _) if &**key == "<<" => {
                merged.extend(value.spread().iter().flat_map(Node::entries).cloned())
            }
            (Node::Text(key), _) => entries.push((key.clone(), value.clone())),
            _ => {}
        }
    }
    if !merged.is_empty() {
        let mut taken: std::collections::HashSet<_> =
            entries.iter().map(|it| it.0.clone()).collect();
        entries.extend(merged.into_iter().filter(|it| taken.insert(it.0.clone())));
    }
    Node::Map(entries.into())
}

fn xml(text: &str) -> Result<Node, Fault> {
    fn node_of(element: roxmltree::Node) -> Node {
        let children = || element.children().filter(|it| it.is_element());
        match children().next() {
            Some(first) if first.has_tag_name("_") => Node::List(children().map(node_of).collect()),
            Some(_) => {
                Node::Map(children().map(|it| (it.tag_name().name().into(), node_of(it))).collect())
            }
            None => {
                let text: String = element
                    .children()
                    .filter(|it| it.is_text())
                    .filter_map(|it| it.text())
                    .collect();
                match text.trim().strip_prefix('"') {
                    Some(quoted) => Node::Text(quoted.trim_end_matches('"').into()),
                    None if text.split_whitespace().nth(1).is_none() => {
                        Node::Text(text.trim().into())
                    }
                    None => Node::List(
                        text.split_whitespace().map(|it| Node::Text(it.into())).collect(),
                    ),
                }
            }
        }
    }
    // The parser recurses, so the depth is measured first.
    let (mut rest, mut depth, mut namespaces) = (text, 0_usize, 0);
    while let Some(start) = rest.find('<') {
        rest = &rest[start..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|it| rest.starts_with(it.0));
        let mut quote = None;
        let mut ends_tag = |c| {
            quote = if quote == Some(c) {
                None
            } else {
                quote.or(Some(c).filter(|it| matches!(it, '"' | '\'')))
            };
            c == '>' && quote.is_none()
        };
        let end = match skipped {
            Some((start, end)) => rest[start.len()..].find(end).map(|it| it + start.len()),
            None => rest.find(&mut ends_tag),
        };
        let Some(end) = end else { break };
        if skipped.is_none() {
            namespaces += rest[..end].matches("xmlns").count();
            if namespaces.max(rest[..end].matches('=').count()) > MOST_ATTRIBUTES {
                return Err(TooLarge.at("", format!("it has over {MOST_ATTRIBUTES} attributes in a tag, or as many namespaces; keep only the calibration in it")));
            }
        }
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if skipped.is_none() && !rest[..end].ends_with('/') {
            depth += 1;
        }
        if depth > MOST_LEVELS {
            return Err(too_deep());
        }
        rest = &rest[end..];
    }
    Ok(node_of(
        roxmltree::Document::parse(text).map_err(|error| malformed("XML", error))?.root_element(),
    ))
}

/// OpenCV and people write comments into JSON. They become spaces, so that errors keep their place.
fn json(text: &str) -> Result<Node, Fault> {
    let (mut bytes, mut at, mut depth) = (text.as_bytes().to_vec(), 0, 0_usize);
    let mut is_in_text = false;
    while let Some(&byte) = bytes.get(at) {
        let end = match (byte, bytes.get(at + 1)) {
            _ if is_in_text => None,
            (b'#', _) | (b'/', Some(b'/')) => Some(("\n", 0)),
            (b'/', Some(b'*')) => Some(("*/", 2)),
            _ => None,
        };
        if let Some((end, length)) = end {
            let end = text[at..].find(end).map_or(text.len(), |it| at + it + length);
            bytes[at..end].iter_mut().filter(|it| **it != b'\n').for_each(|it| *it = b' ');
            at = end;
            continue;
        }
        match byte {
            b'"' => is_in_text = !is_in_text,
            b'\\' if is_in_text => at += 1,
            b'[' | b'{' if !is_in_text => depth += 1,
            b']' | b'}' if !is_in_text => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MOST_LEVELS {
            return Err(too_deep());
        }
        at += 1;
    }
    serde_json::from_slice(&bytes).map_err(|error| malformed("JSON", error))
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyNode)
    }
}

struct AnyNode;

impl<'de> Visitor<'de> for AnyNode {
    type Value = Node;

    fn expecting(&self, formatter: &mut core::fmt::Formatter) -> core::fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Text("null".into()))
    }

    fn visit_bool<E>(self, value: bool) -> Result<Node, E> {
        Ok(Node::Text(value.to_string().into()))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Node, E> {
        Ok(Node::Number(value as f64))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Node, E> {
        Ok(Node::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Node, E> {
        Ok(Node::Number(value))
    }

    fn visit_str<E>(self, value: &str) -> Result<Node, E> {
        Ok(Node::Text(value.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Node, A::Error> {
        core::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Node, A::Error> {
        let entries = core::iter::from_fn(|| entries.next_entry::<String, Node>().transpose());
        entries
            .map(|it| it.map(|(key, value)| (key.into(), value)))
            .collect::<Result<_, _>>()
            .map(Node::Map)
    }
}
