//! The acceptance cases: grammars in `cases/` whose comments say what must happen.
//!
//! | Line | Meaning |
//! |---|---|
//! | `//? TEXT` | An input. One of the next two follows it. |
//! | `//: "TEXT"` | The same, for one with `\n`, `\r`, `\t`, `\"` or `\\`. |
//! | `//= TREE` | Its tree, as an S-expression. |
//! | `//! OFFSET [A or B]` | The byte at which its first error starts, and all that was expected. |
//! | `//says TEXT`, `//omits TEXT` | After that: the error, as it is shown, has or lacks this text. |
//! | `//errors N` | After that: the input has so many errors in all. |
//! | `//mended TEXT` | After that: the edits of all errors make this text, apart from blanks. |
//! | `//refuse WORD…` | The grammar is refused, with errors that hold each word in any case. |
//! | `//warn WORD…` | The grammar is accepted, with warnings that hold each word. |

use std::fs;
use std::path::Path;

/// A grammar and what is expected of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The file's name without `.ll1`.
    pub name: String,
    /// The file with every comment line blanked, so that no message can quote an expected word.
    pub grammar: String,
    /// The words of the errors that refuse the grammar. Empty if it must be accepted.
    pub refusal: Vec<String>,
    /// The words of the warnings about an accepted grammar.
    pub warning: Vec<String>,
    /// Inputs for an accepted grammar.
    pub examples: Vec<Example>,
}

/// An input and what parsing it gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The text to parse.
    pub input: String,
    /// The answer.
    pub outcome: Outcome,
    /// What else holds of its errors.
    pub claims: Vec<Claim>,
}

/// What a line after an error says of it. The module's table has their meanings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Claim {
    Says(String),
    Omits(String),
    Errors(usize),
    Mended(String),
}

/// What parsing an input gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// No error, and this S-expression.
    Tree(String),
    /// At least one error.
    Error {
        /// The byte at which the first starts.
        offset: usize,
        /// Its expected set, sorted, if the case gives it.
        expected: Option<Vec<String>>,
    },
}

/// Every case in this crate's `cases/` folder, sorted by name.
///
/// # Panics
/// If a file cannot be read or is malformed, which should fail the test that asked.
pub fn cases() -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
    read_folder(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()))
}

fn read_folder(folder: &Path) -> Result<Vec<Case>, Box<dyn std::error::Error>> {
    let mut cases = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(".ll1") {
            cases.push(Case::read(name, &fs::read_to_string(entry.path())?)?);
        }
    }
    cases.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(cases)
}

impl Case {
    /// Reads the text of a case file. An error names the line at fault.
    pub fn read(name: &str, text: &str) -> Result<Self, String> {
        let kept = text.lines().map(|line| if line.starts_with("//") { "" } else { line });
        let grammar = kept.flat_map(|line| [line, "\n"]).collect();
        let (mut refusal, mut warning, mut examples) = (Vec::new(), Vec::new(), Vec::new());
        let mut lines = text.lines().zip(1..);
        while let Some((line, number)) = lines.next() {
            let fault = |message| format!("{name}.ll1:{number}: {message}");
            if let Some(words) = line.strip_prefix("//refuse") {
                refusal.extend(words.split_whitespace().map(str::to_owned));
                if refusal.is_empty() {
                    return Err(fault("`//refuse` needs at least one word"));
                }
            } else if let Some(words) = line.strip_prefix("//warn") {
                warning.extend(words.split_whitespace().map(str::to_owned));
            } else if let Some(input) = read_input(line) {
                let outcome = lines.next().and_then(|(answer, _)| read_outcome(answer));
                let outcome =
                    outcome.ok_or_else(|| fault("`//= TREE` or `//! OFFSET` must follow"))?;
                examples.push(Example { input, outcome, claims: Vec::new() });
            } else if let Some(claim) = read_claim(line) {
                let example: Option<&mut Example> = examples.last_mut();
                example.ok_or_else(|| fault("this claim follows no input"))?.claims.push(claim);
            } else if line.starts_with("//=") || line.starts_with("//!") {
                return Err(fault("this answer follows no `//?` line"));
            }
        }
        Ok(Self { name: name.to_owned(), grammar, refusal, warning, examples })
    }
}

fn read_input(line: &str) -> Option<String> {
    if let Some(input) = line.strip_prefix("//?") {
        return Some(input.strip_prefix(' ').unwrap_or(input).to_owned());
    }
    let unescape = |part: &str| {
        part.replace("\\n", "\n").replace("\\r", "\r").replace("\\t", "\t").replace("\\\"", "\"")
    };
    let quoted = line.strip_prefix("//: \"")?.strip_suffix('"')?;
    Some(quoted.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\"))
}

fn read_claim(line: &str) -> Option<Claim> {
    Some(match line.split_once(' ')? {
        ("//says", text) => Claim::Says(text.into()),
        ("//omits", text) => Claim::Omits(text.into()),
        ("//errors", count) => Claim::Errors(count.parse().expect("`//errors` has a number")),
        ("//mended", text) => Claim::Mended(text.into()),
        _ => return None,
    })
}

fn read_outcome(line: &str) -> Option<Outcome> {
    if let Some(tree) = line.strip_prefix("//= ") {
        return Some(Outcome::Tree(tree.to_owned()));
    }
    let rest = line.strip_prefix("//! ")?;
    let (offset, list) = rest.split_once(' ').unwrap_or((rest, ""));
    let mut expected: Vec<_> = list.split(" or ").map(str::to_owned).collect();
    expected.sort();
    Some(Outcome::Error {
        offset: offset.parse().ok()?,
        expected: (!list.is_empty()).then_some(expected),
    })
}
