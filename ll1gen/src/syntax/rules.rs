//! Reads rules and templates.

use ll1gen_runtime::Span;

use super::items::{Alternative, Atom, Condition, FlagState, Item, Naming, Repeat, Text};
use super::lexer::Kind;
use super::reader::Reader;
use super::tree::{Reference, Rule, TemplateUse, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::limits;

pub(super) fn read(reader: &mut Reader<'_>) -> Option<Rule> {
    let start = reader.position();
    let name = reader.name("a rule or a declaration")?;
    let doc = reader.take_docs(start);
    let parameters = parameters(reader);
    let is_like = reader.eat_word("like");
    let builds = if is_like || reader.eat_word("as") { reader.name("a rule's name") } else { None };
    let is_extension = reader.peek() == Kind::BarEquals;
    let mut alternatives = Vec::new();
    if is_extension || matches!(reader.peek(), Kind::Equals | Kind::Sign | Kind::Colon) {
        alternatives = Body { reader, rule: &name.value, items: 0 }.alternatives(0).0;
    } else {
        reader.unexpected::<()>("`=`");
    }
    let wanted = match alternatives.last().and_then(|last| last.naming.as_ref()) {
        Some(_) => "`|` or `;`",
        None => "a name, a literal, `(`, `|` or `;`",
    };
    let statement = format!("the rule `{}`", name.value);
    match foreign_sign(reader) {
        Some(help) => reader.report(reader.missing_semicolon(&statement).help(help)),
        None => reader.end_statement(&statement, wanted),
    }
    Some(Rule { name, doc, parameters, builds, is_like, is_extension, alternatives })
}

/// In the middle of a line, `x=item` and `item -> Name` read as the start of another rule, but are
/// more likely the habits of another notation.
fn foreign_sign(reader: &Reader<'_>) -> Option<&'static str> {
    match reader.peek_at(1) {
        _ if reader.peek() != Kind::Name || reader.starts_line() => None,
        Kind::Equals => Some("for a label, write `:` instead of `=`"),
        Kind::Sign => Some("to name an alternative, write `=> Name`"),
        _ => None,
    }
}

/// The `<a, b>` of a template, if it comes next.
fn parameters(reader: &mut Reader<'_>) -> Vec<Text> {
    let mut names = Vec::new();
    if reader.eat(Kind::OpenAngle) {
        names.extend(reader.name("a name for the parameter"));
        while reader.eat(Kind::Comma) {
            names.extend(reader.name("a name for the parameter"));
        }
        reader.expect(Kind::CloseAngle, "`,` or `>`");
    }
    names
}

/// The error for a rule that is too large in some way.
pub(crate) fn over_limit(rule: &str, span: Span, limit: usize, what: &str) -> Diagnostic {
    let message = format!("the rule `{rule}` is over the limit of {limit} {what}");
    Diagnostic::new(Code::Limit, span, message).help("move a part into a rule of its own")
}

/// Reads what follows a rule's name. A `depth` is the number of groups around what is read.
struct Body<'r, 'a> {
    reader: &'r mut Reader<'a>,
    rule: &'r str,
    /// How many items the rule's current alternative has so far.
    items: usize,
}

/// Something that was read, and how deeply groups nest in it.
type Nested<T> = (T, usize);

impl Body<'_, '_> {
    /// Reads from the sign or `(` before the first alternative.
    fn alternatives(&mut self, depth: usize) -> Nested<Vec<Alternative<Term>>> {
        let (mut alternatives, mut height) = (Vec::new(), 0);
        loop {
            if depth == 0 {
                self.items = 0;
            }
            let (alternative, inner) = self.alternative(depth);
            alternatives.push(alternative);
            height = height.max(inner);
            if self.reader.peek() != Kind::Bar {
                return (alternatives, height);
            }
        }
    }

    fn alternative(&mut self, depth: usize) -> Nested<Alternative<Term>> {
        let start = self.reader.position();
        let sign = self.reader.span();
        self.reader.advance();
        let first = self.reader.span();
        let (mut items, mut height) = (Vec::new(), 0);
        if self.reader.peek() == Kind::OpenBracket {
            let test = Atom::Condition(Condition::Flags(self.flags()));
            items.push(Item::plain(test, first.to(self.reader.last_span())));
        }
        loop {
            if let Some((item, inner)) = self.item(depth) {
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
            self.reader.name("a variant's name or `_`").map(Naming::Variant)
        };
        let is_documented = depth == 0 || naming.is_some();
        let doc = if is_documented { self.reader.take_docs(start) } else { Vec::new() };
        (Alternative { items, naming, doc, span }, height)
    }

    /// The item that comes next, if one does.
    fn item(&mut self, depth: usize) -> Option<Nested<Item<Term>>> {
        let mut label = None;
        if (self.reader.peek(), self.reader.peek_at(1)) == (Kind::Name, Kind::Colon) {
            label = Some(self.reader.label()?);
            self.reader.advance();
        }
        let first = self.reader.span();
        let Some((atom, mut height)) = self.atom(depth) else {
            return label.and_then(|_| self.reader.unexpected("something to label"));
        };
        let flags = self.flags();
        let mut item = Item { flags, ..Item::plain(atom, first.to(self.reader.last_span())) };
        while let Some(repeat) = self.repeat() {
            let is_lazy = repeat == Repeat::Star && self.reader.eat(Kind::Question);
            let span = first.to(self.reader.last_span());
            if item.repeat != Repeat::Once {
                height += 1;
                self.check_nesting(depth + height, span)?;
                item = item.in_group();
            }
            item = Item { repeat, is_lazy, span, ..item };
        }
        self.items += 1;
        if self.items > limits::ALTERNATIVE_ITEMS {
            let what = "items in one alternative";
            return self.reader.fail(over_limit(self.rule, first, limits::ALTERNATIVE_ITEMS, what));
        }
        Some((Item { label, ..item }, height))
    }

    fn atom(&mut self, depth: usize) -> Option<Nested<Atom<Term>>> {
        let here = self.reader.span();
        let mistake = |message, help| Diagnostic::new(Code::Syntax, here, message).help(help);
        match self.reader.peek() {
            Kind::Open => {
                self.group(depth).map(|(branches, height)| (Atom::Group(branches), height))
            }
            Kind::Tilde => Some((self.except()?, 0)),
            Kind::SameLine | Kind::Adjacent => {
                let is_about_lines = self.reader.peek() == Kind::SameLine;
                self.reader.advance();
                Some((
                    Atom::Condition(if is_about_lines {
                        Condition::SameLine
                    } else {
                        Condition::Adjacent
                    }),
                    0,
                ))
            }
            Kind::Bang => {
                self.reader.advance();
                let (branches, height) = self.group(depth)?;
                Some((Atom::Condition(Condition::Not(branches)), height))
            }
            Kind::OpenBracket => self.reader.fail(mistake(
                "flags cannot stand here",
                "test them first in an alternative, or change them right after a rule's name",
            )),
            Kind::Pattern => self.reader.fail(mistake(
                "a pattern cannot stand in a rule",
                "give it a name with `%token NAME = r\"...\";`, and write that name here",
            )),
            Kind::OpenBrace => self.reader.fail(mistake(
                "a rule cannot hold a bare `{`",
                "write a repeat as `(...)*`, or put the brace in quotes; rules have no action code",
            )),
            _ => match self.reader.reference()? {
                Reference::Name(name) if self.reader.peek() == Kind::OpenAngle => {
                    self.template_use(name, depth)
                }
                reference => Some((Atom::Symbol(Term::Reference(reference)), 0)),
            },
        }
    }

    fn group(&mut self, depth: usize) -> Option<Nested<Vec<Alternative<Term>>>> {
        let open = self.reader.span();
        self.check_nesting(depth + 1, open)?;
        let (branches, height) = self.alternatives(depth + 1);
        self.items += branches.len() - 1;
        self.close(Kind::Close, open, "`)`");
        Some((branches, height + 1))
    }

    /// The `[+In, ~Yield]` that comes next, if one does.
    fn flags(&mut self) -> Vec<FlagState> {
        let mut flags = Vec::new();
        if !self.reader.eat(Kind::OpenBracket) {
            return flags;
        }
        loop {
            let is_on = self.reader.eat(Kind::Plus);
            if !is_on {
                self.reader.expect(Kind::Tilde, "`+` or `~`");
            }
            flags.extend(self.reader.name("a flag's name").map(|name| FlagState { name, is_on }));
            if !self.reader.eat(Kind::Comma) {
                self.reader.expect(Kind::CloseBracket, "`,` or `]`");
                return flags;
            }
        }
    }

    /// Reads from the `~` of `~("a" | B)`.
    fn except(&mut self) -> Option<Atom<Term>> {
        self.reader.advance();
        let open = self.reader.span();
        self.reader.expect(Kind::Open, "`(` and the tokens to leave out")?;
        let mut listed = Vec::new();
        let mut next = self.reader.reference();
        while let Some(token) = next.take() {
            let span = token.text().span;
            listed.push((Term::Reference(token), span));
            if self.reader.eat(Kind::Bar) {
                next = self.reader.reference().or_else(|| self.reader.unexpected("a token"));
            }
        }
        self.close(
            Kind::Close,
            open,
            if listed.is_empty() { "a token or `)`" } else { "`|` or `)`" },
        );
        Some(Atom::Except(listed))
    }

    /// Reads from the `<` of `list<expr, ",">`.
    fn template_use(&mut self, name: Text, depth: usize) -> Option<Nested<Atom<Term>>> {
        let open = self.reader.span();
        self.check_nesting(depth + 1, open)?;
        let (mut arguments, mut height) = (Vec::new(), 0);
        while arguments.is_empty() || self.reader.peek() == Kind::Comma {
            self.reader.advance();
            let Some((argument, inner)) = self.argument(depth + 1) else { break };
            arguments.push(argument);
            height = height.max(inner);
        }
        if self.reader.is_reference_at(0) || matches!(self.reader.peek(), Kind::Bar | Kind::Open) {
            let error = Diagnostic::new(Code::Syntax, self.reader.span(), "expected `,` or `>`")
                .help("an argument is one item: put a sequence or a choice in `(...)`");
            self.reader.fail::<()>(error);
        }
        self.close(Kind::CloseAngle, open, "`,` or `>`");
        let span = name.span.to(self.reader.last_span());
        Some((Atom::Symbol(Term::Use(TemplateUse { name, arguments, span })), height + 1))
    }

    /// `ε` is an empty group here, as it has to be an item.
    fn argument(&mut self, depth: usize) -> Option<Nested<Item<Term>>> {
        let span = self.reader.span();
        if !self.reader.eat(Kind::Empty) {
            return self.item(depth).or_else(|| self.reader.unexpected("an argument"));
        }
        let empty = Alternative { items: Vec::new(), naming: None, doc: Vec::new(), span };
        Some((Item::plain(Atom::Group(vec![empty]), span), 1))
    }

    /// Takes the `)` or `>` for the bracket at `open`.
    fn close(&mut self, closer: Kind, open: Span, wanted: &str) {
        if self.reader.peek() != Kind::Semicolon && !self.reader.is_at_statement() {
            self.reader.expect(closer, wanted);
            return;
        }
        let (opener, closer) = if closer == Kind::Close { ("(", ")") } else { ("<", ">") };
        let span = self.reader.after_last();
        let error = Diagnostic::new(Code::Syntax, span, format!("missing `{closer}`"))
            .label(open, format!("this `{opener}` is not closed"))
            .fix(format!("Insert `{closer}`"), span, closer);
        self.reader.fail::<()>(error);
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

    fn check_nesting(&mut self, depth: usize, span: Span) -> Option<()> {
        if depth > limits::NESTING {
            let what = "groups inside each other";
            return self.reader.fail(over_limit(self.rule, span, limits::NESTING, what));
        }
        Some(())
    }
}
