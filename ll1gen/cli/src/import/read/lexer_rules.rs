//! Reads lexer rules.

use super::{Reader, repeat};
use crate::generated::antlr as ast;
use crate::import::model::{Commands, Effect, LexerRule, Switch};
use crate::import::pattern::{Pattern, Set};

impl Reader<'_> {
    pub(super) fn lexer_rule(
        &mut self,
        rule: &ast::LexerRule<'_>,
        mode: &str,
        mut ignores_case: bool,
    ) -> LexerRule {
        for setting in rule.options.iter().flat_map(|options| options.settings) {
            match self.text(setting.name.span()) {
                "caseInsensitive" => ignores_case = self.flag(setting.value),
                _ => self.leave_out("option", setting.span),
            }
        }
        let mut commands = Commands::default();
        for command in rule.commands.iter().flat_map(|commands| commands.list) {
            self.command(command, &mut commands);
        }
        LexerRule {
            name: self.name(rule.name.span()),
            span: self.place(rule.span),
            mode: mode.into(),
            is_fragment: rule.fragment.is_some(),
            pattern: self.pattern(rule.pattern, ignores_case),
            in_context: Vec::new(),
            is_loosened: false,
            // ANTLR does not see the literal of a rule with options.
            alias: self.alias(rule.pattern).filter(|_| rule.options.is_none()),
            commands,
        }
    }

    fn alias(&mut self, pattern: &ast::Pattern<'_>) -> Option<String> {
        let [ast::Branch { parts: [first, rest @ ..], .. }] = pattern.branches else { return None };
        let ast::Part::Unit {
            unit: ast::Unit::Characters { characters, .. }, repeat: None, ..
        } = first
        else {
            return None;
        };
        let ast::Characters::Literal { first: text, last: None, .. } = characters else {
            return None;
        };
        let is_alone = rest.iter().all(|part| matches!(part, ast::Part::Code { .. }));
        is_alone.then(|| self.literal(text.span())).flatten()
    }

    fn command(&mut self, command: &ast::Command<'_>, commands: &mut Commands) {
        // ANTLR also takes `Skip` for `skip`.
        let word = self.text(command.name.span()).to_lowercase();
        match (word.as_str(), command.argument.map(|value| self.value(value))) {
            ("skip", None) => commands.effect = Effect::Skip,
            ("more", None) => commands.effect = Effect::More,
            ("type", Some(name))
                if name.text.starts_with(|c: char| c.is_uppercase() || c.is_ascii_digit()) =>
            {
                commands.effect = Effect::Retyped(name.text);
            }
            ("channel", Some(name)) => {
                commands.is_hidden = !matches!(name.text.as_str(), "0" | "DEFAULT_TOKEN_CHANNEL");
            }
            ("pushmode", Some(name)) => commands.switches.push(Switch::Push(name)),
            ("popmode", None) => commands.switches.push(Switch::Pop),
            ("mode", Some(name)) => commands.switches.push(Switch::Goto(name)),
            _ => self.error(
                command.span,
                "expected `skip`, `more`, `type(TOKEN)`, `channel(NAME)`, `mode(NAME)`, \
                 `pushMode(NAME)` or `popMode`",
            ),
        }
    }

    fn pattern(&mut self, pattern: &ast::Pattern<'_>, ignores_case: bool) -> Pattern {
        Pattern::choice(pattern.branches.iter().map(|branch| {
            Pattern::sequence(branch.parts.iter().map(|part| self.part(part, ignores_case)))
        }))
    }

    fn part(&mut self, part: &ast::Part<'_>, ignores_case: bool) -> Pattern {
        match *part {
            ast::Part::Code { code, .. } => Pattern::Code(self.code(code)),
            ast::Part::Unit { unit, element_options, repeat: written, .. } => {
                self.leave_out_options(element_options);
                let (repeat, is_lazy) = repeat(written);
                Pattern::repeat(self.unit(unit, ignores_case), repeat, is_lazy)
            }
        }
    }

    fn unit(&mut self, unit: &ast::Unit<'_>, ignores_case: bool) -> Pattern {
        match *unit {
            ast::Unit::Characters {
                characters: ast::Characters::Literal { first, last: None, .. },
                ..
            } => self
                .literal(first.span())
                .map_or(Pattern::NEVER, |text| Pattern::text(text, ignores_case)),
            ast::Unit::Characters { characters, .. } => {
                Pattern::set(self.set(std::slice::from_ref(characters), ignores_case))
            }
            ast::Unit::Rule { name, .. } if name.text() == "EOF" => Pattern::End,
            ast::Unit::Rule { name, .. } => Pattern::Rule(name.text().into()),
            ast::Unit::Any { .. } => Pattern::set(Set::empty().negated()),
            ast::Unit::Except { excluded, .. } => {
                Pattern::set(self.set(excluded, ignores_case).negated())
            }
            ast::Unit::Group { pattern, .. } => self.pattern(pattern, ignores_case),
        }
    }
}
