//! What a predicate means, as far as that is sure.

use std::str::FromStr;

use super::words::{split, unbracketed, words};

/// A longer predicate is not taken apart, which bounds the recursion.
const MAX_WORDS: usize = 300;
/// What the target languages call the input of a lexer or a parser, in lower case.
const INPUTS: [&str; 6] =
    ["_input", "input", "inputstream", "getinputstream()", "tokenstream", "gettokenstream()"];

/// `CODE=true` or `CODE=false`
#[derive(Clone, Debug)]
pub struct Assumption {
    /// As it was given.
    pub code: String,
    /// Its words, without a negation, and the value that those have.
    pub(super) key: String,
    pub(super) value: bool,
}

impl FromStr for Assumption {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (code, value) =
            match text.rsplit_once('=').map(|(code, value)| (code.trim(), value.trim())) {
                Some((code, "true")) => (code, true),
                Some((code, "false")) => (code, false),
                _ => return Err("it must end in `=true` or `=false`".into()),
            };
        let braced =
            code.trim_end_matches('?').strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        let words = words(braced.unwrap_or(code));
        let (mut rest, mut value) = (unbracketed(&words), value);
        while let Some(inner) = negated(rest) {
            (rest, value) = (inner, !value);
        }
        if rest.is_empty() {
            return Err("it needs the code of a predicate before the `=`".into());
        }
        Ok(Self { code: code.into(), key: rest.join(" "), value })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// All of these hold. None at all is `true`.
    All(Vec<Test>),
    False,
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// What comes at this distance, from 1, is or is not one of these.
    Ahead { distance: usize, symbols: Vec<Symbol>, is_among: bool },
    /// The lexer stands in this column, from 0.
    Column(usize),
    /// The token starts in column 0.
    StartsLine,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Character(char),
    Name(String),
    End,
}

/// Reads predicates, and remembers which assumptions they used.
pub struct Judge<'a> {
    pub assumptions: &'a [Assumption],
    pub is_used: Vec<bool>,
}

impl Judge<'_> {
    pub fn meaning(&mut self, code: &str) -> Meaning {
        let words = words(code);
        if words.len() > MAX_WORDS { Meaning::Unknown } else { self.of(&words, true) }
    }

    /// What it means that these words have this value.
    fn of(&mut self, words: &[&str], value: bool) -> Meaning {
        let (words, constant) = (unbracketed(words), |own| {
            if own == value { Meaning::All(Vec::new()) } else { Meaning::False }
        });
        let key = words.join(" ");
        let assumed =
            Vec::from_iter((0..self.is_used.len()).filter(|&at| self.assumptions[at].key == key));
        assumed.iter().for_each(|&at| self.is_used[at] = true);
        if let Some(&at) = assumed.first() {
            return constant(self.assumptions[at].value);
        }
        if split(words, &["?", "if", ";", "="]).len() > 1 {
            return Meaning::Unknown;
        }
        for (sign, needs_all) in [("||", !value), ("&&", value)] {
            let parts = split(words, &[sign]);
            if parts.len() > 1 {
                let parts = parts.into_iter().map(|part| self.of(part, value)).collect();
                return if needs_all { all(parts) } else { any(parts) };
            }
        }
        match (negated(words), words) {
            (Some(inner), _) => self.of(inner, !value),
            (_, ["true" | "True"]) => constant(true),
            (_, ["false" | "False"]) => constant(false),
            _ => comparison(words, value).map_or(Meaning::Unknown, |test| Meaning::All(vec![test])),
        }
    }
}

/// What these words deny, if that is all that they do.
fn negated<'w, 'a>(words: &'w [&'a str]) -> Option<&'w [&'a str]> {
    let is_whole = |rest, looser| split(rest, looser).len() == 1;
    match words {
        ["not", rest @ ..] if is_whole(rest, &["&&", "||", "if"]) => Some(unbracketed(rest)),
        ["!", rest @ ..]
            if is_whole(
                rest,
                &["&&", "||", "?", "==", "!=", "<", ">", "<=", ">=", "&", "|", "^"],
            ) =>
        {
            Some(unbracketed(rest))
        }
        _ => None,
    }
}

