//! Unbounded lookahead at run time: its two methods, its work, and the readings of tokens.
//!
//! For the long run: `LL1GEN_EFFORT=100 cargo test --release -p ll1gen both_methods -- --nocapture`.

use ll1gen::internal::{Interpreter, analyse};
use ll1gen_runtime::ErrorKind;
use ll1gen_runtime::internal::{Allowance, Allowances};
use ll1gen_testkit::{Backtracker, Input, random_ambiguous_grammar, random_inputs, rounds};
use pretty_assertions::assert_eq;

use crate::support::{PRELUDE, accepted, parse};

const NOTHING: Allowance = Allowance { base: 0, each: 0 };

fn per_unit(each: u64) -> Allowance {
    Allowance { base: each, each }
}

/// Fails with `TooMuchLookahead` past so many steps for each byte.
fn only_looking_ahead(steps: u64) -> Allowances {
    Allowances { lookahead: per_unit(steps), backtracking: NOTHING, ..Allowances::DEFAULT }
}

/// Fails with `TooMuchLookahead` past so many steps for each token.
fn only_backtracking(steps: u64) -> Allowances {
    Allowances { lookahead: NOTHING, backtracking: per_unit(steps), ..Allowances::DEFAULT }
}

/// The tree of each input without its quotes, or else the place and kind of its first error.
fn results(rules: &str, limits: Allowances, inputs: &[&str]) -> Vec<String> {
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    let mut interpreter = Interpreter::new(&analysis).unwrap();
    interpreter.engine.allowances = limits;
    let result = |input: &&str| match parse(&interpreter, input) {
        (tree, errors) if errors.is_empty() => tree.replace('"', ""),
        (_, errors) => format!("{:?} at {}", errors[0].kind(), errors[0].span().start()),
    };
    inputs.iter().map(result).collect()
}

#[track_caller]
fn assert_both_methods_give(rules: &str, cases: &[(&str, &str)]) {
    let (inputs, wanted): (Vec<_>, Vec<_>) = cases.iter().copied().unzip();
    assert_eq!(results(rules, only_looking_ahead(1_000), &inputs), wanted, "looking ahead");
    assert_eq!(results(rules, only_backtracking(1_000), &inputs), wanted, "backtracking");
}

#[track_caller]
fn assert_parses_within(rules: &str, limits: Allowances, input: &str) {
    let result = &results(rules, limits, &[input])[0];
    assert!(result.starts_with('('), "{result}");
}

#[test]
fn a_soft_keyword_is_a_name_where_only_that_is_valid() {
    assert_both_methods_give(
        "%soft 'var' for id; %lookahead *; s = decl | set; decl = 'var' id ';'; set = id '=' id ';';",
        &[
            ("var = x;", "(s (set var = x ;))"),
            ("var var;", "(s (decl var var ;))"),
            ("var ;", "UnexpectedToken at 4"),
        ],
    );
}

#[test]
fn the_keyword_wins_over_an_earlier_alternative() {
    assert_both_methods_give(
        "%soft 'k' for id; %lookahead *; s = a id ';' | b 'k' ';'; a = '(' a ')' | id; b = '(' b ')' | id;",
        &[("(x) k;", "(s (b ( (b x) )) k ;)"), ("(k) x;", "(s (a ( (a k) )) x ;)")],
    );
}

#[test]
fn a_literal_is_split_where_only_that_is_valid() {
    assert_both_methods_give(
        "%split '>>' '>='; %lookahead *; t = id ('<' t '>')?;
         %start s; s = t id | t '==' id | id '<' id '<' id '>>' id '!' | id '<' id '>=' '=' '!';",
        &[
            ("a<b<c>> d", "(s (t a < (t b < (t c) >) >) d)"),
            ("a<b<c>> d!", "(s a < b < c >> d !)"),
            ("a<b>==c", "(s (t a < (t b) >) == c)"),
            ("a<b>==!", "(s a < b >= = !)"),
            ("a<b<c>> d d", "UnexpectedToken at 10"),
        ],
    );
}

#[test]
fn nested_decisions_step_over_what_an_outer_one_has_read() {
    let rules = "%lookahead *; s = a '?' | b '!' | id; a = '(' a ')' | '{' s '}'; b = '(' b ')' | '{' s '}';";
    assert_parses_within(
        rules,
        only_looking_ahead(8),
        &("{".repeat(2_000) + "x" + &"}!".repeat(2_000)),
    );
}

