//! `ll1gen sample`

use std::collections::BTreeSet;

use ll1gen::internal::grammar::{Atom, Item};
use ll1gen::internal::{Interpreter, Label, Step, Written, analyse, reachable};
use ll1gen_testkit::{Earley, Input, random_grammar};
use pretty_assertions::assert_eq;

use crate::support::{Folder, accepted_cases, shipped_grammars};

/// Requires that every sample parses. Gives how many alternatives of rules none of them uses,
/// but for those with `error`, which no valid input can use.
fn unused_alternatives(grammar: &str, samples: &[String]) -> usize {
    let analysis = analyse(grammar);
    let interpreter = Interpreter::new(&analysis).unwrap();
    let Written { grammar: resolved, shape, lowered, .. } = interpreter.written;
    // The samples are all of the first entry point.
    let is_reached = reachable(&lowered.uses(), [lowered.starts[0].index()]);
    let rules = shape.rules.iter().zip(&resolved.rules).zip(is_reached);
    let alternatives = rules
        .filter(|&(_, is_reached)| is_reached)
        .flat_map(|((shape, rule), _)| shape.plans.iter().zip(&rule.alternatives));
    let is_error = |item: &Item| match item.atom {
        Atom::Symbol(symbol) => {
            item.repeat.is_required() && symbol.token() == Some(resolved.error_token())
        }
        _ => false,
    };
    let mut unused: BTreeSet<_> = alternatives
        .filter(|(_, own)| !own.items.iter().any(is_error))
        .map(|(plan, _)| plan)
        .collect();
    for sample in samples {
        let parsed = interpreter.parse(0, sample, 1);
        assert!(parsed.errors.is_empty(), "{grammar}\n{sample:?}");
        for step in parsed.tree.walk() {
            if let Step::Enter(Label::Alternative(plan)) = step {
                unused.remove(&plan);
            }
        }
    }
    unused.len()
}

fn assert_covered(grammar: &str, count: usize) -> Vec<String> {
    let output = Folder::new(grammar).run(&format!("sample g.ll1 -n {count} --seed 3"));
    let samples = output.samples();
    let unused = unused_alternatives(grammar, &samples);
    assert_eq!(samples.len(), count, "{grammar}");
    if grammar.contains("\n%prefer") {
        // An earlier alternative may always beat a later one. `sample` must report each of those.
        let more = output.stderr.split_once("the same holds for ");
        let more = more.map_or(0, |(_, rest)| rest.split(' ').next().unwrap().parse().unwrap());
        let reported = output.stderr.matches("found no valid input").count() + more;
        assert!(unused <= reported, "{unused} are unused:\n{}", output.stderr);
    } else {
        assert_eq!((unused, &*output.stderr), (0, ""), "{grammar}\n{samples:#?}");
    }
    samples
}

#[test]
fn every_sample_of_every_shipped_grammar_parses() {
    for (name, grammar) in shipped_grammars() {
        let samples = assert_covered(&grammar, 150);
        assert!(BTreeSet::from_iter(&samples).len() > 75, "{name}");
    }
}

#[test]
fn a_few_samples_cover_every_case() {
    accepted_cases().for_each(|case| _ = assert_covered(&case.grammar, 12));
}

#[test]
fn as_many_samples_as_alternatives_are_enough() {
    let samples = assert_covered("s = 'a' | 'b' | 'c' | t; t = 'd' | 'e';", 5);
    assert_eq!(BTreeSet::from_iter(samples).into_iter().collect::<String>(), "abcde");
    let samples = assert_covered("s = ('a' | 'b' | 'c') '!'?;", 3);
    assert!(["a", "b", "c", "!"].iter().all(|token| samples.concat().contains(token)));
}

#[test]
fn earley_takes_the_samples_of_random_grammars() {
    let mut checked = 0;
    for seed in 0..60 {
        let grammar = random_grammar(seed);
        let output = Folder::new(grammar.to_string()).run("sample g.ll1 -n 4");
        if output.stderr.is_empty() {
            let earley = Earley::new(&grammar, grammar.starts[0]);
            for sample in output.samples() {
                assert!(earley.parse(&Input::new(&sample)).is_ok(), "{grammar}\n{sample}");
                checked += 1;
            }
        }
    }
    assert!(checked > 40, "{checked}");
}

#[test]
fn the_seed_decides() {
    let folder = Folder::with_case("left-direct");
    let samples = |seed| folder.run(&format!("sample g.ll1 -n 5 --seed {seed}")).ok();
    assert_eq!(samples(1), samples(1));
    assert!(samples(1) != samples(2));
    assert_eq!(folder.run("sample g.ll1 -n 0").ok(), "");
}

#[test]
fn tokens_are_kept_apart_by_whatever_is_skipped() {
    const WORDS: &str = "%token id = r\"[a-c]+\"; s = 'a' id id | 'b' '+' '+' | '++';";
    for skip in ["'_'", "r\"#[^\\n]*\\n\"", "'{' nested '}'"] {
        assert_covered(&format!("%skip gap = {skip}; {WORDS}"), 10);
    }
    assert_covered("%token n = r\"[0-9]+\"; s = n (' ' n | '\\n' n '.')*;", 10);
}

#[test]
fn rare_and_delimited_tokens_get_a_text() {
    assert_covered(
        r#"%skip gap = " "; %token word = r"[a-z]"; %token wide = r"[a-zα-ω]";
        %token quote = "<" tag:r"[a-z]{2}" ">" until "</" tag ">"; %token note = "(" nested "t";
        s = (word | wide | quote | note | "a" | "b")+;"#,
        10,
    );
}

#[test]
fn anchored_tokens_are_put_where_they_match() {
    const TOKENS: &str = r#"%skip gap = r"[ \n]+"; %token head = r"\A=[a-c]";
        %token label = r"^[a-c]+"; %token id = r"[a-c]+";"#;
    assert_covered(
        &format!("{TOKENS} s = head? t+; t = label id | id '=' id | '(' label ')';"),
        10,
    );
    assert_covered(
        &format!("{TOKENS} %newline ';' after id; s = (label id ';')+ | '!' label;"),
        10,
    );
    assert_covered(r#"%skip gap = " "; %skip first = r"\A#.*"; s = '#' '!';"#, 3);
}

#[test]
fn error_productions_are_left_out() {
    let grammar = "s = item*; item = 'a' ';' | error ';';";
    let output = Folder::new(grammar).run("sample g.ll1");
    assert_eq!((unused_alternatives(grammar, &output.samples()), &*output.stderr), (0, ""));
}

#[test]
fn what_no_input_can_use_is_named() {
    let folder = Folder::new("%token id = r\"[a-z]+\"; s = id id | '!';");
    let output = folder.run("sample g.ll1 -n 3 --message-format json");
    assert_eq!(output.samples(), ["!"; 3]);
    assert_eq!([&output.messages()[0]["start"], &output.messages()[0]["end"]], [27, 32]);

    let many: String = (0..12).map(|number| format!("id id '{number}' | ")).collect();
    let folder = Folder::new(format!("%token id = r\"[a-z]+\"; s = {many} '!';"));
    assert!(folder.run("sample g.ll1").stderr.contains("the same holds for 2 more"));

    let output = Folder::new("%token id = r\"[a-z]+\"; s = id id;").run("sample g.ll1");
    assert_eq!((output.status, &*output.stdout), (1, ""));
    assert!(output.stderr.contains("no valid input of `s`"));
}
