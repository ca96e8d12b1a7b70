//! Reads rules.

use ll1gen_runtime::Span;

use super::lexer::Kind;
use super::reader::Reader;
use super::tree::{Alternative, Atom, Item, Naming, Reference, Repeat, Rule};
use crate::diagnostic::{Code, Diagnostic, Refused};
use crate::limits;

pub(super) fn read(reader: &mut Reader<'_>) -> Result<Rule, Refused> {
    let start = reader.position();
    let name = reader.name("a rule or a declaration")?;
    let doc = reader.take_docs(start);
    let builds = if reader.eat_word("as") { Some(reader.name("a rule's name")?) } else { None };
    if !matches!(reader.peek(), Kind::Equals | Kind::Sign | Kind::Colon) {
        return Err(reader.unexpected("`=`"));
    }
    let mut body = Body { reader, rule: &name.value, items: 0 };
    let (alternatives, _) = body.alternatives(0)?;
    if alternatives.len() > limits::ALTERNATIVES {
        return Err(body.over_limit(name.span, limits::ALTERNATIVES, "alternatives"));
    }
    let wanted = match alternatives.last().and_then(|last| last.naming.as_ref()) {
        Some(_) => "`|` or `;`",
        None => "a name, a literal, `(`, `|` or `;`",
    };
    reader.end_statement(&format!("the rule `{}`", name.value), wanted)?;
    Ok(Rule { name, doc, builds, alternatives })
}

struct Body<'r, 'a> {
    reader: &'r mut Reader<'a>,
    rule: &'r str,
    /// How many items the rule's current alternative has so far.
    items: usize,
}

/// Something that was read, and how deeply groups nest in it.
type Nested<T> = Result<(T, usize), Refused>;

impl Body<'_, '_> {
    /// Reads from the sign or `(` before the first alternative.
    fn alternatives(&mut self, depth: usize) -> Nested<Vec<Alternative<Reference>>> {
        let (mut alternatives, mut height) = (Vec::new(), 0);
        loop {
            if depth == 0 {
                self.items = 0;
            }
            let (alternative, inner) = self.alternative(depth)?;
            alternatives.push(alternative);
            height = height.max(inner);
            if self.reader.peek() != Kind::Bar {
                return Ok((alternatives, height));
            }
        }
    }

    fn alternative(&mut self, depth: usize) -> Nested<Alternative<Reference>> {
        let start = self.reader.position();
        let sign = self.reader.span();
        self.reader.advance();
        let first = self.reader.span();
        let (mut items, mut height) = (Vec::new(), 0);
        loop {
            if let Some((item, inner)) = self.item(depth)? {
                items.push(item);
                height = height.max(inner);
            } else if !self.reader.eat(Kind::Empty) {
                break;
            }
        }
        let is_blank = self.reader.position() == start + 1;
        let span = if is_blank { sign } else { first.to(self.reader.last_span()) };
        let naming = if !self.reader.eat(Kind::Arrow) {
            None
        } else if self.reader.eat_word("_") {
            Some(Naming::PassThrough(self.reader.last_span()))
        } else {
            Some(Naming::Variant(self.reader.name("a variant's name or `_`")?))
        };
        let is_documented = depth == 0 || naming.is_some();
        let doc = if is_documented { self.reader.take_docs(start) } else { Vec::new() };
        Ok((Alternative { items, naming, doc, span }, height))
    }

    fn item(&mut self, depth: usize) -> Result<Option<(Item<Reference>, usize)>, Refused> {
        let mut label = None;
        if (self.reader.peek(), self.reader.peek_at(1)) == (Kind::Name, Kind::Colon) {
            label = Some(self.reader.name("a label")?);
            self.reader.advance();
        }
        let first = self.reader.span();
        let (atom, mut height) = match self.reader.reference()? {
            Some(reference) => (Atom::Symbol(reference), 0),
            None if self.reader.peek() == Kind::Open => self.group(depth)?,
            None if self.reader.peek() == Kind::Pattern => {
                let error =
                    Diagnostic::new(Code::Syntax, first, "a pattern cannot stand in a rule").help(
                        "give it a name with `%token NAME = r\"...\";`, and write that name here",
                    );
                return Err(self.reader.diagnostics.refuse(error));
            }
            None if self.reader.peek() == Kind::OpenBrace => {
                let error = Diagnostic::new(Code::Syntax, first, "a rule cannot hold a bare `{`")
                    .help("write a repeat as `(...)*`, or put the brace in quotes");
                return Err(self.reader.diagnostics.refuse(error));
            }
            None if label.is_some() => return Err(self.reader.unexpected("something to label")),
            None => return Ok(None),
        };
        let span = first.to(self.reader.last_span());
        let mut item = Item { label: None, atom, repeat: Repeat::Once, span };
        while let Some(repeat) = self.repeat() {
            let span = first.to(self.reader.last_span());
            if item.repeat != Repeat::Once {
                height += 1;
                self.check_nesting(depth + height, span)?;
                let inner = Alternative {
                    span: item.span,
                    items: vec![item],
                    naming: None,
                    doc: Vec::new(),
                };
                item = Item { label: None, atom: Atom::Group(vec![inner]), repeat, span };
            }
            (item.repeat, item.span) = (repeat, span);
        }
        self.items += 1;
        if self.items > limits::ALTERNATIVE_ITEMS {
            return Err(self.over_limit(
                first,
                limits::ALTERNATIVE_ITEMS,
                "items in one alternative",
            ));
        }
        Ok(Some((Item { label, ..item }, height)))
    }

    fn group(&mut self, depth: usize) -> Nested<Atom<Reference>> {
        let open = self.reader.span();
        self.check_nesting(depth + 1, open)?;
        let (branches, height) = self.alternatives(depth + 1)?;
        self.items += branches.len() - 1;
        if self.reader.peek() == Kind::Semicolon || self.reader.is_at_statement() {
            let end = self.reader.last_span().end();
            let error = Diagnostic::new(Code::Syntax, Span::new(end..end), "missing `)`")
                .label(open, "this `(` is not closed");
            return Err(self.reader.diagnostics.refuse(error));
        }
        self.reader.expect(Kind::Close, "`)`")?;
        Ok((Atom::Group(branches), height + 1))
    }

    fn repeat(&mut self) -> Option<Repeat> {
        let repeat = match self.reader.peek() {
            Kind::Question => Repeat::Optional,
            Kind::Star => Repeat::Star,
            Kind::Plus => Repeat::Plus,
            _ => return None,
        };
        self.reader.advance();
        Some(repeat)
    }

    fn check_nesting(&mut self, depth: usize, span: Span) -> Result<(), Refused> {
        if depth > limits::NESTING {
            return Err(self.over_limit(span, limits::NESTING, "groups inside each other"));
        }
        Ok(())
    }

    fn over_limit(&mut self, span: Span, limit: usize, what: &str) -> Refused {
        let message = format!("the rule `{}` is over the limit of {limit} {what}", self.rule);
        let error =
            Diagnostic::new(Code::Limit, span, message).help("move a part into a rule of its own");
        self.reader.diagnostics.refuse(error)
    }
}
