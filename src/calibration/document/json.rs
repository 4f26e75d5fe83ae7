//! JSON, with the comments that OpenCV and people write into it.

use super::node::{Node, check_depth, syntax_error};
use crate::calibration::error::ReadError;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

/// Comments are replaced by spaces, so that an error still has the right line and column.
pub(super) fn parse(text: &str) -> Result<Node, ReadError> {
    let (mut bytes, mut index, mut depth) = (text.as_bytes().to_vec(), 0, 0_usize);
    let mut is_in_string = false;
    while let Some(&byte) = bytes.get(index) {
        let comment_terminator = match (byte, bytes.get(index + 1)) {
            _ if is_in_string => None,
            (b'#', _) | (b'/', Some(b'/')) => Some("\n"),
            (b'/', Some(b'*')) => Some("*/"),
            _ => None,
        };
        if let Some(terminator) = comment_terminator {
            let length = text[index..].find(terminator);
            let end = length.map_or(text.len(), |length| index + length + terminator.len());
            for byte in bytes[index..end].iter_mut().filter(|byte| **byte != b'\n') {
                *byte = b' ';
            }
            index = end;
            continue;
        }
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' if is_in_string => index += 1,
            b'[' | b'{' if !is_in_string => depth += 1,
            b']' | b'}' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        check_depth(depth)?;
        index += 1;
    }
    serde_json::from_slice(&bytes).map_err(|error| syntax_error("JSON", error))
}

// `serde_json::Value` would silently drop one of two duplicate keys.
impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NodeVisitor)
    }
}

struct NodeVisitor;

impl<'de> Visitor<'de> for NodeVisitor {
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
            .map(|entry| entry.map(|(key, value)| (key.into(), value)))
            .collect::<Result<_, _>>()
            .map(Node::Map)
    }
}