fn all(parts: Vec<Meaning>) -> Meaning {
    parts.into_iter().fold(Meaning::All(Vec::new()), |so_far, part| match (so_far, part) {
        (Meaning::False, _) | (_, Meaning::False) => Meaning::False,
        (Meaning::All(earlier), Meaning::All(more)) => Meaning::All([earlier, more].concat()),
        _ => Meaning::Unknown,
    })
}

fn any(mut parts: Vec<Meaning>) -> Meaning {
    if parts.contains(&Meaning::All(Vec::new())) {
        return Meaning::All(Vec::new());
    }
    parts.retain(|part| *part != Meaning::False);
    let among = |part: &Meaning| match part {
        Meaning::All(tests) => match &tests[..] {
            [Test::Ahead { distance, symbols, is_among: true }] => {
                Some((*distance, symbols.clone()))
            }
            _ => None,
        },
        _ => None,
    };
    let either = |a: Meaning, b: Meaning| match (among(&a), among(&b)) {
        (Some((distance, first)), Some((other, second))) if distance == other => {
            Meaning::All(vec![Test::Ahead {
                distance,
                symbols: [first, second].concat(),
                is_among: true,
            }])
        }
        _ => Meaning::Unknown,
    };
    parts.into_iter().reduce(either).unwrap_or(Meaning::False)
}

/// The test that a comparison has this value.
fn comparison(words: &[&str], value: bool) -> Option<Test> {
    let [left, right] = split(words, &["==", "!="])[..] else { return None };
    let is_equal = (words[left.len()] == "==") == value;
    [(left, right), (right, left)].into_iter().find_map(|(asked, other)| {
        let (asked, other) = (unbracketed(asked).concat().to_lowercase(), unbracketed(other));
        if let Some(distance) = distance(&asked) {
            return Some(Test::Ahead {
                distance,
                symbols: vec![symbol(other)?],
                is_among: is_equal,
            });
        }
        let column = other.concat().parse().ok().filter(|_| is_equal)?;
        match asked.trim_start_matches('_').trim_start_matches("get").trim_end_matches("()") {
            "charpositioninline" | "column" => Some(Test::Column(column)),
            "tokenstartcharpositioninline" | "tokenstartcolumn" if column == 0 => {
                Some(Test::StartsLine)
            }
            _ => None,
        }
    })
}

/// The 1 of `_input.la(1)` or of `_input.lt(1).gettype()`.
fn distance(asked: &str) -> Option<usize> {
    let call = INPUTS.iter().find_map(|input| asked.strip_prefix(input)?.strip_prefix('.'))?;
    let (method, rest) = call.split_once('(')?;
    let (number, rest) = rest.split_once(')')?;
    let is_known =
        matches!((method, rest), ("la", "") | ("lt", ".type" | ".gettype()" | ".gettokentype()"));
    number.parse().ok().filter(|&distance| is_known && distance > 0)
}

fn symbol(words: &[&str]) -> Option<Symbol> {
    let quoted = match words {
        ["EOF"] | ["-", "1"] | ["IntStream" | "CharStream", ".", "EOF"] => {
            return Some(Symbol::End);
        }
        [name] if name.starts_with(char::is_uppercase) => {
            return Some(Symbol::Name((*name).into()));
        }
        [number] if number.starts_with(|c: char| c.is_ascii_digit()) => {
            // A leading 0 means base 8 in some languages.
            let code = match number.strip_prefix("0x") {
                Some(digits) => u32::from_str_radix(digits, 16).ok(),
                None => number.parse().ok().filter(|_| !number.starts_with('0')),
            };
            return char::from_u32(code?).map(Symbol::Character);
        }
        [quoted]
        | ["ord", "(", quoted, ")"]
        | [quoted, ".", "charCodeAt" | "codePointAt" | "codeUnitAt", "(", "0", ")"] => quoted,
        _ => return None,
    };
    let text = ['\'', '"']
        .into_iter()
        .find_map(|quote| quoted.strip_prefix(quote)?.strip_suffix(quote))?;
    let character = match Vec::from_iter(text.chars())[..] {
        [only] | ['\\', only @ ('\\' | '\'' | '"')] => only,
        ['\\', 'n'] => '\n',
        ['\\', 'r'] => '\r',
        ['\\', 't'] => '\t',
        ['\\', 'u', _, _, _, _] => char::from_u32(u32::from_str_radix(&text[2..], 16).ok()?)?,
        _ => return None,
    };
    Some(Symbol::Character(character))
}
