//! Makes the grammars and their inputs, and writes a grammar as `.ll1`.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use fastrand::Rng;

use super::{Branch, Declaration, Definition, Item, Switch, TokenGrammar};

const LITERALS: &[&str] =
    &["a", "ab", "if", "Éa", ">", ">>", ">>=", "=", ".", "..", "(", ")", "1", "#"];
const CLASSES: &[&str] =
    &["a", "b", "abfi", "1", "1a", ".", ">=", "éÉa", "#", " a", "\n ", "(", "abfi1.>=é "];
const BLANKS: &[&str] = &[
    " ", " ", "\n", "\n  ", "\n    ", "\r\n\t", "\r", " # a\n", "\n\n ", "\n {a}", "{\n }", "\\\n",
];

/// The grammar of a seed.
pub fn random_token_grammar(seed: u64) -> TokenGrammar {
    let rng = &mut Rng::with_seed(seed);
    let modes = [1, 1, 2, 3][rng.usize(..4)];
    let item = |class, counts| Item(class, counts, false);
    let mut definitions = vec![
        Definition::Pattern(vec![("", vec![item(" \t\r\n", 1..usize::MAX)], "")]),
        // A line comment, a block comment and a line join.
        Definition::Pattern(vec![
            ("", vec![item("#", 1..2), item(" ab", 0..usize::MAX)], ""),
            ("", vec![item("{", 1..2), item(" a\n", 0..usize::MAX), item("}", 1..2)], ""),
            ("", vec![item("\\", 1..2), item("\n", 1..2)], ""),
        ]),
    ];
    definitions
        .extend(LITERALS.iter().filter(|_| rng.bool()).map(|text| Definition::Literal(text)));
    definitions.extend((0..rng.usize(1..5)).map(|_| random_pattern(rng)));
    let mut declarations = Vec::new();
    for (token, definition) in definitions.iter().enumerate() {
        for mode in
            (0..modes).filter(|&mode| mode == token % modes || rng.u8(..4) > 0).collect::<Vec<_>>()
        {
            let switch =
                [Switch::Push(rng.usize(..modes)), Switch::Goto(rng.usize(..modes)), Switch::Pop];
            let switch = switch.get(rng.usize(..12)).copied().filter(|_| modes > 1 && token > 0);
            declarations.push(Declaration { token, mode, definition: definition.clone(), switch });
        }
    }
    let seen = 2..definitions.len();
    let literal =
        |text| definitions.iter().position(|d| matches!(d, Definition::Literal(t) if *t == text));
    let mut readings = Vec::new();
    for (token, definition) in definitions.iter().enumerate().filter(|_| rng.bool()) {
        let Definition::Literal(text) = definition else { continue };
        let first = text.get(..1).filter(|_| text.len() > 1).and_then(literal);
        let is_name = |&name: &usize| {
            matches!(definitions[name], Definition::Pattern(_))
                && definitions[name].longest(text, 0, false) == Some(text.len())
        };
        let name = seen.clone().find(is_name).map(|name| (token, name, false));
        readings.extend(name.or(first.map(|first| (token, first, true))));
    }
    let mut token_count = definitions.len();
    let mut add = |count| (token_count += count, token_count - count).1;
    let brackets = literal("(").zip(literal(")").or(literal(">>")));
    let layout = (rng.u8(..3) == 0).then(|| (add(3), brackets));
    let newline = (rng.u8(..3) == 0)
        .then(|| (add(1), seen.clone().filter(|&token| token == 2 || rng.bool()).collect()));
    let state = |_| {
        let stands = |token| token >= definitions.len() || token >= 2 && rng.u8(..5) > 0;
        let standing: Vec<_> = (0..token_count).map(stands).collect();
        standing.into_iter().map(|stands| stands.then(|| rng.usize(..3))).collect()
    };
    TokenGrammar {
        states: (0..3).map(state).collect(),
        contextual: seen.filter(|_| seed.is_multiple_of(2) && rng.u8(..4) == 0).collect(),
        skipped: BTreeSet::from([0, 1]),
        ignores_case: rng.u8(..4) == 0,
        fallbacks: vec![None; modes],
        token_count,
        declarations,
        readings,
        layout,
        newline,
    }
}

fn random_pattern(rng: &mut Rng) -> Definition {
    let class = |rng: &mut Rng| CLASSES[rng.usize(..CLASSES.len())];
    let mut branch = || {
        let mut item = |index| {
            let counts = [1..2, 1..usize::MAX, 2..4, 0..2, 0..usize::MAX];
            Item(
                class(rng),
                counts[rng.usize(..if index == 0 { 3 } else { 5 })].clone(),
                rng.bool(),
            )
        };
        let items = [item(0), item(1), item(2)];
        let anchor = ["^", "^", r"\A"].get(rng.usize(..12)).copied().unwrap_or_default();
        (anchor, items[..rng.usize(1..4)].to_vec(), if rng.u8(..4) == 0 { class(rng) } else { "" })
    };
    let branches = [branch(), branch()];
    Definition::Pattern(branches[..rng.usize(1..3)].to_vec())
}

