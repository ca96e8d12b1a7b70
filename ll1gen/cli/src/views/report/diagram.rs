//! The railroad diagram of a rule.

use ll1gen::internal::grammar::{
    Alternative, Atom, Grammar, Item, Repeat, Rule, Symbol, flag_list,
};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, MultiChoice, Node, NonTerminal, Optional,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::html::anchor;
use crate::views::columns::cut;

/// A longer alternative goes on in a new line. In pixels.
const LINE_WIDTH: i64 = 720;
/// More single symbols than this are laid out in columns.
const COLUMN_HEIGHT: usize = 6;
const MAX_COLUMNS: usize = 4;
const MAX_LABEL: usize = 60;

type Part = Box<dyn Node>;

/// An `<svg>` element, whose boxes link to their rules and tokens.
pub fn diagram(grammar: &Grammar, rule: &Rule) -> String {
    let parts: Vec<Part> =
        vec![Box::new(SimpleStart), choice(grammar, &rule.alternatives), Box::new(SimpleEnd)];
    let diagram = Diagram::new(Sequence::new(parts));
    let size = diagram.compute_geometry();
    let svg = diagram.to_string();
    // Inside HTML it needs no namespaces, but a size of its own.
    let (_, content) = svg.split_once('>').expect("it starts with an `<svg>` tag");
    let (width, height) = (size.width, size.height);
    format!(
        "<svg class=\"railroad\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">{content}"
    )
}

/// Recurses no deeper than groups nest, which the notation limits.
fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> Part {
    let mut parts: Vec<_> = alternatives.iter().map(|one| sequence(grammar, &one.items)).collect();
    let are_small = alternatives
        .iter()
        .all(|one| matches!(&one.items[..], [item] if symbol_of(item).is_some()));
    if parts.len() == 1 {
        return parts.remove(0);
    }
    if !are_small || parts.len() <= 2 * COLUMN_HEIGHT {
        return Box::new(Choice::new(parts));
    }
    let height = COLUMN_HEIGHT.max(parts.len().div_ceil(MAX_COLUMNS));
    let mut parts = parts.into_iter().peekable();
    let column = || parts.peek().is_some().then(|| parts.by_ref().take(height).collect());
    Box::new(MultiChoice::new(std::iter::from_fn(column).collect()))
}

fn sequence(grammar: &Grammar, mut items: &[Item]) -> Part {
    let (mut lines, mut line, mut width) = (Vec::new(), Vec::<Part>::new(), 0);
    while let Some(first) = items.split_off_first() {
        let part: Part = match items.first().and_then(|next| separator(first, next)) {
            Some(between) => {
                items = &items[1..];
                Box::new(railroad::Repeat::new(item(grammar, first), item(grammar, between)))
            }
            None => item(grammar, first),
        };
        let own = part.compute_geometry().width;
        if width + own > LINE_WIDTH && !line.is_empty() {
            lines.push(Sequence::new(std::mem::take(&mut line)));
            width = 0;
        }
        width += own + 10;
        line.push(part);
    }
    match (lines.is_empty(), line.is_empty()) {
        (true, true) => Box::new(Empty),
        (true, false) => Box::new(Sequence::new(line)),
        (false, _) => {
            Box::new(Stack::new(lines.into_iter().chain([Sequence::new(line)]).collect()))
        }
    }
}

/// The `","` of `x ("," x)*`, which is drawn as one loop.
fn separator<'a>(first: &Item, next: &'a Item) -> Option<&'a Item> {
    let (Atom::Group(branches), Repeat::Star) = (&next.atom, next.repeat) else { return None };
    let ([Alternative { items, .. }], false) = (&branches[..], next.is_lazy) else { return None };
    let [between, again] = &items[..] else { return None };
    (symbol_of(between).is_some() && symbol_of(first)? == symbol_of(again)?).then_some(between)
}

/// The token or rule that an item is, if it stands just once.
fn symbol_of(item: &Item) -> Option<Symbol> {
    match (&item.atom, item.repeat) {
        (Atom::Symbol(symbol), Repeat::Once) if item.flags.is_empty() => Some(*symbol),
        _ => None,
    }
}

fn item(grammar: &Grammar, item: &Item) -> Part {
    let once = match &item.atom {
        Atom::Symbol(own) => symbol(grammar, *own),
        Atom::Condition(_) => return note(&grammar.item_words(item).join(" ")),
        Atom::Group(branches) => choice(grammar, branches),
        Atom::Except(listed) => {
            let tokens: Vec<_> = listed.iter().map(|&(token, _)| grammar.written(token)).collect();
            let but = if tokens.is_empty() { "" } else { " but " };
            let label = format!("any token{but}{}", tokens.join(" "));
            Box::new(Terminal::new(cut(&label, MAX_LABEL)))
        }
    };
    let once = match flag_list(&item.flags) {
        flags if flags.is_empty() => once,
        flags => Box::new(LabeledBox::new(once, note(&flags))),
    };
    match item.repeat {
        Repeat::Once => once,
        Repeat::Optional => Box::new(Optional::new(once)),
        Repeat::Plus => Box::new(railroad::Repeat::new(once, Empty)),
        Repeat::Star if item.is_lazy => {
            Box::new(Optional::new(railroad::Repeat::new(once, note("as few as will do"))))
        }
        Repeat::Star => Box::new(Optional::new(railroad::Repeat::new(once, Empty))),
    }
}

fn note(text: &str) -> Part {
    Box::new(Comment::new(cut(text, MAX_LABEL)))
}

fn symbol(grammar: &Grammar, symbol: Symbol) -> Part {
    let name = grammar.written(symbol);
    let (label, to) = (cut(&name, MAX_LABEL), |kind| format!("#{}", anchor(kind, &name)));
    match symbol {
        Symbol::Rule(_) => Box::new(Link::new(NonTerminal::new(label), to("rule"))),
        Symbol::Token(token) if token != grammar.error_token() => {
            Box::new(Link::new(Terminal::new(label), to("token")))
        }
        Symbol::Set(_) => Box::new(Link::new(Terminal::new(label), to("token"))),
        Symbol::Token(_) | Symbol::Literal(_) => Box::new(Terminal::new(label)),
    }
}
