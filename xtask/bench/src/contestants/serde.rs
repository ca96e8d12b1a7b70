//! `serde_json::Value`, which does more than the others: it unescapes strings, converts numbers
//! and sorts members into a map.

use super::ast::{Value, digest_value};
use super::hand;
use super::store::Heap;
use crate::digest::Probe;
use anyhow::{Result, ensure};

pub fn parse(text: &str, probe: &mut Probe) -> Result<()> {
    let value: serde_json::Value = std::hint::black_box(serde_json::from_str(text)?);
    // The value has lost the text as written, so it takes the digest of a tree that means the same.
    if let Probe::Digest(_) = probe {
        let tree = hand::json::parse(text, Heap)?;
        ensure!(convert(&tree)? == value, "its value differs from the hand-written parser's");
        probe.show(&tree, digest_value);
    }
    Ok(())
}

fn convert(value: &Value<'_, Heap>) -> serde_json::Result<serde_json::Value> {
    match value {
        Value::Object(members) => members
            .iter()
            .map(|member| {
                Ok((serde_json::from_str::<String>(member.name)?, convert(&member.value)?))
            })
            .collect(),
        Value::Array(items) => items.iter().map(convert).collect(),
        Value::String(text) | Value::Number(text) => serde_json::from_str(text),
        Value::True => Ok(true.into()),
        Value::False => Ok(false.into()),
        Value::Null => Ok(serde_json::Value::Null),
    }
}
