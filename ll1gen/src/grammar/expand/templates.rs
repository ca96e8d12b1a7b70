//! Copies a rule's alternatives, with a group in the place of each use of a template.

use std::collections::{HashMap, HashSet};

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::closest;

use super::size::Size;
use crate::diagnostic::source::Sources;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Refused};
use crate::grammar::mistakes::duplicate;
use crate::support::limits;
use crate::syntax::{
    self, Alternative, Atom, Condition, FlagState, Item, Naming, Reference, Repeat, TemplateUse,
    Term, Text, over_limit,
};

/// A template, and the place of its whole definition.
type Template<'a> = (&'a syntax::Rule, Span);

pub(super) struct Expander<'a, 'd> {
    templates: HashMap<&'a str, Template<'a>>,
    used: HashSet<&'a str>,
    /// The templates that are being expanded, the outermost first.
    open: Vec<&'a str>,
    /// The name of the rule that is being expanded.
    rule: Option<&'a Text>,
    /// How many items the uses of templates stand for so far, and how many bytes of text.
    items: usize,
    bytes: usize,
    sources: &'d mut Sources,
    pub diagnostics: &'d mut Diagnostics,
}

/// The use of a template whose text is being copied. A rule's own text has the default.
#[derive(Default)]
struct Frame<'a> {
    /// By the name of their parameters.
    arguments: HashMap<&'a str, Item<Reference>>,
    /// How far past the places of the template's text those of this use are.
    shift: usize,
}

impl Frame<'_> {
    fn span(&self, span: Span) -> Span {
        Span::new(span.start() + self.shift..span.end() + self.shift)
    }

    fn text(&self, text: &Text) -> Text {
        Text { value: text.value.clone(), span: self.span(text.span) }
    }

    fn flags(&self, flags: &[FlagState]) -> Vec<FlagState> {
        flags.iter().map(|flag| FlagState { name: self.text(&flag.name), ..*flag }).collect()
    }

    fn argument(&self, name: &Text) -> Option<&Item<Reference>> {
        self.arguments.get(name.value.as_str())
    }
}

