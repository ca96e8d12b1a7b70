//! The Earley parser, on known answers and against a count of derivations by brute force.

use std::collections::BTreeMap;

use ll1gen_testkit::{
    Alternative, Atom, Earley, Grammar, Input, Item, Parse, Rejection, Repeat, RuleId, Tree,
    is_lr1, random_grammar, random_inputs,
};

fn parse(grammar: &str, text: &str) -> Result<Parse, Rejection> {
    Earley::new(&grammar.parse().unwrap(), RuleId(0)).parse(&Input::new(text))
}

#[test]
fn indirect_left_recursion() {
    let grammar = r#"S = A "a" | "b"; A = A "c" | S "d" | "e";"#;
    let found = parse(grammar, "b d c a").unwrap();
    assert_eq!(found.tree.to_string(), r#"(S (A (A (S "b") "d") "c") "a")"#);
    assert!(!found.ambiguous);
    for (text, index, offset, expected) in [
        ("e  c", 2, 4, r#""a" "c""#),
        ("b d  d", 2, 5, r#""a" "c""#),
        ("b $", 1, 2, r#""d" end of input"#),
        ("", 0, 0, r#""b" "e""#),
    ] {
        let error = parse(grammar, text).unwrap_err();
        assert_eq!((error.index, error.offset), (index, offset), "{text}");
        assert_eq!(error.expected.join(" "), expected, "{text}");
    }
}

#[test]
fn a_dead_end_is_not_expected() {
    let error = parse(r#"s = "a" t | "b"; t = "c" t;"#, "a c").unwrap_err();
    assert_eq!((error.index, error.expected), (0, vec![r#""b""#.to_owned()]));
}

#[test]
fn empty_nodes_stretch_no_span() {
    let tree = parse(r#"s = n "a" t n; t = n ("b" | "c")+; n = "x"?;"#, " a  b c").unwrap().tree;
    assert_eq!(tree.to_string(), r#"(s (n) "a" (t (n) "b" "c") (n))"#);
    assert_eq!(tree.spans(), [("s", 1..7), ("n", 1..1), ("t", 4..7), ("n", 4..4), ("n", 7..7)]);
}

#[test]
fn ambiguity_counts_inside_groups_and_cycles() {
    for (grammar, text, ambiguous) in [
        (r#"s = "a"* "a"*;"#, "a", true),
        (r#"s = "a"* "a"*;"#, "", false),
        (r#"s = ("a" | "a");"#, "a", true),
        (r#"s = ("a"?)?;"#, "", true),
        (r#"s = ("a"?)?;"#, "a", false),
        (r#"s = ("a"?)*;"#, "a", true),
        (r#"s = s | "a";"#, "a", true),
        (r#"s = s s | "a" | ;"#, "a a", true),
        (r#"s = t "b" | "a" "c"; t = t | "a";"#, "a c", false),
        (r#"s = s "+" s | "a";"#, "a + a", false),
        (r#"s = s "+" s | "a";"#, "a + a + a", true),
    ] {
        assert_eq!(parse(grammar, text).unwrap().ambiguous, ambiguous, "{grammar} on {text}");
    }
}

#[test]
fn only_trees_of_the_input_are_derived() {
    let grammar: Grammar = r#"s = s "+" s | t; t = "a" "("*;"#.parse().unwrap();
    let derives = |text, sexp: &str| grammar.derives(RuleId(0), &Input::new(text), sexp);
    let a = r#"(s (t "a"))"#;
    assert!(derives("a + a + a", &format!(r#"(s (s {a} "+" {a}) "+" {a})"#)));
    assert!(derives("a + a + a", &format!(r#"(s {a} "+" (s {a} "+" {a}))"#)));
    assert!(!derives("a + a + a", &format!(r#"(s {a} "+" {a} "+" {a})"#)));
    assert!(derives("a ( (", r#"(s (t "a" "(" "("))"#));
    assert!(!derives("a (", a));
    assert!(!derives("(", r#"(s (t "("))"#));
    for wrong in
        [r#"(t "a")"#, r#"(s "a")"#, r#"(s (u "a"))"#, r#"(s (t "a")"#, "(s (t <missing>))"]
    {
        assert!(!derives("a", wrong), "{wrong}");
    }
}

#[test]
fn agrees_with_brute_force_on_random_grammars() {
    let mut seen = [0; 3];
    for seed in 0..300 {
        let grammar = random_grammar(seed);
        let start = *grammar.starts.last().unwrap();
        let (earley, lr1) = (Earley::new(&grammar, start), is_lr1(&grammar));
        let inputs = random_inputs(&grammar, start, seed, 10);
        for input in inputs.iter().filter(|input| input.spans().len() <= 5) {
            let context = format!("{grammar}{input:?}");
            let count = earley.parse(input).map_or(0, |found| {
                let sexp = found.tree.to_string();
                assert!(grammar.derives(start, input, &sexp), "{context}");
                assert_eq!(Tree::from_sexp(&sexp, input), Some(found.tree), "{context}");
                1 + usize::from(found.ambiguous)
            });
            assert_eq!(count, derivations(&grammar, start, &input.tokens()), "{context}");
            assert!(!lr1 || count < 2, "{context}");
            seen[count] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

/// 0, 1, or 2 for several: a fixed point over the EBNF itself, with no helper rules and no items.
fn derivations(grammar: &Grammar, start: RuleId, tokens: &[&str]) -> usize {
    let mut counter = Counter { tokens, rules: vec![Counts::new(); grammar.rules.len()] };
    loop {
        let next = grammar.rules.iter().map(|rule| counter.choice(&rule.alternatives));
        let next: Vec<_> = next.collect();
        if next == counter.rules {
            return next[start.0].get(&(0, tokens.len())).copied().unwrap_or(0);
        }
        counter.rules = next;
    }
}

/// The number of derivations, up to 2, from one place between tokens to another.
type Counts = BTreeMap<(usize, usize), usize>;

fn sum(parts: impl IntoIterator<Item = ((usize, usize), usize)>) -> Counts {
    let mut total = Counts::new();
    for (run, count) in parts {
        let entry = total.entry(run).or_default();
        *entry = (*entry + count).min(2);
    }
    total
}

fn then(left: &Counts, right: &Counts) -> Counts {
    sum(left.iter().flat_map(|(&(start, middle), a)| {
        let rests = right.range((middle, 0)..(middle + 1, 0));
        rests.map(move |(&(_, end), b)| ((start, end), a * b))
    }))
}

struct Counter<'a> {
    tokens: &'a [&'a str],
    rules: Vec<Counts>,
}

impl Counter<'_> {
    fn empty(&self) -> Counts {
        (0..=self.tokens.len()).map(|place| ((place, place), 1)).collect()
    }

    fn choice(&self, alternatives: &[Alternative]) -> Counts {
        sum(alternatives.iter().flat_map(|alternative| {
            let items = alternative.items.iter();
            items.fold(self.empty(), |left, item| then(&left, &self.item(item)))
        }))
    }

    fn item(&self, item: &Item) -> Counts {
        let once = match &item.atom {
            Atom::Literal(text) => {
                let places = (0..self.tokens.len()).filter(|&place| self.tokens[place] == text);
                places.map(|place| ((place, place + 1), 1)).collect()
            }
            Atom::Rule(rule) => self.rules[rule.0].clone(),
            Atom::Group(alternatives) => self.choice(alternatives),
            _ => unreachable!("these grammars have no conditions"),
        };
        match item.repeat {
            None => once,
            Some(Repeat::Optional) => sum(once.into_iter().chain(self.empty())),
            Some(Repeat::Star | Repeat::Lazy) => self.star(&once),
            Some(Repeat::Plus) => then(&once, &self.star(&once)),
        }
    }

    fn star(&self, once: &Counts) -> Counts {
        let mut counts = Counts::new();
        loop {
            let next = sum(then(once, &counts).into_iter().chain(self.empty()));
            if next == counts {
                return counts;
            }
            counts = next;
        }
    }
}
