//! Nullable, FIRST, FOLLOW and FIRST+.

use std::io::{self, Write};

use ll1gen::internal::bnf::Role;
use ll1gen::internal::grammar::TokenId;
use ll1gen::internal::json_string;

use super::table::contested_mark;
use crate::views::columns::{fits, write_aligned};
use crate::views::plain::{END, Plain};

pub fn write_sets(out: &mut dyn Write, plain: &Plain<'_>) -> io::Result<()> {
    let names = &plain.names;
    let set = |tokens: &[TokenId]| match tokens {
        [] => "∅".into(),
        _ => names.tokens(tokens).join(" "),
    };
    let heading = ["RULE", "NULLABLE", "FIRST", "FOLLOW"].map(String::from);
    let mut lines = vec![heading.to_vec()];
    lines.extend(plain.nonterminals().map(|(id, _)| {
        let nullable = if plain.is_nullable(id) { "yes" } else { "no" };
        vec![
            names.nonterminals[id].clone(),
            nullable.into(),
            set(&plain.first(id)),
            set(&plain.follow(id)),
        ]
    }));
    if fits(&lines) {
        write_aligned(out, &lines)?;
        writeln!(out)?;
    } else {
        for line in &lines[1..] {
            writeln!(out, "{}", line[0])?;
            for (title, cell) in heading.iter().zip(line).skip(1) {
                writeln!(out, "  {title:10}{cell}")?;
            }
            writeln!(out)?;
        }
    }

    let mut lines = vec![vec!["PRODUCTION".into(), "FIRST+".into()]];
    for (id, _) in plain.nonterminals() {
        for entry in plain.entries(id) {
            let mut tokens = set(&plain.table.sets.list(&plain.first_plus(id, entry.production)));
            if !entry.contested.is_empty() {
                tokens += &format!("  ({} at {})", contested_mark(plain), set(&entry.contested));
            }
            lines.push(vec![names.production(id, entry.production), tokens]);
        }
    }
    write_aligned(out, &lines)?;
    writeln!(out, "\n{END} is the end of input.{}", names.legend())
}

/// An object with a line for each rule. As written, groups and repeats are no rules.
pub fn write_sets_json(out: &mut dyn Write, plain: &Plain<'_>) -> io::Result<()> {
    let sets = &plain.table.sets;
    let list = |terminals: Vec<TokenId>| {
        let tokens = sets.token_list(&sets.set_of_terminals(terminals));
        let spelt = |token: TokenId| json_string(&plain.names.grammar.tokens[token].spelling());
        tokens.into_iter().map(spelt).collect::<Vec<_>>().join(", ")
    };
    let rules = plain
        .nonterminals()
        .filter(|(_, nonterminal)| plain.is_rewritten || nonterminal.role == Role::Rule);
    let lines = rules.map(|(id, _)| {
        format!(
            r#"  {}: {{"nullable": {}, "first": [{}], "follow": [{}]}}"#,
            json_string(&plain.names.nonterminals[id]),
            plain.is_nullable(id),
            list(plain.first(id)),
            list(plain.follow(id)),
        )
    });
    writeln!(out, "{{\n{}\n}}", lines.collect::<Vec<_>>().join(",\n"))
}
