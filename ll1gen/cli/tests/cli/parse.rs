//! `ll1gen parse`, and the formats of its trees.

use ll1gen_testkit::{Earley, Grammar, Outcome, RuleId, random_sentence};
use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Folder, accepted_cases, utf16};

const LIST: &str = r#"list = "[" item* "]"; item = id | list;"#;

#[test]
fn every_case_gives_its_trees_and_errors() {
    for case in accepted_cases().filter(|case| !case.examples.is_empty()) {
        let inputs: Vec<_> = case.examples.iter().map(|example| &example.input).collect();
        let answers = Folder::new(&case.grammar).parse_all("g.ll1", &inputs);
        for (example, answer) in case.examples.iter().zip(answers) {
            let wants_set = matches!(example.outcome, Outcome::Error { expected: Some(_), .. });
            let outcome = answer.map_or_else(
                |error| {
                    let mut expected: Vec<String> =
                        serde_json::from_value(error["expected"].clone()).unwrap();
                    expected.sort();
                    let offset = error["start"].as_u64().unwrap() as usize;
                    Outcome::Error { offset, expected: wants_set.then_some(expected) }
                },
                Outcome::Tree,
            );
            assert_eq!(outcome, example.outcome, "{}: {}", case.name, example.input);
        }
    }
}

#[test]
fn the_default_format_has_a_line_for_each_node() {
    let tree = Folder::with_rules(LIST).pipe("[ a ]", "parse g.ll1 -").ok();
    assert_eq!(tree, "list 0..5\n  \"[\" 0..1\n  item 2..3\n    \"a\" 2..3\n  \"]\" 4..5\n");
}

#[test]
fn an_error_is_reported_and_the_repaired_tree_printed() {
    let output =
        Folder::with_rules(LIST).pipe("[\na", "parse g.ll1 - --format sexp --message-format json");
    assert_eq!((output.status, &*output.stdout), (1, "(list \"[\" (item \"a\") <missing>)\n"));
    let message = &output.messages()[0];
    assert_eq!(message["expected"], json!(["\"[\"", "\"]\"", "id"]));
    assert_eq!([&message["start"], &message["line"], &message["column"]], [3, 2, 2]);
}

#[test]
fn a_printed_node_lies_within_its_parent_and_ends_at_its_last_text() {
    let folder = Folder::with_rules(r#"f = mods "fn"; mods = "pub"*;"#);
    assert_eq!(folder.pipe("  fn ", "parse g.ll1 -").ok(), "f 2..4\n  mods 2..2\n  \"fn\" 2..4\n");

    let rules =
        r##"%skip note = r"#[^\n]*"; %layout NL IN OUT; s = d*; d = id (NL IN d OUT | NL);"##;
    let tree = Folder::with_rules(rules).pipe("a # x\n  b\n# y\nc\n", "parse g.ll1 -").ok();
    assert_eq!(
        tree.split_whitespace().collect::<Vec<_>>().join(" "),
        r#"s 0..15 d 0..9 "a" 0..1 NL 5..5 IN 8..8 d 8..9 "b" 8..9 NL 9..9 OUT 9..9 "#.to_owned()
            + r#"d 14..15 "c" 14..15 NL 15..15"#
    );
}

#[test]
fn work_and_repair_can_be_limited() {
    let folder = Folder::with_rules(LIST);
    let said = |flags| {
        let output =
            folder.pipe("[ $ a b c $ ]", &format!("parse g.ll1 - -q --message-format json{flags}"));
        assert_eq!(output.status, 1);
        Vec::from_iter(output.messages().iter().map(|message| message["message"].clone()))
    };
    assert_eq!(said("").len(), 2);
    assert_eq!(said(" --no-repair"), ["unexpected character `$`"]);
    assert_eq!(said(" --max-work 5"), ["the input takes too much work: the limit is 5 steps"]);
    assert_eq!(folder.pipe("[a]", "parse g.ll1 - -q --max-work 0 --no-repair").ok(), "");
}

#[test]
fn quiet_prints_only_errors() {
    let folder = Folder::with_rules(LIST);
    assert_eq!(folder.pipe("[]", "parse g.ll1 - --quiet").ok(), "");
    let output = folder.pipe("[", "parse g.ll1 - --quiet");
    assert_eq!((output.status, &*output.stdout), (1, ""));
    assert!(output.stderr.contains("<stdin>:1:2"));
}

#[test]
fn start_takes_any_rule() {
    let folder = Folder::with_rules(LIST);
    assert_eq!(folder.pipe("a", "parse g.ll1 - --start item --format sexp").ok(), "(item \"a\")\n");
    let output = folder.pipe("a", "parse g.ll1 - --start iten");
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("did you mean `item`?"));
}

