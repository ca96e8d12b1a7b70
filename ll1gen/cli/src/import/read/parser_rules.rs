//! Reads parser rules.

use super::{Reader, repeat};
use crate::generated::antlr as ast;
use crate::import::model::{Alternative, Atom, Item, Rule, Terminal};

impl Reader<'_> {
    pub(super) fn rule(&mut self, rule: &ast::ParserRule<'_>) -> Rule {
        rule.attributes.iter().for_each(|attribute| self.leave_out_attribute(attribute));
        rule.handlers.iter().for_each(|handler| self.leave_out("handler", handler.span()));
        Rule {
            name: self.name(rule.name.span()),
            span: self.place(rule.span),
            alternatives: self.alternatives(rule.alternatives),
            levels: Vec::new(),
            shares: None,
            sets: Vec::new(),
            split: None,
        }
    }

    fn leave_out_attribute(&mut self, attribute: &ast::Attribute<'_>) {
        let what = match attribute {
            ast::Attribute::Arguments { .. } => "list of arguments",
            ast::Attribute::Returns { .. } => "list of return values",
            ast::Attribute::Locals { .. } => "list of local variables",
            ast::Attribute::Throws { .. } => "list of exceptions",
            ast::Attribute::Options { .. } => "list of options",
            ast::Attribute::Action { .. } => "action",
        };
        self.leave_out(what, attribute.span());
    }

    pub(super) fn leave_out_options(&mut self, options: Option<&ast::ElementOptions<'_>>) {
        for option in options.iter().flat_map(|options| options.list) {
            self.leave_out("option", option.span);
        }
    }

    fn alternatives(&mut self, alternatives: &ast::Alternatives<'_>) -> Vec<Alternative> {
        alternatives.list.iter().map(|alternative| self.alternative(alternative)).collect()
    }

    fn alternative(&mut self, alternative: &ast::Alternative<'_>) -> Alternative {
        let mut groups_right = false;
        for option in alternative.element_options.iter().flat_map(|options| options.list) {
            let value = option.value.map(|value| self.value(value).text);
            match (self.text(option.name.span()), value.as_deref()) {
                ("assoc", Some(side @ ("left" | "right"))) => groups_right = side == "right",
                _ => self.leave_out("option", option.span),
            }
        }
        Alternative {
            items: alternative.elements.iter().map(|element| self.item(element)).collect(),
            label: alternative.label.map(|label| self.text(label.span()).into()),
            groups_right,
            span: self.place(alternative.span),
        }
    }

    fn item(&mut self, element: &ast::Element<'_>) -> Item {
        match *element {
            ast::Element::Code { code, .. } => Item::new(Atom::Code, self.code(code)),
            ast::Element::Item { label, atom, repeat: written, span, .. } => {
                let (repeat, is_lazy) = repeat(written);
                let label = label.map(|label| self.text(label.span()).into());
                Item { label, atom: self.atom(atom), repeat, is_lazy, span: self.place(span) }
            }
        }
    }

    fn atom(&mut self, atom: &ast::Atom<'_>) -> Atom {
        match *atom {
            ast::Atom::Terminal { terminal, element_options, .. } => {
                self.leave_out_options(element_options);
                self.terminal(terminal).map_or(Atom::End, Atom::Token)
            }
            ast::Atom::Rule { name, arguments, element_options, .. } => {
                if let Some(arguments) = arguments {
                    self.leave_out("list of arguments", arguments.span());
                }
                self.leave_out_options(element_options);
                Atom::Rule(name.text().into())
            }
            ast::Atom::Any { element_options, .. } => {
                self.leave_out_options(element_options);
                Atom::Except(Vec::new())
            }
            // No `~` matches the end of the input, whether it lists `EOF` or not.
            ast::Atom::Except { excluded, .. } => {
                Atom::Except(excluded.iter().filter_map(|one| self.terminal(one)).collect())
            }
            ast::Atom::Group { attributes, alternatives, .. } => {
                attributes.iter().for_each(|attribute| self.leave_out_attribute(attribute));
                Atom::Group(self.alternatives(alternatives))
            }
        }
    }

    /// `None` for `EOF`.
    fn terminal(&mut self, terminal: &ast::Terminal<'_>) -> Option<Terminal> {
        match terminal {
            ast::Terminal::Name { name, .. } if name.text() == "EOF" => None,
            ast::Terminal::Name { name, .. } => Some(Terminal::Name(name.text().into())),
            ast::Terminal::Literal { text, .. } => {
                let value = self.literal(text.span());
                if value.is_none() {
                    self.error(text.span(), "no UTF-8 text holds half of a surrogate pair");
                }
                Some(Terminal::Literal(value.unwrap_or_default()))
            }
        }
    }
}
