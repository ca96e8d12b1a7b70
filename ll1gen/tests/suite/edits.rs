//! Random grammars: edits make a text valid, and `%mistake` changes only what errors advise.
//!
//! For the long run: `LL1GEN_EFFORT=30 cargo test --release -p ll1gen edits:: -- --nocapture`.

use fastrand::Rng;
use ll1gen::internal::{Interpreter, analyse};
use ll1gen_runtime::SyntaxError;
use ll1gen_testkit::{
    Earley, Input, Reference, random_ambiguous_grammar, random_conditional_grammar, random_grammar,
    random_inputs, random_token_grammar, rounds,
};
use pretty_assertions::assert_eq;

use crate::support::{accepted, mended, parse};

/// The text after its edits, if it has errors and each has some.
fn mended_in_full(text: &str, errors: &[SyntaxError]) -> Option<String> {
    let spans = errors.iter().flat_map(SyntaxError::edits).map(|edit| edit.span());
    assert!(spans.is_sorted_by(|a, b| a.end() <= b.start()), "{text:?}: {errors:?}");
    let is_full = !errors.is_empty() && errors.iter().all(|error| !error.edits().is_empty());
    is_full.then(|| mended(text, errors))
}

/// Three random `%mistake`s, whose texts are tokens or not.
fn random_mistakes(parser: &Interpreter<'_>, random: &mut Rng) -> String {
    let tokens = parser.written.grammar.lexed_tokens().iter();
    let literals = Vec::from_iter(tokens.filter_map(|own| Some(format!("{:?}", own.literal()?))));
    let texts = [&literals[..], &["\"?\"".into(), "\"zz\"".into()]].concat();
    let mut sides = Vec::new();
    for _ in 0..3 {
        let mut some = |of: &[String], least| {
            let count = random.usize(least..=2);
            Vec::from_iter((0..count).filter_map(|_| random.choice(of).cloned())).join(" ")
        };
        let own = (some(&texts, 1), some(&literals, 0));
        sides.extend((own.0 != own.1 && !sides.contains(&own)).then_some(own));
    }
    sides
        .iter()
        .map(|(wrong, right)| format!("%mistake {wrong} => {right} say \"known\";\n"))
        .collect()
}

#[test]
fn a_declared_mistake_changes_only_advice_and_edits_give_valid_input() {
    let (mut grammars, mut declared, mut proved) = (0, 0, 0);
    for seed in 0..rounds(450) {
        let kind = seed as usize % 3;
        let grammar =
            [random_grammar, random_ambiguous_grammar, random_conditional_grammar][kind](seed);
        let (plain, mut random) = (analyse(&grammar.to_string()), Rng::with_seed(seed));
        let Some(plain) = Interpreter::new(&plain) else { continue };
        let source = format!("{grammar}\n{}", random_mistakes(&plain, &mut random));
        let advised = accepted(&source);
        let (advised, start) = (Interpreter::new(&advised).unwrap(), grammar.starts[0]);
        grammars += 1;
        let inputs = match kind {
            2 => Reference::new(&grammar, start).inputs(seed, 16),
            _ => random_inputs(&grammar, start, seed, 16),
        };
        for input in inputs {
            let text = &match random.u8(..6) {
                0 => input.text().replacen(' ', [" ? ", " zz "][random.usize(..2)], 1),
                1 => input.text().replace(' ', ""),
                2 => input.text().replacen(' ', "\n", 2),
                _ => input.text().into(),
            };
            let (before, after) = (parse(&plain, text), parse(&advised, text));
            let first = |errors: &[SyntaxError]| {
                errors.first().map(|own| (own.span(), own.expected().to_vec()))
            };
            assert_eq!(first(&before.1), first(&after.1), "{text:?}\n{source}");
            assert!(!before.1.is_empty() || before.0 == after.0, "{text:?}\n{source}");
            declared += after.1.iter().filter(|own| own.to_string().ends_with("(known)")).count();
            for fixed in
                [&before.1, &after.1].into_iter().filter_map(|errors| mended_in_full(text, errors))
            {
                assert_eq!(parse(&plain, &fixed).1, [], "{text:?} became {fixed:?}\n{source}");
                // Earley knows nothing of conditions, and takes only tokens that stand apart.
                let words = Input::new(&fixed);
                if kind == 0 && words.tokens().iter().all(|own| grammar.literals().contains(own)) {
                    assert!(
                        Earley::new(&grammar, start).parse(&words).is_ok(),
                        "{fixed:?}\n{source}"
                    );
                }
                proved += 1;
            }
        }
    }
    println!("{grammars} grammars, {declared} declared repairs, {proved} mended texts");
    assert!(declared > grammars / 2 && proved > grammars);
}

#[test]
fn edits_hold_where_tokens_run_together_or_depend_on_their_place() {
    let mut proved = 0;
    for seed in 0..rounds(150) {
        let (grammar, mut random) = (random_token_grammar(seed), Rng::with_seed(seed));
        let analysis = analyse(&grammar.to_string());
        let Some(interpreter) = Interpreter::new(&analysis) else { continue };
        for text in (0..20).map(|_| grammar.random_text(&mut random)) {
            let Some(fixed) = mended_in_full(&text, &parse(&interpreter, &text).1) else {
                continue;
            };
            assert_eq!(parse(&interpreter, &fixed).1, [], "{text:?} became {fixed:?}\n{grammar}");
            proved += 1;
        }
    }
    println!("{proved} mended texts");
    assert!(proved > 20);
}
