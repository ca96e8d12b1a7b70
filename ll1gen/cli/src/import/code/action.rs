//! Recognises the actions of a lexer that say no more than a command after `->` could.

use super::words::words;

/// The tests that the stack of modes is not empty, in lower case and without punctuation.
const HAS_MODES: [&str; 11] = [
    "modestack",
    "! modestack isempty",
    "! modestack empty",
    "modestack size > 0",
    "modestack size != 0",
    "modestack length",
    "modestack length > 0",
    "modestack count > 0",
    "modestack count != 0",
    "len modestack > 0",
    "modestack isnotempty",
];

pub enum Command<'a> {
    Push(&'a str),
    Pop,
    Goto(&'a str),
    Type(&'a str),
    Hide,
    Skip,
    More,
}

/// The commands that some code is. `None` if it does anything else too.
pub fn commands(code: &str) -> Option<Vec<Command<'_>>> {
    let mut words = words(code);
    words.retain(|word| !matches!(*word, "(" | ")" | "{" | "}" | ";" | ":" | "."));
    let plain =
        Vec::from_iter(words.iter().map(|word| word.trim_start_matches('_').to_lowercase()));
    let plain = Vec::from_iter(plain.iter().map(String::as_str));
    let (mut all, mut at) = (Vec::new(), 0);
    while at < words.len() {
        let (command, length) = match plain[at..] {
            ["pushmode", _, ..] => (Command::Push(words[at + 1]), 2),
            ["mode" | "setmode", _, ..] => (Command::Goto(words[at + 1]), 2),
            ["popmode", ..] => (Command::Pop, 1),
            // `pop` does nothing on an empty stack. Being last, it is all that the `if` governs.
            ["if", ref test @ .., "popmode"] if HAS_MODES.contains(&&*test.join(" ")) => {
                (Command::Pop, test.len() + 2)
            }
            ["settype", _, ..] => (Command::Type(words[at + 1]), 2),
            ["setchannel", "hidden", ..] => (Command::Hide, 2),
            ["skip", ..] => (Command::Skip, 1),
            ["more", ..] => (Command::More, 1),
            _ => return None,
        };
        all.push(command);
        at += length;
    }
    Some(all)
}
