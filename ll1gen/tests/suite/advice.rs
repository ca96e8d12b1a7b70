//! What messages advise and claim about random ambiguous grammars, checked with an Earley parser.

use ll1gen::internal::{Code, Diagnostic, Interpreter, analyse};
use ll1gen_testkit::{Earley, Grammar, Input, random_grammar, random_inputs, rounds};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, parse};

/// The text after the fix of its first error, again and again. `None` if an error has no fix.
fn mended(mut text: String) -> Option<String> {
    for _ in 0..12 {
        let analysis = analyse(&text);
        if analysis.accepted().is_some() {
            return Some(text);
        }
        let is_conflict =
            |d: &&Diagnostic| matches!(d.code, Code::Ambiguous | Code::NeedsLookahead);
        let fix = analysis.diagnostics.iter().find(is_conflict)?.fixes.first()?;
        text.replace_range(fix.span.range(), &fix.replacement);
    }
    panic!("the advice goes round in a circle:\n{text}")
}

#[test]
fn following_the_advice_loses_no_input() {
    let mut followed = [("%greedy", 0), ("%prefer", 0), ("%lookahead", 0), ("%precedence", 0)];
    for seed in 0..rounds(30) {
        let grammar = random_grammar(seed);
        let written = grammar.to_string();
        let Some(text) = mended(written.clone()).filter(|text| *text != written) else { continue };
        followed.iter_mut().for_each(|(word, count)| *count += usize::from(text.contains(*word)));
        let analysis = accepted(&text);
        let interpreter = Interpreter::new(&analysis).unwrap();
        let earley = Earley::new(&grammar, grammar.starts[0]);
        for input in random_inputs(&grammar, grammar.starts[0], seed, 20) {
            let is_valid = interpreter.parse(0, input.text(), 1).errors.is_empty();
            assert_eq!(is_valid, earley.parse(&input).is_ok(), "{:?}\n{text}", input.text());
        }
    }
    println!("{followed:?}");
    assert!(followed[1..3].iter().all(|&(_, count)| count > 0), "{followed:?}");
}

#[test]
fn each_fix_goes_where_the_grammar_reads_it() {
    let edits = [
        ("/// Doc.\ns = 'if' s ('else' s)? | id;", "%greedy \"else\";\n/// Doc.\ns ="),
        ("s = id t; t = a | b; a = id; b = id;", "s = id t; %prefer t;\nt ="),
        ("e = e '+' e | id;", "%precedence e {\n    left \"+\";\n}\ne ="),
        ("%precedence e { left '+'; } e = e '+' e | '-' e | id;", "'+';\n    prefix \"-\"; }"),
        (
            "%lookahead 2; s = 'a' s t | ε; t = 'a' 'x' 'b' s | 'c' | 'x' 'x' 'y';",
            "%lookahead 3; s =",
        ),
    ];
    for (rules, wanted) in edits {
        let text = mended(format!("{PRELUDE}{rules}")).unwrap();
        assert!(text.contains(wanted), "{text}");
    }
}

#[test]
fn an_input_that_greedy_is_said_to_lose_is_valid_and_rejected() {
    let (mut shown, mut missed) = (0, 0);
    for seed in 0..rounds(60) {
        let grammar = random_grammar(seed);
        let text = format!("{grammar}%greedy \"{}\";", grammar.literals().join("\" \""));
        let analysis = analyse(&text);
        let Some(interpreter) = Interpreter::new(&analysis) else { continue };
        let warning = analysis.diagnostics.iter().find(|d| d.code == Code::GreedyLosesInput);
        let Some(warning) = warning else {
            let inputs = random_inputs(&grammar, grammar.starts[0], seed, 20);
            missed +=
                usize::from(inputs.iter().any(|input| is_lost(&grammar, &interpreter, input)));
            continue;
        };
        let example = warning.notes[0].split_once("rejected: ").unwrap().1;
        let input = Input::new(&example.replace(['"', '•'], ""));
        assert!(is_lost(&grammar, &interpreter, &input), "{example}\n{text}");
        shown += 1;
    }
    println!("a lost input is shown for {shown} grammars, and missed in {missed}");
    assert!(shown > 10 * missed);
}

fn is_lost(grammar: &Grammar, interpreter: &Interpreter<'_>, input: &Input) -> bool {
    grammar.starts.iter().enumerate().any(|(entry, &start)| {
        Earley::new(grammar, start).parse(input).is_ok()
            && !interpreter.parse(entry, input.text(), 1).errors.is_empty()
    })
}

#[test]
fn a_preference_inside_hides_no_ambiguity_of_the_rule_around_it() {
    let rules = "%prefer s; top = s | s 'else' s; s = 'if' s ('else' s)? | id;";
    let text = mended(format!("{PRELUDE}{rules}")).unwrap();
    assert!(text.contains("%prefer top;"), "{text}");
    // Where there is none, the preference costs that rule no lookahead.
    accepted(&format!(
        "{PRELUDE}%prefer s; top = b 'catch' | b 'finally'; b = 'begin' top? s 'end';
         s = x | y; x = '(' x ')' | id | 'x'; y = '(' y ')' | id;"
    ));
}

#[test]
fn unlimited_lookahead_hides_no_ambiguity_and_one_edit_allows_them_all() {
    // The alternatives that start with `p` stand apart, so `*` keeps them from being factored. Only
    // the last two are ambiguous, and a search of the whole choice gives up before that pair.
    let rules = "s = p '1' | q '2' | p '3' | q '4' | p '5' | q '6' | p x | q '7' | p y;
                 p = '(' p ')' | id; q = '(' q ')' | '[' q ']' | id '.'; x = '!'; y = '!';";
    for lookahead in ["", "%lookahead *;"] {
        let analysis = analyse(&format!("{PRELUDE}{lookahead}{rules}"));
        assert!(analysis.diagnostics.iter().any(|d| d.code == Code::Ambiguous), "{lookahead}");
    }
    let mut text = format!("{PRELUDE}%lookahead *;{rules}");
    let analysis = analyse(&text);
    let error = analysis.diagnostics.iter().find(|d| d.code == Code::Ambiguous).unwrap();
    assert!(error.notes.last().unwrap().ends_with("with: %prefer *;"), "{error:?}");
    let fix = error.fixes.last().unwrap();
    text.replace_range(fix.span.range(), &fix.replacement);
    assert_eq!(text, format!("{PRELUDE}%prefer *;{rules}"));
    let (tree, errors) = parse(&Interpreter::new(&accepted(&text)).unwrap(), "a!");
    assert_eq!((tree.as_str(), errors), (r#"(s (p "a") (x "!"))"#, vec![]));
}