impl TokenGrammar {
    /// The same with an `%else` in some modes. Each leads to an earlier mode, so none goes round.
    pub fn with_fallbacks(mut self, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        for (mode, fallback) in self.fallbacks.iter_mut().enumerate().skip(1) {
            *fallback =
                [Some(Switch::Pop), Some(Switch::Goto(rng.usize(..mode))), None][rng.usize(..3)];
        }
        self
    }

    /// A text of pieces that its tokens may match. Most of it is valid, as it grows piece by piece.
    pub fn random_text(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for round in (0..rng.usize(5..40)).rev() {
            let list = [LITERALS, BLANKS, &["A", "é", "b", "f", "11", "IF"]][rng.usize(..3)];
            let longer = text.clone() + list[rng.usize(..list.len())];
            if round == 0 || self.read(&longer).1.is_none() {
                text = longer;
            }
        }
        text
    }
}

impl fmt::Display for TokenGrammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names =
            |tokens: &BTreeSet<usize>| tokens.iter().map(|t| format!(" T{t}")).collect::<String>();
        let class = |class: &str| format!("[{}]", class.escape_debug());
        let mode = |mode| if mode == 0 { "main".into() } else { format!("m{mode}") };
        let switch_text = |switch| match switch {
            Switch::Push(to) => format!(" push {}", mode(to)),
            Switch::Goto(to) => format!(" goto {}", mode(to)),
            Switch::Pop => " pop".into(),
        };
        for (index, members) in CLASSES.iter().enumerate() {
            writeln!(f, "%fragment F{index} = r\"{}\";", class(members))?;
        }
        for Declaration { token, mode: own, definition, switch } in &self.declarations {
            let mut text = String::new();
            match definition {
                Definition::Literal(literal) => write!(text, "{literal:?}")?,
                Definition::Pattern(branches) => {
                    let item = |Item(members, counts, is_fragment): &Item| {
                        let index = CLASSES
                            .iter()
                            .position(|known| known == members)
                            .filter(|_| *is_fragment);
                        let most = if counts.end == usize::MAX {
                            String::new()
                        } else {
                            (counts.end - 1).to_string()
                        };
                        let members = index.map_or(class(members), |index| format!("(?&F{index})"));
                        format!("{members}{{{},{most}}}", counts.start)
                    };
                    let branch = |(anchor, items, unless): &Branch| {
                        let guard = (!unless.is_empty()).then(|| format!("(?!{})", class(unless)));
                        anchor.to_string()
                            + &items.iter().map(item).chain(guard).collect::<String>()
                    };
                    write!(text, "r\"{}\"", Vec::from_iter(branches.iter().map(branch)).join("|"))?;
                }
            }
            text.extend(switch.map(switch_text));
            let word = if self.skipped.contains(token) { "%skip" } else { "%token" };
            writeln!(f, "%mode {} {{ {word} T{token} = {text}; }}", mode(*own))?;
        }
        for (own, fallback) in self.fallbacks.iter().enumerate() {
            if let Some(switch) = *fallback {
                writeln!(f, "%mode {} {{ %else{}; }}", mode(own), switch_text(switch))?;
            }
        }
        for &(token, other, is_split) in &self.readings {
            if is_split {
                writeln!(f, "%split T{token};")?
            } else {
                writeln!(f, "%soft T{token} for T{other};")?
            }
        }
        if !self.contextual.is_empty() {
            writeln!(f, "%contextual{};", names(&self.contextual))?;
        }
        if let Some((newline, brackets)) = self.layout {
            let except = brackets.map(|(open, close)| format!(" except T{open} T{close}"));
            writeln!(
                f,
                "%layout{}{};",
                names(&(newline..newline + 3).collect()),
                except.unwrap_or_default()
            )?;
        }
        if let Some((made, after)) = &self.newline {
            writeln!(f, "%newline T{made} after{};", names(after))?;
        }
        f.write_str(if self.ignores_case { "%ignore_case;\n" } else { "" })?;
        for (index, state) in self.states.iter().enumerate() {
            let steps =
                (0..self.token_count).filter_map(|t| Some(format!("T{t} s{} | ", state[t]?)));
            writeln!(f, "s{index} = {};", steps.collect::<String>())?;
        }
        Ok(())
    }
}