#[test]
fn nesting_that_alternatives_read_by_different_rules_is_linear_too() {
    let rules = "%lookahead *; top = list '.'; list = x list ',' | y other '?' '!' | ε;
                 other = y other '?' | ε; x = id; y = id;";
    let limits = Allowances { lookahead: per_unit(8), ..only_backtracking(30) };
    assert_parses_within(rules, limits, &("a ".repeat(3_000) + &",".repeat(3_000) + "."));
}

#[test]
fn a_full_automaton_is_replaced_and_the_tree_stays_the_same() {
    // Each word leads to states of its own, and the input has all the words again and again.
    let words: Vec<_> = (0..60).map(|index| format!("w{index}")).collect();
    let choice = words.iter().map(|word| format!("'{word}' '{word}'")).collect::<Vec<_>>();
    let rules = format!(
        "%lookahead *; top = s*; s = a '?' | b '!'; a = '(' a ')' | {0}; b = '(' b ')' | {0};",
        choice.join(" | ")
    );
    let round: String = words.iter().map(|word| format!("(((({word} {word})))) ! ")).collect();
    let input = round.repeat(10);
    let with = |automaton_bytes, moves| {
        let new_moves = Allowance { base: moves, each: 0 };
        let limits = Allowances { automaton_bytes, new_moves, ..only_looking_ahead(1_000) };
        results(&rules, limits, &[&input]).remove(0)
    };
    let (small, large, few, many) = (8 << 10, 32 << 20, 3_000, u64::MAX);
    let tree = with(large, few);
    assert!(tree.starts_with("(top (s (b"), "{tree}");
    assert_eq!(with(small, many), tree);
    // A small one forgets its moves, so it has to work them out in each round.
    assert!(with(small, few).starts_with("TooMuchLookahead"));
    // Within one decision it cannot be replaced, so looking ahead gives up.
    assert!(with(0, many).starts_with("TooMuchLookahead"));
}

#[test]
fn prediction_stops_at_its_work_limit_with_an_error_and_a_tree() {
    // Any `id` may be the middle, so the work is quadratic.
    let analysis =
        accepted(&format!("{PRELUDE}%lookahead *; top = odd '.'; odd = id odd id | id;"));
    let mut interpreter = Interpreter::new(&analysis).unwrap();
    interpreter.engine.allowances =
        Allowances { lookahead: per_unit(16), ..only_backtracking(100) };
    assert_eq!(parse(&interpreter, &("a ".repeat(21) + ".")).1, []);
    let (tree, errors) = parse(&interpreter, &("a ".repeat(601) + "."));
    assert_eq!(
        (errors.len(), errors[0].kind(), tree.as_str()),
        (1, ErrorKind::TooMuchLookahead, "(top (odd <missing>) <missing>)")
    );
    assert_eq!(
        errors[0].message(),
        "deciding between the alternatives of `odd` takes too much lookahead here: `odd id` or nothing"
    );
}

#[test]
fn the_search_for_a_mistake_stops_at_its_limit_on_memory() {
    let rules = "%lookahead *; s = a '!' | b '?'; a = '(' a ')' | id; b = '(' b ')' | id;";
    let (short, long) = ("(".repeat(10), "(".repeat(1_000));
    let few =
        Allowances { recovery_stacks: Allowance { base: 500, each: 0 }, ..Allowances::DEFAULT };
    assert_eq!(results(rules, Allowances::DEFAULT, &[&long]), ["UnexpectedEnd at 1000"]);
    let limited = results(rules, few, &[&short, &long]);
    assert_eq!(limited[0], "UnexpectedEnd at 10");
    assert!(limited[1].starts_with("TooMuchLookahead"), "{limited:?}");
}

#[test]
fn a_contextual_token_is_read_where_any_candidate_takes_it() {
    assert_both_methods_give(
        r#"%token regex = r"/[a-z ]+/"; %contextual regex; %lookahead *;
           s = a regex '!' | b '/' id '/' id | b '?' '/' id '/' id;
           a = '(' a ')' | id; b = '(' b ')' | id;"#,
        &[
            ("(x) /y/ !", "(s (a ( (a x) )) /y/ !)"),
            ("(x) ? /y/ z", "(s (b ( (b x) )) ? / y / z)"),
            ("(x) /y/ z", "UnexpectedToken at 8"),
        ],
    );
}

#[test]
fn a_contextual_token_after_a_split_is_read_for_all_readings() {
    // After the split, no B can stand at the last `0`. After the whole literal it can.
    assert_both_methods_give(
        r#"%token B = r"1|0+"; %contextual B; %split ')0'; %prefer s;
           s = ')0' B B | ')' B B '!' | '0';"#,
        &[(")010", "(s )0 1 0)"), (")01!", "(s ) 0 1 !)")],
    );
}

