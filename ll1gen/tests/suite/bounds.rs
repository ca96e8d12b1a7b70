//! The limits that a caller can set on a parse.
//!
//! For the long run: `LL1GEN_EFFORT=100 cargo test --release -p ll1gen bounds`.

use std::sync::atomic::{AtomicBool, Ordering};

use ll1gen::internal::shape::Form;
use ll1gen::internal::{Analysis, Interpreter, Label, Step, TextScanner, analyse};
use ll1gen_runtime::internal::{Goal, Lexeme, Limits, Request, TreeSink};
use ll1gen_runtime::{ErrorKind, SyntaxError};
use ll1gen_testkit::{
    Lookahead, random_ambiguous_grammar, random_grammar, random_inputs, random_token_grammar,
    rounds,
};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, grammar};

const NO_REPAIR: Limits<'_> = Limits { repairs: false, ..Limits::DEFAULT };

fn max_work(max_work: u64) -> Limits<'static> {
    Limits { max_work, ..Limits::DEFAULT }
}

fn errors(interpreter: &Interpreter<'_>, text: &str, limits: Limits<'_>) -> Vec<SyntaxError> {
    interpreter.parse_within(0, text, limits).errors
}

fn kinds(interpreter: &Interpreter<'_>, text: &str, limits: Limits<'_>) -> Vec<ErrorKind> {
    errors(interpreter, text, limits).iter().map(SyntaxError::kind).collect()
}

/// Accepted grammars of each sort, with valid and faulty inputs.
fn random_cases(count: u64) -> impl Iterator<Item = (String, Analysis, Vec<String>)> {
    (0..rounds(count)).filter_map(|seed| {
        let (source, texts) = if seed % 8 == 7 {
            let (grammar, mut random) =
                (random_token_grammar(seed), fastrand::Rng::with_seed(seed));
            (grammar.to_string(), (0..4).map(|_| grammar.random_text(&mut random)).collect())
        } else {
            let grammar = match seed % 4 {
                0 => random_grammar(seed).with_labels(seed),
                1 => random_grammar(seed).with_lookahead(Lookahead::Adaptive),
                _ => random_ambiguous_grammar(seed),
            };
            let inputs = random_inputs(&grammar, grammar.starts[0], seed, 12);
            (grammar.to_string(), inputs.iter().map(|input| input.text().into()).collect())
        };
        let analysis = analyse(&source);
        analysis.accepted().is_some().then_some((source, analysis, texts))
    })
}

