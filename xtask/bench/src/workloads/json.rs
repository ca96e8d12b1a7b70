//! Seeded JSON of three kinds.

use super::words::{phrase, pick, word};
use fastrand::Rng;

/// Compact outlines on a map: long numbers in arrays of two.
pub fn numbers(bytes: usize) -> String {
    array_of(bytes, |rng| {
        let points: Vec<_> = (0..rng.u32(20..400))
            .map(|_| {
                let (east, north) = (rng.f64() * 360.0 - 180.0, rng.f64() * 180.0 - 90.0);
                format!("[{east:.12},{north:.12}]")
            })
            .collect();
        format!(r#"{{"area":{:e},"outline":[{}]}}"#, rng.f64() * 1e6, points.join(","))
    })
}

/// Indented records: small nested objects with short values.
pub fn objects(bytes: usize) -> String {
    array_of(bytes, |rng| object(rng, 1))
}

/// Messages: long strings, with some escapes and some text beyond ASCII.
pub fn strings(bytes: usize) -> String {
    const JOINTS: &[&str] =
        &[". ", ". ", ", ", ", ", r"\n", r#" \"so\" "#, r" \u00e9 ", " größer ", " 東京 ", " 🙂 "];
    array_of(bytes, |rng| {
        let body: String =
            (0..rng.u32(1..12)).map(|_| phrase(rng, 12) + pick(rng, JOINTS)).collect();
        let (title, path) = (phrase(rng, 6), word(rng));
        format!(
            r#"{{"title": "{title}", "path": "\/{path}\/{:x}", "body": "{body}"}}"#,
            rng.u64(..)
        )
    })
}

fn array_of(bytes: usize, item: fn(&mut Rng) -> String) -> String {
    let rng = &mut Rng::with_seed(1);
    let mut text = format!("[\n  {}", item(rng));
    while text.len() < bytes {
        text += ",\n  ";
        text += &item(rng);
    }
    text + "\n]\n"
}

fn object(rng: &mut Rng, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let members: Vec<_> = (0..rng.u32(2..9))
        .map(|_| {
            let (first, second) = (word(rng), word(rng));
            format!("{indent}  \"{first}_{second}\": {}", value(rng, depth + 1))
        })
        .collect();
    format!("{{\n{}\n{indent}}}", members.join(",\n"))
}

fn value(rng: &mut Rng, depth: usize) -> String {
    match rng.u32(..if depth < 5 { 12 } else { 10 }) {
        0..3 => rng.u32(..100_000).to_string(),
        3..7 => format!("\"{}\"", phrase(rng, 2)),
        7..9 => pick(rng, &["true", "false", "null"]).into(),
        9 => format!("{:?}", Vec::from_iter((0..rng.u32(..5)).map(|_| rng.u32(..1000)))),
        _ => object(rng, depth),
    }
}
