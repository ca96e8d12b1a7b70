//! JSON by pest.

use crate::contestants::ast::{Member, Value, digest_value};
use crate::contestants::store::Heap;
use crate::digest::Probe;
use anyhow::Result;
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "grammars/json.pest"]
struct Grammar;

pub fn parse(text: &str, probe: &mut Probe) -> Result<()> {
    let root = Grammar::parse(Rule::json, text)?.next();
    probe.show(&value(root.expect("the grammar demands a value")), digest_value);
    Ok(())
}

fn value(pair: Pair<'_, Rule>) -> Value<'_, Heap> {
    match pair.as_rule() {
        Rule::object => {
            let mut parts = pair.into_inner();
            let mut members = Vec::with_capacity(parts.len() / 2);
            while let (Some(name), Some(item)) = (parts.next(), parts.next()) {
                members.push(Member { name: name.as_str(), value: value(item) });
            }
            Value::Object(members)
        }
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::string => Value::String(pair.as_str()),
        Rule::number => Value::Number(pair.as_str()),
        Rule::true_word => Value::True,
        Rule::false_word => Value::False,
        Rule::null_word => Value::Null,
        rule => unreachable!("{rule:?} is no value"),
    }
}