impl<'a, 'd> Expander<'a, 'd> {
    pub fn new(
        all: &[Template<'a>],
        sources: &'d mut Sources,
        errors: &'d mut Diagnostics,
    ) -> Self {
        let mut templates = HashMap::new();
        for &(template, span) in all {
            let Text { value: name, span: at } = &template.name;
            let (first, _) = *templates.entry(name.as_str()).or_insert((template, span));
            if template.is_extension || template.builds.is_some() {
                let what = if template.is_extension { "`|=`" } else { "`as` or `like`" };
                errors.push(cannot_take(&template.name, what));
            } else if first.name.span != *at {
                errors.push(duplicate(&format!("`{name}`"), *at, first.name.span));
            }
            let mut seen = HashMap::new();
            for Text { value, span } in &template.parameters {
                if let Some(first) = seen.insert(value, *span) {
                    errors.push(duplicate(&format!("the parameter `{value}`"), *span, first));
                }
            }
        }
        let (used, open, rule) = Default::default();
        Self { templates, used, open, rule, items: 0, bytes: 0, sources, diagnostics: errors }
    }

    /// The rule's alternatives. A use with a mistake is reported and left out, so this fails only
    /// if the grammar is over a limit or has too many errors.
    pub fn rule(&mut self, rule: &'a syntax::Rule) -> Result<Vec<Alternative<Reference>>, Refused> {
        if self.diagnostics.is_full() {
            return Err(Refused);
        }
        self.rule = Some(&rule.name);
        let alternatives = self.alternatives(&rule.alternatives, &Frame::default(), 0)?;
        for alternative in &alternatives {
            let Size { items, height, .. } = Size::of(&alternative.items);
            if items > limits::ALTERNATIVE_ITEMS {
                let what = "items in one alternative";
                return Err(self.over_limit(alternative.span, limits::ALTERNATIVE_ITEMS, what));
            }
            self.check_nesting(height, alternative.span)?;
        }
        Ok(alternatives)
    }

    fn alternatives(
        &mut self,
        written: &'a [Alternative<Term>],
        frame: &Frame<'a>,
        depth: usize,
    ) -> Result<Vec<Alternative<Reference>>, Refused> {
        let mut alternatives = Vec::new();
        for Alternative { items: written, naming, doc, span } in written {
            let mut items = Vec::new();
            for item in written {
                items.push(self.item(item, frame, depth)?);
            }
            let naming = naming.as_ref().map(|naming| match naming {
                Naming::Variant(name) => Naming::Variant(frame.text(name)),
                Naming::PassThrough(span) => Naming::PassThrough(frame.span(*span)),
            });
            let span = frame.span(*span);
            self.spend(1, 0, span)?;
            alternatives.push(Alternative { items, naming, doc: doc.clone(), span });
        }
        Ok(alternatives)
    }

    fn item(
        &mut self,
        written: &'a Item<Term>,
        frame: &Frame<'a>,
        depth: usize,
    ) -> Result<Item<Reference>, Refused> {
        let span = frame.span(written.span);
        let mut item = match &written.atom {
            Atom::Symbol(term) => self.term(term, span, frame, depth)?,
            Atom::Group(branches) => {
                Item::plain(Atom::Group(self.alternatives(branches, frame, depth + 1)?), span)
            }
            Atom::Except(listed) => Item::plain(self.except(listed, frame, depth)?, span),
            Atom::Condition(condition) => {
                Item::plain(Atom::Condition(self.condition(condition, frame, depth)?), span)
            }
        };
        if !written.flags.is_empty() {
            // What an argument says of a flag is nearer to the rule than what its parameter says.
            let mut outer = frame.flags(&written.flags);
            outer.retain(|flag| item.flags.iter().all(|own| own.name.value != flag.name.value));
            item.flags.extend(outer);
        }
        // Only an argument has a label or a sign already.
        let has_sign = written.repeat != Repeat::Once;
        if has_sign && item.repeat != Repeat::Once
            || written.label.is_some() && item.label.is_some()
        {
            item = item.in_group();
        }
        if has_sign {
            item = Item { repeat: written.repeat, is_lazy: written.is_lazy, span, ..item };
        }
        item.label = written.label.as_ref().map(|label| frame.text(label)).or(item.label);
        Ok(item)
    }

    fn condition(
        &mut self,
        written: &'a Condition<Term>,
        frame: &Frame<'a>,
        depth: usize,
    ) -> Result<Condition<Reference>, Refused> {
        Ok(match written {
            Condition::SameLine => Condition::SameLine,
            Condition::Adjacent => Condition::Adjacent,
            Condition::Not(branches) => {
                Condition::Not(self.alternatives(branches, frame, depth + 1)?)
            }
            Condition::Flags(flags) => Condition::Flags(frame.flags(flags)),
        })
    }

    fn term(
        &mut self,
        term: &'a Term,
        span: Span,
        frame: &Frame<'a>,
        depth: usize,
    ) -> Result<Item<Reference>, Refused> {
        let atom = match term {
            Term::Use(used) => Atom::Group(self.template_use(used, frame, depth + 1)?),
            Term::Reference(Reference::Literal(text)) => {
                Atom::Symbol(Reference::Literal(frame.text(text)))
            }
            Term::Reference(Reference::Name(name)) => match frame.argument(name) {
                Some(argument) => {
                    let Size { items, bytes, height } = Size::of(std::slice::from_ref(argument));
                    self.check_nesting(depth + height, span)?;
                    self.spend(items, bytes, span)?;
                    // A single token or rule is placed at its parameter, which names the use too.
                    let span = if items == 1 { span } else { argument.span };
                    return Ok(Item { span, ..argument.clone() });
                }
                None => Atom::Symbol(Reference::Name(frame.text(name))),
            },
        };
        self.spend(1, 0, span)?;
        Ok(Item::plain(atom, span))
    }

    /// The branches of the group that a use stands for. It has none if the use is a mistake.
    fn template_use(
        &mut self,
        used: &'a TemplateUse,
        frame: &Frame<'a>,
        depth: usize,
    ) -> Result<Vec<Alternative<Reference>>, Refused> {
        let used_at = frame.span(used.span);
        self.check_nesting(depth, used_at)?;
        let (template, definition) = match self.template(used, frame) {
            Ok(template) => template,
            Err(error) => {
                self.diagnostics.push(error);
                return if self.diagnostics.is_full() { Err(Refused) } else { Ok(Vec::new()) };
            }
        };
        let mut arguments = HashMap::new();
        for (parameter, argument) in template.parameters.iter().zip(&used.arguments) {
            arguments.insert(parameter.value.as_str(), self.item(argument, frame, depth)?);
        }
        let shift = self.sources.add_expansion(&used.name.value, definition, used_at);
        self.open.push(&used.name.value);
        self.spend(0, definition.len(), used_at)?;
        let branches =
            self.alternatives(&template.alternatives, &Frame { arguments, shift }, depth);
        self.open.pop();
        branches
    }

    /// The template that a use names, if it can be used so.
    fn template(
        &mut self,
        used: &'a TemplateUse,
        frame: &Frame<'a>,
    ) -> Result<Template<'a>, Diagnostic> {
        let (name, at) = (used.name.value.as_str(), frame.span(used.span));
        let error = |span, message| Diagnostic::new(Code::BadTemplate, span, message);
        if frame.argument(&used.name).is_some() {
            return Err(error(at, format!("`{name}` is a parameter, so it takes no arguments")));
        }
        let Some(&(template, definition)) = self.templates.get(name) else {
            let error = error(frame.span(used.name.span), format!("there is no template `{name}`"));
            return Err(match closest(name, self.templates.keys().copied()) {
                Some(meant) => error.did_you_mean(meant),
                None => error.help(format!(
                    "define it as `{name}<item> = ...;`, or write a rule's name without `<` and `>`"
                )),
            });
        };
        self.used.insert(name);
        let (wanted, given) = (template.parameters.len(), used.arguments.len());
        let error = if self.open.contains(&name) {
            error(at, format!("the template `{name}` uses itself"))
                .help("a use is replaced by the template's text: let a rule do the recursion")
        } else if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            error(at, format!("`{name}` takes {wanted} argument{plural}, but is given {given}"))
        } else {
            return Ok((template, definition));
        };
        Err(error.label(template.name.span, "defined here"))
    }

    /// An argument in `~(...)` may be a token, or a choice of tokens.
    fn except(
        &mut self,
        listed: &'a [(Term, Span)],
        frame: &Frame<'a>,
        depth: usize,
    ) -> Result<Atom<Reference>, Refused> {
        let mut tokens = Vec::new();
        for (term, span) in listed {
            let item = self.term(term, frame.span(*span), frame, depth)?;
            if push_single_tokens(&item, &mut tokens).is_none() {
                let message = "only single tokens can stand in `~(...)`";
                let error = Diagnostic::new(Code::BadTemplate, frame.span(*span), message);
                self.diagnostics.push(error.label(item.span, "this argument is more than that"));
            }
        }
        Ok(Atom::Except(tokens))
    }

    /// A library of templates is not used whole, so only the outermost file's are warned of.
    pub fn check_unused(&mut self, templates: &[Template<'a>]) {
        for (template, _) in templates {
            let Text { value, span } = &template.name;
            if !self.used.contains(value.as_str()) && !self.sources.is_imported(*span) {
                let message = format!("no rule uses the template `{value}`");
                let help = format!("use it as `{value}<...>`, or remove it");
                self.diagnostics
                    .push(Diagnostic::new(Code::Unreachable, *span, message).help(help));
            }
        }
    }

    /// Counts what a template gives against the limits. A rule's own text costs nothing.
    fn spend(&mut self, items: usize, bytes: usize, span: Span) -> Result<(), Refused> {
        if self.open.is_empty() {
            return Ok(());
        }
        self.items += items;
        self.bytes += bytes;
        let (limit, what) = match (self.items, self.bytes) {
            (items, _) if items > limits::EXPANDED_ITEMS => (limits::EXPANDED_ITEMS, "items"),
            (_, bytes) if bytes > limits::EXPANDED_BYTES => (limits::EXPANDED_BYTES, "bytes"),
            _ => return Ok(()),
        };
        let message = format!("the uses of templates are over the limit of {limit} {what}");
        let help = "make a large argument, or a use that stands often, a rule of its own";
        Err(self.diagnostics.refuse(Diagnostic::new(Code::Limit, span, message).help(help)))
    }

    fn check_nesting(&mut self, depth: usize, span: Span) -> Result<(), Refused> {
        if depth > limits::NESTING {
            return Err(self.over_limit(span, limits::NESTING, "groups inside each other"));
        }
        Ok(())
    }

    fn over_limit(&mut self, span: Span, limit: usize, what: &str) -> Refused {
        let rule = self.rule.expect("a rule is being expanded");
        self.diagnostics.refuse(over_limit(&rule.value, span, limit, what))
    }
}

pub(super) fn cannot_take(template: &Text, what: &str) -> Diagnostic {
    let message = format!("`{}` is a template, so it cannot take {what}", template.value);
    Diagnostic::new(Code::BadTemplate, template.span, message)
}

/// `None` if the item is anything but a name, a literal or a choice of those.
fn push_single_tokens(item: &Item<Reference>, found: &mut Vec<(Reference, Span)>) -> Option<()> {
    match (&item.atom, item.repeat) {
        (Atom::Symbol(token), Repeat::Once) => found.push((token.clone(), token.text().span)),
        (Atom::Group(branches), Repeat::Once) => {
            for branch in branches {
                let [only] = branch.items.as_slice() else { return None };
                push_single_tokens(only, found)?;
            }
        }
        _ => return None,
    }
    Some(())
}
