//! Spells out `(?&NAME)` and `(?!…)`, so that a pattern is in the syntax of the `regex` crate.
//!
//! ```text
//! %fragment D = r"[0-9]";
//! (?&D)+(?!x)    becomes    (?:[0-9])+(?P<__not0>x)
//! ```

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use ll1gen_runtime::Span;
use ll1gen_runtime::internal::closest;
use regex_syntax::ast::{self, Ast, Flag};

use super::guards;
use super::regex_text::{invalid, literal_regex, place_within};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Definition, Grammar, Text};
use crate::support::limits;

/// Spells out the patterns of one grammar.
pub(super) struct FragmentExpander<'a> {
    grammar: &'a Grammar,
    /// What each name stands for: a fragment's pattern, or a token's definitions.
    named: HashMap<&'a str, Vec<Named<'a>>>,
    outlines: HashMap<Span, Rc<Outline>>,
    /// The names that some pattern has used.
    pub used: HashSet<&'a str>,
    bytes_left: usize,
    guards: usize,
}

#[derive(Clone, Copy)]
enum Named<'a> {
    Pattern(&'a Text),
    Literal(&'a str),
    Delimited,
}

/// Where a pattern departs from the syntax of the `regex` crate.
#[derive(Default)]
struct Outline {
    /// Each `(?!`, and each whole `(?&NAME)`, in order.
    extensions: Vec<Range<usize>>,
    /// Whether it has the flag `x`, under which white space means nothing.
    is_verbose: bool,
    ends_in_comment: bool,
}

impl<'a> FragmentExpander<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut named: HashMap<_, Vec<_>> = HashMap::new();
        for matcher in grammar.modes.iter().flat_map(|mode| &mode.matchers) {
            if let Some(name) = grammar.tokens[matcher.token].name.as_deref() {
                named.entry(name).or_default().push(match &matcher.definition {
                    Definition::Pattern(pattern) => Named::Pattern(pattern),
                    Definition::Literal(text) => Named::Literal(&text.value),
                    Definition::Delimited(_) => Named::Delimited,
                });
            }
        }
        for fragment in &grammar.fragments {
            named.insert(&fragment.name.value, vec![Named::Pattern(&fragment.pattern)]);
        }
        let (outlines, used) = Default::default();
        Self { grammar, named, outlines, used, bytes_left: limits::SPELT_OUT_BYTES, guards: 0 }
    }

    /// The pattern of the token or fragment `name`, spelt out.
    pub fn expand(&mut self, name: &str, pattern: &'a Text) -> Result<String, Diagnostic> {
        let mut text = String::new();
        self.guards = 0;
        self.append(&mut vec![(name.into(), pattern.span)], pattern, false, &mut text)?;
        Ok(text)
    }

    /// `path` has the name and the place of this pattern, after those that led to it.
    fn append(
        &mut self,
        path: &mut Vec<(String, Span)>,
        pattern: &'a Text,
        mut is_verbose: bool,
        text: &mut String,
    ) -> Result<(), Diagnostic> {
        self.bytes_left = self.bytes_left.saturating_sub(pattern.value.len() + 1);
        if self.bytes_left == 0 || path.len() > limits::NESTING {
            let (limit, what) = match self.bytes_left {
                0 => (limits::SPELT_OUT_BYTES, "bytes in all patterns"),
                _ => (limits::NESTING, "fragments inside each other"),
            };
            let (name, span) = &path[0];
            let message = format!("spelt out, `{name}` is over the limit of {limit} {what}");
            return Err(Diagnostic::new(Code::Limit, *span, message));
        }
        let outline = match self.outlines.get(&pattern.span) {
            Some(known) => Rc::clone(known),
            None => Rc::new(outline(&path[path.len() - 1].0, pattern)?),
        };
        self.outlines.insert(pattern.span, Rc::clone(&outline));
        is_verbose |= outline.is_verbose;
        let mut done = 0;
        for range in &outline.extensions {
            *text += &pattern.value[done..range.start];
            done = range.end;
            let Some(name) = pattern.value[range.clone()].strip_prefix("(?&") else {
                *text += &format!("(?P<{}{}>", guards::GROUP, self.guards);
                self.guards += 1;
                continue;
            };
            // A fragment takes on `(?i)` from its place of use, but its blanks stay blanks.
            *text += if is_verbose { "(?-x:" } else { "(?:" };
            let place = place_within(pattern, range.clone());
            self.append_named(path, name.trim_end_matches(')'), place, text)?;
            *text += ")";
        }
        *text += &pattern.value[done..];
        text.extend(outline.ends_in_comment.then_some('\n'));
        Ok(())
    }

    fn append_named(
        &mut self,
        path: &mut Vec<(String, Span)>,
        name: &'a str,
        place: Span,
        text: &mut String,
    ) -> Result<(), Diagnostic> {
        let Some(definitions) = self.named.get(name).cloned() else {
            let message = format!("there is no fragment `{name}`");
            let error = Diagnostic::new(Code::UnknownName, place, message);
            let known = self.grammar.fragments.iter().map(|fragment| fragment.name.value.as_str());
            return Err(match closest(name, known) {
                Some(meant) => error.help(format!("did you mean `{meant}`?")),
                None => error.help(format!("declare it with `%fragment {name} = r\"...\";`")),
            });
        };
        self.used.insert(name);
        for (index, &definition) in definitions.iter().enumerate() {
            let is_one_of_many = definitions.len() > 1;
            text.extend((index > 0).then_some('|'));
            text.extend(is_one_of_many.then_some("(?:"));
            match definition {
                Named::Literal(literal) => {
                    *text += &literal_regex(literal, self.grammar.ignores_case)
                }
                Named::Pattern(pattern) if path.iter().all(|(_, span)| *span != pattern.span) => {
                    path.push((name.into(), pattern.span));
                    self.append(path, pattern, false, text)?;
                    path.pop();
                }
                Named::Pattern(_) => {
                    let message = format!("`{name}` uses itself, which a pattern cannot");
                    return Err(Diagnostic::new(Code::BadPattern, place, message).help(
                        "for a comment that nests write `OPEN nested CLOSE`; else use a mode or a rule",
                    ));
                }
                Named::Delimited => {
                    let message =
                        format!("`{name}` is delimited, so it cannot be part of a pattern");
                    return Err(Diagnostic::new(Code::BadPattern, place, message));
                }
            }
            text.extend(is_one_of_many.then_some(')'));
        }
        Ok(())
    }
}

