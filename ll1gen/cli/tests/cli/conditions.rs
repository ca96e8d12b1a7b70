//! Every command on random grammars with conditions, flags, sets and inserted tokens.

use ll1gen::internal::analyse;
use ll1gen_testkit::{random_conditional_grammar, rounds};
use pretty_assertions::assert_eq;

use crate::support::Folder;

fn accepted_grammars() -> impl Iterator<Item = String> {
    let all = (0..).map(|seed| random_conditional_grammar(seed).to_string());
    all.filter(|text| analyse(text).accepted().is_some()).take(rounds(25) as usize)
}

#[test]
fn samples_parse_and_the_rewritten_grammar_takes_them_too() {
    for grammar in accepted_grammars() {
        let folder = Folder::new(&grammar);
        let samples = folder.run("sample g.ll1 -n 8").samples();
        let rewritten = folder.run("show rewritten g.ll1").stdout;
        folder.write("r.ll1", &rewritten);
        for file in ["g.ll1", "r.ll1"] {
            let refused = folder.parse_all(file, &samples).into_iter().find_map(Result::err);
            assert_eq!(refused, None, "{grammar}\n{rewritten}\n{samples:?}");
        }
        assert_eq!(folder.pipe(&samples[0], "parse g.ll1 - --trace").status, 0, "{grammar}");
    }
}

#[test]
fn formatting_changes_no_generated_code() {
    for grammar in accepted_grammars() {
        let folder = Folder::new(&grammar);
        let before = folder.run("gen g.ll1").stdout;
        assert_eq!(folder.run("fmt g.ll1").status, 0, "{grammar}");
        assert_eq!(folder.run("fmt --check g.ll1").status, 0, "{grammar}");
        assert_eq!(folder.run("gen g.ll1").stdout, before, "{grammar}");
    }
}

#[test]
fn every_view_shows_them() {
    for grammar in accepted_grammars() {
        let folder = Folder::new(&grammar);
        for view in [
            "report",
            "classify",
            "show sets",
            "show sets --as-written",
            "show table",
            "show table --method lalr",
        ] {
            let output = folder.run(&format!("{view} g.ll1"));
            assert!(
                output.status == 0 && !output.stdout.is_empty(),
                "{view}\n{grammar}\n{output:?}"
            );
        }
    }
}
