//! A recipe for a text of any size, and random changes to one.

use std::fmt;

use fastrand::Rng;
use ll1gen::internal::{Interpreter, Label, Step};

/// A message shows no more of a part than so many characters.
const SHOWN: usize = 60;

/// How often the middle three parts come in a text. With 100 or more, each can hold an error.
const GROUPS: [usize; 3] = [1, 100, 2_000];

/// The text `u vvv… w xxx… y`, as in the pumping lemma.
#[derive(Clone)]
pub struct Recipe {
    /// The words of `u`, `v`, `w`, `x` and `y`, each with the blanks before it.
    parts: [Vec<String>; 5],
    groups: usize,
}

/// A valid text to take recipes from.
pub struct Model {
    pub words: Vec<String>,
    /// For each node: its rule, and the indices of its first word and the one after its last.
    nodes: Vec<(String, usize, usize)>,
}

impl Model {
    /// `None` if the text is faulty or empty.
    pub fn new(interpreter: &Interpreter<'_>, text: &str) -> Option<Self> {
        let parsed = interpreter.parse(0, text, 1);
        let (mut words, mut nodes, mut open, mut end) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for step in parsed.tree.walk() {
            match step {
                Step::Enter(Label::Token(token)) if !token.span.is_empty() => {
                    let gap = &text[end..token.span.start()];
                    let blanks = gap.rfind('\n').map_or(&" "[..gap.len().min(1)], |at| &gap[at..]);
                    words.push(blanks.to_owned() + &text[token.span.range()]);
                    end = token.span.end();
                }
                Step::Enter(Label::Alternative(_)) => open.push(words.len()),
                Step::Leave(label @ Label::Alternative(_)) => {
                    let (first, rule) = (open.pop()?, interpreter.written.rule_name(label));
                    let rule = rule.filter(|_| first < words.len());
                    nodes.extend(rule.map(|rule| (rule.into(), first, words.len())));
                }
                Step::Enter(_) | Step::Leave(_) => {}
            }
        }
        (parsed.errors.is_empty() && !nodes.is_empty()).then_some(Self { words, nodes })
    }

    /// Pumps a node and one of the same rule inside it, or else repeats the node.
    pub fn recipe(&self, random: &mut Rng) -> Recipe {
        let (rule, start, end) = &self.nodes[random.usize(..self.nodes.len())];
        let inner = self.nodes.iter().filter(|(other, from, to)| {
            other == rule && start <= from && to <= end && to - from < end - start
        });
        let inner = random.choice(Vec::from_iter(inner));
        let (from, to) = inner.map_or((*end, *end), |&(_, from, to)| (from, to));
        let cuts = [0, *start, from, to, *end, self.words.len()];
        let parts = std::array::from_fn(|part| self.words[cuts[part]..cuts[part + 1]].to_vec());
        Recipe { parts, groups: 1 }
    }
}

impl Recipe {
    /// Its text, with repeated parts of about so many bytes in all.
    pub fn text(&self, bytes: usize) -> String {
        let [u, v, w, x, y] = self.parts.each_ref().map(|words| words.concat());
        let groups = self.groups.min(bytes / (v.len() + w.len() + x.len()).max(1)).max(1);
        let times = (bytes / groups).saturating_sub(w.len()) / (v.len() + x.len()).max(1);
        u + &[v.repeat(times), w, x.repeat(times)].concat().repeat(groups) + &y
    }

    /// The same with one change, for which it may use one of these words.
    pub fn changed(&self, random: &mut Rng, words: &[String]) -> Self {
        let mut changed = self.clone();
        let part = &mut changed.parts[[1, 1, 1, 2, 3, 3, 4][random.usize(..7)]];
        let (at, word) = (random.usize(..=part.len()), words[random.usize(..words.len())].clone());
        let end = part.len().min(at + 1);
        match random.u8(..10) {
            0 | 1 => part.insert(at, word),
            2 | 3 => _ = part.splice(at..end, [word]),
            4 | 5 => _ = part.drain(at..end),
            6 => _ = part.drain(at..random.usize(at..=part.len())),
            7 => part.clear(),
            8 => part[at..].iter_mut().for_each(|word| *word = shortened(word)),
            _ => changed.groups = GROUPS[random.usize(..GROUPS.len())],
        }
        changed
    }
}

/// A word without blanks before it, or a name of one letter.
fn shortened(word: &str) -> String {
    match word.trim_start() {
        name if name.starts_with(char::is_alphabetic) && name.len() > 8 => " a".into(),
        name if name.starts_with(char::is_alphanumeric) => format!(" {name}"),
        sign => sign.into(),
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [u, rest @ ..] = self.parts.each_ref().map(|words| words.concat());
        let u: String = u.chars().skip(u.chars().count().saturating_sub(SHOWN / 2)).collect();
        let [v, w, x, y] = rest.map(|part| part.chars().take(SHOWN).collect::<String>());
        write!(f, "…{u:?} ({v:?}* {w:?} {x:?}*) × {} {y:.10?}…", self.groups)
    }
}