#[test]
fn a_file_that_is_missing_stops_no_other() {
    let folder = Folder::with_rules(LIST);
    let output = folder.pipe("[]", "parse g.ll1 absent.txt - --format sexp");
    assert_eq!((output.status, &*output.stdout), (2, "(list \"[\" \"]\")\n"));
}

#[test]
fn an_input_may_be_utf16_or_marked_but_not_in_a_code_page() {
    let folder = Folder::new("s = 'caf' 'é';");
    folder.write("wide.txt", utf16("café"));
    folder.write("marked.txt", "\u{FEFF}café");
    folder.write("legacy.txt", b"caf\xE9");
    let trees = folder.run("parse g.ll1 wide.txt marked.txt --format sexp").ok();
    assert_eq!(trees, "(s \"caf\" \"é\")\n".repeat(2));
    let output = folder.run("parse g.ll1 legacy.txt --message-format json");
    assert_eq!((output.status, &output.messages()[0]["start"]), (1, &json!(3)));
    assert!(output.stderr.contains("not UTF-8"));
}

#[test]
fn an_input_with_two_readings_gets_a_warning() {
    // The ambiguity lies too deep for the search of `check` to find it.
    let deep = "'x' ".repeat(500);
    let folder = Folder::with_rules(&format!(
        "%lookahead *; s = a | b; a = '(' a ')' | {deep} | 'y'; b = '(' b ')' | {deep} | 'z';"
    ));
    let output =
        folder.pipe(&"x ".repeat(500), "parse g.ll1 - --format sexp --message-format json");
    assert_eq!(output.status, 0, "{}", output.stderr);
    assert!(output.stdout.starts_with("(s (a "));
    assert_eq!(output.messages()[0]["severity"], "warning");
    let warning = output.messages()[0]["rendered"].as_str().unwrap().replace(r#""x" "#, "");
    assert!(warning.contains("could also be read as this, by `s` at g.ll1:"), "{warning}");
    assert!(warning.ends_with(r#"(s (b ... "x"))"#), "{warning}");
    folder.pipe("( z )", "parse g.ll1 - --quiet").ok();
}

#[test]
fn dot_keeps_text_as_text() {
    let folder = Folder::new(r#"%token word = r"[^;]+"; s = word ";";"#);
    let output = folder.pipe("\"\\N&lt\n", "parse g.ll1 - --format dot");
    let expected = r#"digraph tree {
  ordering=out;
  n0 [label="s"];
  n1 [label="\"\\N&amp;lt\\n", shape=box];
  n0 -> n1;
  n2 [label="<missing> \";\"", shape=box, style=dashed];
  n0 -> n2;
}
"#;
    assert_eq!((output.status, &*output.stdout), (1, expected));
}

#[test]
fn every_output_is_linear_in_a_deep_input() {
    const DEPTH: usize = 2_000;
    let folder = Folder::with_rules(LIST);
    folder.write("deep.txt", "[".repeat(DEPTH) + &"]".repeat(DEPTH));
    for view in ["--format tree", "--format dot", "--trace", "--trace --method lr1 --format sexp"] {
        let output = folder.run(&format!("parse g.ll1 deep.txt {view}")).ok();
        assert!((2 * DEPTH..10 * DEPTH).contains(&output.lines().count()), "{view}");
        assert!(output.len() < 1500 * DEPTH, "{view}");
    }
}

/// A lossless tree's text, and its S-expression without these skipped tokens.
fn text_and_sexp(node: &serde_json::Value, skipped: &[String], text: &mut String) -> String {
    assert_eq!(node["start"], text.len());
    let sexp = match node["children"].as_array() {
        Some(children) => {
            let inner: String = children.iter().map(|c| text_and_sexp(c, skipped, text)).collect();
            format!(" ({}{inner})", node["rule"].as_str().unwrap())
        }
        None => {
            *text += node["text"].as_str().unwrap();
            let is_skipped = skipped.iter().any(|name| node["token"] == **name);
            if is_skipped { String::new() } else { format!(" {}", node["text"]) }
        }
    };
    assert_eq!(node["end"], text.len());
    sexp
}

#[test]
fn json_has_the_tree_of_each_case_and_every_byte_of_any_input() {
    for case in accepted_cases() {
        let declarations = case.grammar.split("%skip").skip(1);
        let skipped: Vec<_> =
            declarations.map(|rest| rest.split_whitespace().next().unwrap().to_owned()).collect();
        let (folder, mut arguments) = (Folder::new(&case.grammar), String::new());
        let mut inputs = Vec::new();
        for example in &case.examples {
            let mut damaged: Vec<_> = example.input.chars().collect();
            damaged.rotate_left(example.input.chars().count() / 3);
            inputs.push((example.input.clone(), Some(&example.outcome)));
            inputs.push((format!("\u{FEFF}{} \u{1}", String::from_iter(damaged)), None));
        }
        for (index, (input, _)) in inputs.iter().enumerate() {
            folder.write(&index.to_string(), input);
            arguments += &format!(" {index}");
        }
        let output = folder.run(&format!("parse g.ll1 --format json{arguments}"));
        assert_eq!(output.stdout.lines().count(), inputs.len(), "{}", case.name);
        for (line, (input, outcome)) in output.stdout.lines().zip(inputs) {
            let mut text = String::new();
            let sexp = text_and_sexp(&serde_json::from_str(line).unwrap(), &skipped, &mut text);
            assert_eq!(text, input, "{}", case.name);
            if let Some(Outcome::Tree(tree)) = outcome {
                assert_eq!(sexp.trim_start(), tree, "{}", case.name);
            }
        }
    }
}

#[test]
fn a_token_of_layout_is_named_and_not_called_missing() {
    let folder = Folder::with_rules("%layout NL IN OUT; s = id NL IN id ';' NL OUT;");
    let tree = "s 0..5\n  \"a\" 0..1\n  NL 1..1\n  IN 3..3\n  \"b\" 3..4\n  \";\" 4..5\n  NL 5..5\n  OUT 5..5\n";
    for method in ["", "--method lr1"] {
        assert_eq!(folder.pipe("a\n b;", &format!("parse g.ll1 - {method}")).ok(), tree);
    }
    for format in ["tree", "dot"] {
        let shown = folder.pipe("a\n b", &format!("parse g.ll1 - --format {format}")).stdout;
        assert!(shown.contains("OUT") && shown.matches("<missing>").count() == 1, "{shown}");
    }
}

#[test]
fn each_node_has_the_bytes_that_earley_gives_it() {
    let grammar: Grammar =
        r#"s = n "a" t n; t = n ("b" | u)+; u = "(" s ")"; n = "x"?;"#.parse().unwrap();
    let (folder, earley) = (Folder::new(grammar.to_string()), Earley::new(&grammar, RuleId(0)));
    for seed in 0..10 {
        let input = random_sentence(&grammar, RuleId(0), seed, 12);
        let shown = folder.pipe(input.text(), "parse g.ll1 -").ok();
        let nodes = shown.lines().map(str::trim).filter(|line| !line.starts_with('"'));
        let tree = earley.parse(&input).unwrap().tree;
        let wanted = tree.spans().into_iter().map(|(rule, span)| format!("{rule} {span:?}"));
        assert_eq!(Vec::from_iter(nodes), Vec::from_iter(wanted), "{}", input.text());
    }
}

#[test]
fn coverage_lists_the_alternatives_that_no_file_used() {
    let folder = Folder::new("%skip S = ' ';\ns = e ';' | 'no';\ne = 'a' | 'b' | 'c' | '(' e ')';");
    folder.write("one", "a;");
    // Recovery makes up a `)`, which is no use of its alternative.
    folder.write("two", "(b;");
    let output = folder.run("parse g.ll1 one two --coverage");
    let listed = "g.ll1:2:13: unused: s = \"no\"\ng.ll1:3:17: unused: e = \"c\"\n\
                  g.ll1:3:23: unused: e = \"(\" e \")\"\n3 of 6 alternatives are used\n";
    assert_eq!((output.status, &*output.stdout), (1, listed));
}
