//! Generated code as a reviewer meets it: small diffs, and the same bytes from the same grammar.

use std::fs;

use ll1gen::{Backend, Config};
use pretty_assertions::{StrComparison, assert_eq};

use crate::support::grammar;

fn source(text: &str) -> String {
    Config::new().generate_from_str("g.ll1", text).unwrap().into_source()
}

/// Additions and removals together.
fn changed_lines(old: &str, new: &str) -> usize {
    assert_ne!(old, new);
    let (old, new) = (source(old), source(new));
    let diff = StrComparison::new(&old, &new).to_string();
    diff.lines().skip(1).filter(|line| line.starts_with('\x1b')).count()
}

fn with_line_before(text: &str, line: &str, new: &str) -> String {
    text.replacen(line, &format!("{new}\n    {line}"), 1)
}

#[test]
fn a_new_statement_changes_at_most_40_lines() {
    let edits = [
        ("demo.ll1", r#"| "unless" "(" test:expr ")" body:stmt => Unless"#),
        ("demo.ll1", r#"| "for" name:NAME "in" items:expr body:block => For"#),
        ("demo.ll1", r#"| "assert" expr ("," expr)? ";""#),
        ("lua.ll1", r#"| "unless" test:exp "do" body:block "end" => Unless"#),
        ("lua.ll1", r#"| "global" names:namelist ("=" values:explist)? => Global"#),
    ];
    for (file, statement) in edits {
        let old = grammar(file);
        let changed = changed_lines(&old, &with_line_before(&old, r#"| "while""#, statement));
        println!("{changed} lines for {statement}");
        assert!((1..=40).contains(&changed), "{changed} lines for {statement}");
    }
}

#[test]
fn comments_and_layout_change_no_line() {
    let old = grammar("demo.ll1");
    let edited = old
        .replace("natural way", "usual way")
        .replace("lhs:expr op", "lhs: expr /* left */\n\top");
    assert_eq!(changed_lines(&old, &format!("// New.\n\n{edited}")), 0);
}

#[test]
fn a_file_gives_the_same_bytes_however_it_was_saved() {
    let clean = grammar("demo.ll1") + "%skip MORE = r\"(?x) \\# # a comment\n[a-z]*\";\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(order).collect()
    };
    let variants: [Vec<u8>; 7] = [
        format!("\u{FEFF}{clean}").into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace("    ", "\t").into(),
        clean.replace(";\n", ";  \n").into(),
        clean.trim_end().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for bytes in variants {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("g.ll1"), bytes).unwrap();
        assert_eq!(
            Config::new().generate(folder.path().join("g.ll1")).unwrap().source(),
            source(&clean)
        );
    }
}

#[test]
fn lua_takes_at_most_3000_lines() {
    assert!(source(&grammar("lua.ll1")).lines().count() <= 3_000);
}

#[test]
fn only_a_users_pattern_makes_a_line_too_long() {
    for name in ["demo.ll1", "lua.ll1", "graphql.ll1", "ll1.ll1"] {
        for backend in [Backend::Table, Backend::RecursiveDescent] {
            let generated =
                Config::new().backend(backend).generate_from_str(name, &grammar(name)).unwrap();
            let is_too_long = |line: &&str| {
                line.chars().count() > 100
                    && !line.trim_start().starts_with("r\"")
                    && !line.trim_start().starts_with("r#")
            };
            assert_eq!(
                generated.source().lines().filter(is_too_long).collect::<Vec<_>>(),
                [""; 0],
                "{name}"
            );
        }
    }
}

/// Where descent stops, the table reads the input again, so no tree would show this mistake.
#[test]
fn descent_does_not_take_the_end_of_the_input_for_error() {
    let text = r#"%lookahead 2; s = error "a" s t | ε; t = error "b" s | "c";"#;
    let config = Config::new().backend(Backend::RecursiveDescent);
    let source = config.generate_from_str("g.ll1", text).unwrap().into_source();
    assert!(source.contains("match p.peek() {\n            _ => p.act(build::s_empty),\n"));
}
