//! Text for the user, as Markdown or plain.

use gen_lsp_types::MarkupKind;
use serde_json::Value;

/// How a text for the user is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Markup {
    #[default]
    Plain,
    Markdown,
}

impl Markup {
    /// The client lists the format that it likes best first.
    pub fn new(formats: &Value) -> Self {
        let known = |format: &Value| match format.as_str()? {
            "plaintext" => Some(Self::Plain),
            "markdown" => Some(Self::Markdown),
            _ => None,
        };
        formats.as_array().into_iter().flatten().find_map(known).unwrap_or_default()
    }

    pub fn kind(self) -> MarkupKind {
        match self {
            Self::Plain => MarkupKind::PlainText,
            Self::Markdown => MarkupKind::Markdown,
        }
    }

    pub fn code_block(self, language: &str, code: &str) -> String {
        let fence = fence(code, 3);
        match self {
            Self::Plain => code.into(),
            Self::Markdown => format!("{fence}{language}\n{code}\n{fence}"),
        }
    }

    pub fn code_span(self, code: &str) -> String {
        let (fence, padding) = (fence(code, 1), if code.contains('`') { " " } else { "" });
        match self {
            Self::Plain => code.into(),
            Self::Markdown => format!("{fence}{padding}{code}{padding}{fence}"),
        }
    }

    pub fn emphasis(self, text: &str) -> String {
        match self {
            Self::Plain => text.into(),
            Self::Markdown => format!("*{text}*"),
        }
    }
}

/// More backticks than the code has in a row, so that a grammar's text stays text.
fn fence(code: &str, least: usize) -> String {
    let runs = code.split(|character| character != '`').map(str::len);
    "`".repeat(runs.fold(least, |length, run| length.max(run + 1)))
}