#[test]
fn a_tie_on_a_way_that_the_input_does_not_take_is_no_ambiguity() {
    let analysis = accepted(
        "%lookahead *; root = 'x' | '(' | root item 'x' '=='; list = '(' '==' 'x'+ | item list;
         item = '==' list | '==' list 'if' | 'x'+ 'if' '==' item;",
    );
    let parsed = Interpreter::new(&analysis).unwrap().parse(0, "(====(==xxx(==xx==", 1);
    assert_eq!((parsed.errors, parsed.other_readings.len()), (vec![], 0));
}

#[test]
fn a_repaired_input_still_has_both_readings() {
    let rules = "%split '>>'; %lookahead *; s = (t id ';' | id '<' id '<' id '>>' id '!')*; t = id ('<' t '>')?;";
    let analysis = accepted(&format!("{PRELUDE}{rules}"));
    let (tree, errors) =
        parse(&Interpreter::new(&analysis).unwrap(), "a b ; ; a<b<c>> d; a<b<c>> d!");
    assert_eq!(
        (tree.replace('"', "").as_str(), errors.len()),
        ("(s (t a) b ; (t a < (t b < (t c) >) >) d ; a < b < c >> d !)", 1)
    );
}

/// In random ambiguous grammars `a` is made soft for `b`, and `c` is written `))` and can be split.
/// The oracle tries the ways to read such tokens in order, each on a parser that backtracks.
#[test]
fn both_methods_find_the_best_readings_and_then_the_best_tree() {
    let (mut compared, mut with_second_reading, mut given_up) = (0, 0, 0);
    for seed in 0..rounds(100) {
        let grammar = random_ambiguous_grammar(seed);
        let mut source = grammar.to_string();
        let [is_soft, is_split] = [["a", "b"], ["c", ")"]]
            .map(|pair| pair.iter().all(|literal| source.contains(&format!("\"{literal}\""))));
        if is_soft {
            source = source.replace("\"b\"", "B") + "%token B = r\"[ab]\"; %soft 'a' for B;";
        }
        if is_split {
            source = source.replace("\"c\"", "'))'") + "%split '))';";
        }
        let analysis = analyse(&source);
        let Some(mut interpreter) = Interpreter::new(&analysis) else { continue };
        if grammar.preferred.len() < grammar.rules.len() {
            continue;
        }
        let (start, oracle) = (grammar.starts[0], Backtracker::new(&grammar));
        for input in random_inputs(&grammar, start, seed, 12) {
            let mut text = input.tokens().join(" ");
            if input.tokens().len() > 10 {
                continue;
            }
            // Inputs that need the second reading would be rare otherwise.
            if is_soft {
                text = text.replacen('b', "a", 2);
            }
            if is_split {
                text = text.replacen(") )", "c", 1);
            }
            let mut readings = vec![String::new()];
            for token in text.split(' ') {
                let ways = match token {
                    "a" if is_soft => vec!["a", "b"],
                    "c" if is_split => vec!["c", ") )"],
                    _ => vec![token],
                };
                let longer = |before| ways.iter().map(move |way| format!("{before} {way}"));
                readings = readings.into_iter().flat_map(longer).collect();
            }
            let mut trees = readings.iter().map(|text| oracle.parse(start, &Input::new(text)));
            let best = trees.by_ref().enumerate().find_map(|(rank, tree)| Some((rank, tree?)));
            let plain = |tree: String| tree.replace("\"b\"", "\"a\"").replace("\"))\"", "\"c\"");
            let wanted = best.as_ref().map(|(_, tree)| plain(tree.to_string()));

            let text = if is_split { text.replace('c', "))") } else { text };
            for limits in
                [only_looking_ahead(100_000), only_backtracking(100_000), Allowances::DEFAULT]
            {
                interpreter.engine.allowances = limits;
                let (tree, errors) = parse(&interpreter, &text);
                // Each soft keyword can double the threads of lookahead. Backtracking is there for that.
                if limits.backtracking.base == 0
                    && errors.iter().any(|error| error.kind() == ErrorKind::TooMuchLookahead)
                {
                    given_up += 1;
                    continue;
                }
                let about = format!("seed {seed}, {text:?}, {limits:?}, {errors:?}\n{source}");
                assert_eq!(errors.is_empty().then(|| plain(tree)), wanted, "{about}");
            }
            compared += 1;
            with_second_reading += u64::from(best.is_some_and(|(rank, _)| rank > 0));
        }
    }
    println!("{compared} inputs, of which {with_second_reading} need a second reading");
    assert!(with_second_reading > rounds(20));
    assert!(given_up * 1_000 < compared, "lookahead alone gave up on {given_up}");
}