/// The least `max_work` under which a text is parsed to its end.
fn least_work(interpreter: &Interpreter<'_>, text: &str, limits: Limits<'_>) -> u64 {
    let is_enough = |max_work| {
        !kinds(interpreter, text, Limits { max_work, ..limits }).contains(&ErrorKind::TooMuchWork)
    };
    let (mut low, mut high) =
        (0, (0..).map(|power| 4_u64.pow(power)).find(|&n| is_enough(n)).unwrap());
    while low < high {
        let middle = (low + high) / 2;
        if is_enough(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

#[test]
fn without_repair_the_first_error_is_the_same() {
    let mut faulty = 0;
    let mut compare = |interpreter: &Interpreter<'_>, text: &str, about: &str| {
        let facts = |error: &SyntaxError| (error.span(), error.expected().to_vec());
        let wanted = interpreter.parse(0, text, 1).errors.first().map(facts);
        faulty += u32::from(wanted.is_some());
        let found: Vec<_> = errors(interpreter, text, NO_REPAIR).iter().map(facts).collect();
        assert_eq!(found, Vec::from_iter(wanted), "{text:?}\n{about}");
    };
    for (source, analysis, texts) in random_cases(240) {
        let interpreter = Interpreter::new(&analysis).unwrap();
        texts.iter().for_each(|text| compare(&interpreter, text, &source));
    }
    // Only in a longer text does the driver save many places.
    let mut random = fastrand::Rng::with_seed(0);
    for (name, sample) in [("python.ll1", "samples/tour.py"), ("sql.ll1", "samples/tour.sql")] {
        let (analysis, text) = (accepted(&grammar(name)), grammar(sample));
        let interpreter = Interpreter::new(&analysis).unwrap();
        let blanks: Vec<_> = text.match_indices(' ').map(|(at, _)| at).collect();
        for _ in 0..rounds(12) {
            let (before, after) = text.split_at(blanks[random.usize(..blanks.len())]);
            compare(&interpreter, &format!("{before} ){after}"), name);
        }
    }
    assert!(faulty > 300, "{faulty}");
}

#[test]
fn without_repair_little_more_than_the_stretch_before_the_error_is_read_again() {
    let rules =
        "%lookahead *; top = s*; s = a '?' | b '!'; a = '(' a ')' | id; b = '(' b ')' | id;";
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    let (interpreter, valid) = (Interpreter::new(&analysis).unwrap(), "((x)) ! ".repeat(500));
    let faulty = valid.clone() + "((x)) x";
    let [error] = &errors(&interpreter, &faulty, NO_REPAIR)[..] else { panic!() };
    assert_eq!(
        (error.to_string(), error.repair()),
        ("1:4007: expected `!` or `?`, found `x`".into(), None)
    );
    let steps = least_work(&interpreter, &valid, NO_REPAIR);
    assert_eq!(
        errors(&interpreter, &faulty, Limits { max_work: steps * 11 / 10, ..NO_REPAIR }),
        std::slice::from_ref(error)
    );
}

#[test]
fn one_token_of_lookahead_takes_no_work_until_it_repairs() {
    let analysis = accepted(&grammar("json.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    assert_eq!(kinds(&interpreter, "[1, {}]", max_work(0)), []);
    assert_eq!(kinds(&interpreter, "[1 {}]", max_work(0)), [ErrorKind::TooMuchWork]);
    let limits = Limits { max_work: 0, ..NO_REPAIR };
    assert_eq!(kinds(&interpreter, "[1 {}]", limits), [ErrorKind::UnexpectedToken]);
}

#[test]
fn work_is_the_same_with_warm_and_cold_caches_and_changes_nothing_until_it_runs_out() {
    let mut costly = 0;
    for (index, (source, analysis, texts)) in random_cases(100).enumerate() {
        let fresh = || {
            let mut interpreter = Interpreter::new(&analysis).unwrap();
            // In every second grammar the automaton is often full.
            interpreter.engine.allowances.automaton_bytes = [32 << 20, 4 << 10][index % 2];
            interpreter
        };
        let warm = fresh();
        for text in texts.iter().take(6) {
            let about = format!("{text:?}\n{source}");
            let (wanted, steps) =
                (errors(&warm, text, Limits::DEFAULT), least_work(&warm, text, Limits::DEFAULT));
            assert_eq!(errors(&fresh(), text, max_work(steps)), wanted, "{about}");
            for fewer in [steps / 3, steps.saturating_sub(1)].into_iter().filter(|&n| n < steps) {
                let stopped = errors(&fresh(), text, max_work(fewer));
                assert_eq!(stopped, errors(&warm, text, max_work(fewer)), "{about}");
                let (last, earlier) = stopped.split_last().unwrap();
                assert_eq!(last.kind(), ErrorKind::TooMuchWork, "{about}");
                assert!(wanted.starts_with(earlier), "{about}");
                costly += 1;
            }
        }
    }
    assert!(costly > 200, "{costly}");
}

#[test]
fn work_that_grows_faster_than_the_input_is_stopped() {
    let rules = "%lookahead *; top = odd '.'; odd = id odd id | id;";
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    let (interpreter, text) = (Interpreter::new(&analysis).unwrap(), "a ".repeat(100_001) + ".");
    let parsed = interpreter.parse_within(0, &text, max_work(10_000));
    assert_eq!(interpreter.written.sexp(&parsed.tree, &text), "(top (odd <missing>) <missing>)");
    let messages: Vec<_> = parsed.errors.iter().map(SyntaxError::message).collect();
    assert_eq!(messages, ["the input takes too much work: the limit is 10000 steps"]);
}

/// Sets a flag at the hundredth token.
struct Cancelling<'a> {
    flag: &'a AtomicBool,
    tokens: usize,
}

impl TreeSink for Cancelling<'_> {
    fn shift(&mut self, _: Lexeme) {
        self.tokens += 1;
        self.flag.fetch_or(self.tokens == 100, Ordering::Relaxed);
    }

    fn act(&mut self, _: u16, _: u32) {}

    fn hold(&mut self, _: usize) {}

    fn release(&mut self) {}

    fn reset(&mut self) {}
}

#[test]
fn a_parse_stops_soon_after_it_is_cancelled() {
    let analysis = accepted(&grammar("json.ll1"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let long = "[1".to_owned() + &",1".repeat(100_000) + "]";
    // The second is cancelled just before its error, and so stops in recovery.
    for text in [&long, &("[".repeat(101) + "}" + &long)] {
        let flag = AtomicBool::new(false);
        let (mut sink, limits) = (
            Cancelling { flag: &flag, tokens: 0 },
            Limits { cancel: Some(&flag), ..Limits::DEFAULT },
        );
        let request = Request { entry: 0, text, goal: Goal::FirstError, limits };
        let scanner = TextScanner::new(interpreter.written, text);
        let errors = interpreter.engine.run(request, scanner, &mut sink);
        assert_eq!(Vec::from_iter(errors.iter().map(SyntaxError::kind)), [ErrorKind::Cancelled]);
        assert!(sink.tokens < 5_000, "{}", sink.tokens);
        assert_eq!(kinds(&interpreter, "", limits), [ErrorKind::Cancelled]);
    }
}

#[test]
fn a_tree_is_too_deep_exactly_if_its_nodes_nest_deeper_than_the_limit() {
    let mut deep = 0;
    for (source, analysis, texts) in random_cases(400) {
        let interpreter = Interpreter::new(&analysis).unwrap();
        let shape = &interpreter.written.shape;
        let is_node = |label| match label {
            Label::Alternative(plan) => {
                let plan = &shape.plans[plan];
                plan.variant.is_some() && shape.types[plan.makes].form != Form::Plain
            }
            Label::Token(_) | Label::Group => false,
        };
        for text in &texts {
            let (parsed, mut open, mut depth) = (interpreter.parse(0, text, 100), 0, 0);
            if !parsed.errors.is_empty() {
                continue;
            }
            for step in parsed.tree.walk() {
                match step {
                    Step::Enter(label) => open += usize::from(is_node(label)),
                    Step::Leave(label) => open -= usize::from(is_node(label)),
                }
                depth = depth.max(open);
            }
            let within =
                |max_depth| kinds(&interpreter, text, Limits { max_depth, ..Limits::DEFAULT });
            assert_eq!(within(depth), [], "{text:?}\n{source}");
            if depth > 0 {
                assert_eq!(within(depth - 1), [ErrorKind::TooDeep], "{text:?}\n{source}");
            }
            deep += u32::from(depth > 3);
        }
    }
    assert!(deep > 200, "{deep}");
}

#[test]
fn a_parse_that_is_too_deep_stops_before_any_node_is_complete() {
    // Factoring moves the actions of `s` into a nonterminal of their own.
    let rules = "s = '(' s ')' '!' | '(' s ')' '?' | 'if' id s ('else' s)? | '{' s '}' => _ | e;
                 e = e '+' id | id; %greedy 'else';";
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    let interpreter = Interpreter::new(&analysis).unwrap();
    let first = |text: String| {
        let error = errors(&interpreter, &text, Limits { max_depth: 10, ..NO_REPAIR }).remove(0);
        (error.kind(), error.span().start(), error.span().end() < 200)
    };
    assert_eq!(first("(".repeat(10_000)), (ErrorKind::TooDeep, 10, true));
    assert_eq!(first("(".repeat(11) + "$"), (ErrorKind::TooDeep, 10, true));
    assert_eq!(first("if a ".repeat(10_000)), (ErrorKind::TooDeep, 50, true));
    assert_eq!(first("a+".repeat(10_000)), (ErrorKind::TooDeep, 0, true));
    assert_eq!(first("{".repeat(10_000)), (ErrorKind::UnexpectedEnd, 10_000, false));
}
