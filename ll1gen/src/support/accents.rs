//! Joins a letter and the mark after it into one character, as Unicode's form NFC does.
//!
//! Only the letters that `names` keeps in a Rust name are joined; any other is spelt by its number
//! anyway. The full tables would cost every user's build two more crates.

/// A mark, the letters that take it, and those letters with it.
const MARKS: [(char, &str, &str); 17] = [
    ('\u{300}', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
    ('\u{301}', "AEIOUYaeiouyCcLlNnRrSsZz", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"),
    ('\u{302}', "AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
    ('\u{303}', "ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
    ('\u{304}', "AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
    ('\u{306}', "AaEeGgIiOoUuИи", "ĂăĔĕĞğĬĭŎŏŬŭЙй"),
    ('\u{307}', "CcEeGgZz", "ĊċĖėĠġŻż"),
    ('\u{308}', "AEIOUaeiouyYЕе", "ÄËÏÖÜäëïöüÿŸЁё"),
    ('\u{30A}', "AaUu", "ÅåŮů"),
    ('\u{30B}', "OoUu", "ŐőŰű"),
    ('\u{30C}', "CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
    ('\u{327}', "CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
    ('\u{328}', "AaEeIiUu", "ĄąĘęĮįŲų"),
    (
        '\u{3099}',
        "かきくけこさしすせそたちつてとはひふへほう",
        "がぎぐげござじずぜぞだぢづでどばびぶべぼゔ",
    ),
    (
        '\u{3099}',
        "カキクケコサシスセソタチツテトハヒフヘホウワヰヱヲ",
        "ガギグゲゴザジズゼゾダヂヅデドバビブベボヴヷヸヹヺ",
    ),
    ('\u{309A}', "はひふへほ", "ぱぴぷぺぽ"),
    ('\u{309A}', "ハヒフヘホ", "パピプペポ"),
];

/// The text with `o` and U+0308 as `ö`, and so on.
pub(crate) fn composed(text: &str) -> String {
    let mut result = String::new();
    for c in text.chars() {
        let last = result.chars().next_back().filter(|_| !c.is_ascii());
        let joined = last.and_then(|last| with_mark(last, c).or_else(|| hangul(last, c)));
        if joined.is_some() {
            result.pop();
        }
        result.push(joined.unwrap_or(c));
    }
    result
}

fn with_mark(letter: char, mark: char) -> Option<char> {
    let rows = MARKS.iter().filter(|row| row.0 == mark);
    let mut pairs = rows.flat_map(|(_, bare, marked)| bare.chars().zip(marked.chars()));
    pairs.find(|&(bare, _)| bare == letter).map(|(_, marked)| marked)
}

/// Syllables are numbered by their first consonant, then their vowel, then their last consonant.
fn hangul(first: char, second: char) -> Option<char> {
    const VOWELS: u32 = 21;
    const ENDINGS: u32 = 28;
    let (first, second) = (u32::from(first), u32::from(second));
    char::from_u32(match (first, second) {
        (0x1100..=0x1112, 0x1161..=0x1175) => {
            0xAC00 + ((first - 0x1100) * VOWELS + (second - 0x1161)) * ENDINGS
        }
        (0xAC00..=0xD7A3, 0x11A8..=0x11C2) if (first - 0xAC00).is_multiple_of(ENDINGS) => {
            first + (second - 0x11A7)
        }
        _ => return None,
    })
}

#[test]
fn decomposed_words_become_their_usual_form() {
    let words =
        ["gro\u{308}ße", "е\u{308}ж", "テ\u{3099}ータ", "\u{1112}\u{1161}\u{11AB}", "q\u{308}"];
    assert_eq!(words.map(composed), ["größe", "ёж", "データ", "한", "q\u{308}"]);
}