/// Only the parser of regular expressions knows whether a `(?!` opens a group or is, say, in a
/// class. So each becomes a `(?:` of the same length, and those count that it then takes for groups.
fn outline(name: &str, pattern: &Text) -> Result<Outline, Diagnostic> {
    let parse = |text: &str| ast::parse::Parser::new().parse_with_comments(text);
    let (mut disguised, mut candidates) = (pattern.value.clone(), Vec::new());
    for (at, _) in pattern.value.match_indices("(?") {
        let rest = &pattern.value[at + 2..];
        let is_in_name = |c: char| c.is_alphanumeric() || "_'".contains(c) || !c.is_ascii();
        let after_name = rest.strip_prefix('&').map(|rest| rest.trim_start_matches(is_in_name));
        let end = match after_name.and_then(|rest| rest.strip_prefix(')')) {
            Some(after) => pattern.value.len() - after.len(),
            None if rest.starts_with('!') => at + 3,
            None => continue,
        };
        disguised.replace_range(at + 2..at + 3, ":");
        candidates.push(at..end);
    }
    let parsed = parse(&pattern.value).or_else(|_| parse(&disguised)).map_err(|error| {
        let place = place_within(pattern, error.span().start.offset..error.span().end.offset);
        match error.kind() {
            ast::ErrorKind::UnsupportedLookAround => {
                look_around(name, place, &pattern.value[..error.span().end.offset])
            }
            kind => invalid(name, place, &kind.to_string()),
        }
    })?;
    let Ok(groups) = ast::visit(&parsed.ast, Groups::default());
    candidates.retain(|range| groups.starts.contains(&range.start));
    let ends_in_comment = parsed.comments.last().is_some_and(|comment| {
        comment.span.end.offset == pattern.value.len() && !pattern.value.ends_with('\n')
    });
    Ok(Outline { extensions: candidates, is_verbose: groups.is_verbose, ends_in_comment })
}

/// The error for the `(?=`, `(?<=` or `(?<!` at the end of `so_far`.
fn look_around(name: &str, place: Span, so_far: &str) -> Diagnostic {
    if so_far.ends_with("<=") || so_far.ends_with("<!") {
        let help = "to read a token only in some places, start it with `^` or `\\A`, or use \
                    `%contextual` or a `%mode`";
        return invalid(name, place, "look-behind is not supported").help(help);
    }
    let help = "say which character must not follow instead: `(?![^a-z])` is `(?=[a-z])`, but \
                also matches at the end of the input";
    invalid(name, place, "the only look-ahead is `(?!...)`").help(help)
}

#[derive(Default)]
struct Groups {
    starts: HashSet<usize>,
    is_verbose: bool,
}

impl ast::Visitor for Groups {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Self::Err> {
        let flags = match node {
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => {
                self.starts.insert(group.span.start.offset);
                group.flags()
            }
            _ => None,
        };
        self.is_verbose |= flags.and_then(|f| f.flag_state(Flag::IgnoreWhitespace)) == Some(true);
        Ok(())
    }

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }
}
