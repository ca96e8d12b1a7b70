//! The LL(1) table as HTML: a grid if that is narrow enough to read, or else a list.

use ll1gen::internal::bnf::{NonterminalId, Production, Symbol};
use ll1gen::internal::grammar::TokenId;

use super::html::{anchor, link, text};
use crate::views::columns::fits;
use crate::views::ll::{Grid, contested_mark};
use crate::views::plain::Plain;

pub fn table(plain: &Plain<'_>) -> String {
    let (class, rows) = match Grid::new(plain).filter(|grid| fits(&grid.lines(plain))) {
        Some(grid) => ("grid", grid_rows(plain, &grid)),
        None => ("list", list_rows(plain)),
    };
    format!("<div class=\"scroll\"><table class=\"{class}\">\n{rows}</table></div>\n")
}

/// Tokens as small boxes.
pub fn chips(plain: &Plain<'_>, tokens: &[TokenId], contested: &[TokenId]) -> String {
    let chip = |(word, is_contested): (String, bool)| {
        let class = if is_contested { marked(plain) } else { String::new() };
        format!("<code{class}>{}</code>", text(&word))
    };
    let chips: Vec<_> = plain.names.marked(tokens, contested).into_iter().map(chip).collect();
    format!(
        "<span class=\"tokens\">{}</span>",
        if chips.is_empty() { "none".into() } else { chips.join(" ") }
    )
}

/// The attributes of something that stands for several productions at once.
fn marked(plain: &Plain<'_>) -> String {
    format!(" class=\"contested\" title=\"{}\"", contested_mark(plain))
}

fn grid_rows(plain: &Plain<'_>, grid: &Grid) -> String {
    let titles = grid.titles(plain).into_iter().map(|t| format!("<th>{}</th>", text(&t)));
    let mut html = format!("<tr><th></th>{}</tr>\n", titles.collect::<String>());
    for (nonterminal, cells) in NonterminalId::enumerate(&grid.cells) {
        let cells = cells.iter().map(|cell| {
            let class = if cell.len() > 1 { marked(plain) } else { String::new() };
            let lines: Vec<_> = cell.iter().map(|production| text(production)).collect();
            format!("<td{class}>{}</td>", lines.join("<br>"))
        });
        html +=
            &format!("<tr>{}{}</tr>\n", heading(plain, nonterminal, 1), cells.collect::<String>());
    }
    html
}

fn list_rows(plain: &Plain<'_>) -> String {
    let mut html = "<tr><th>Row</th><th>Production</th><th>At these tokens</th></tr>\n".to_owned();
    for (nonterminal, _) in plain.nonterminals() {
        let entries = plain.entries(nonterminal);
        for (index, entry) in entries.iter().enumerate() {
            html += &format!(
                "<tr>{}<td>{}</td><td>{}</td></tr>\n",
                if index == 0 { heading(plain, nonterminal, entries.len()) } else { String::new() },
                body(plain, entry.production),
                chips(plain, &entry.tokens, &entry.contested),
            );
        }
    }
    html
}

/// A nonterminal's name, which links to the rule that it serves.
fn heading(plain: &Plain<'_>, nonterminal: NonterminalId, height: usize) -> String {
    let (name, rule) =
        (&plain.names.nonterminals[nonterminal], plain.bnf().nonterminals[nonterminal].rule);
    let link = link("rule", plain.names.grammar.name(rule), name);
    format!("<th id=\"{}\" rowspan=\"{height}\">{link}</th>", anchor("row", name))
}

fn body(plain: &Plain<'_>, production: &Production) -> String {
    let word = |symbol| match symbol {
        Symbol::Nonterminal(nonterminal) => link(
            "row",
            &plain.names.nonterminals[nonterminal],
            &plain.names.nonterminals[nonterminal],
        ),
        _ => text(&plain.names.symbol(symbol)),
    };
    let words: Vec<_> = plain.names.shown(production).map(word).collect();
    if words.is_empty() { "ε".into() } else { words.join(" ") }
}
