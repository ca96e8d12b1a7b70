//! Recognises the lexer rules that `until` and `nested` can write.
//!
//! ```text
//! A : '/*' .*? '*/';                               "/*" until "*/"
//! B : '/*' (B | .)*? '*/';                         "/*" nested "*/"
//! C : '{' (C | ~[{}])* '}';                        "{" nested "}"
//! D : '[' E ']';   E : '=' E '=' | '[' .*? ']';    "[" fence:r"=*" "[" until "]" fence "]"
//! ```

use ll1gen::internal::grammar::Repeat;

use super::fixed_text::Case;
use super::library::Library;
use crate::import::pattern::{Pattern, Set};

#[derive(Debug)]
pub struct Delimited {
    pub opener: String,
    pub ending: Ending,
    pub closer: String,
}

/// Where a delimited token ends.
#[derive(Debug)]
pub enum Ending {
    /// At the first closer.
    Until,
    /// At the closer that pairs with the opener.
    Nested,
    /// After the opener come any number of `sign` and `inner_opener`. The closer comes after
    /// `inner_closer` and as many of `sign`.
    Fenced { sign: String, inner_opener: String, inner_closer: String },
}

impl Delimited {
    pub fn shortest_opener(&self) -> String {
        match &self.ending {
            Ending::Fenced { inner_opener, .. } => format!("{}{inner_opener}", self.opener),
            _ => self.opener.clone(),
        }
    }
}

/// A pattern as an opener, one part, and a closer.
struct Framed<'p> {
    opener: String,
    middle: &'p Pattern,
    closer: String,
    case: Case,
}

pub fn recognise(pattern: &Pattern, library: &Library<'_>) -> Option<(Delimited, Case)> {
    let whole = resolve(pattern, library);
    // A raw string has nothing after its fence.
    if let Pattern::Sequence(parts) = whole
        && let [start @ .., last @ Pattern::Rule(_)] = &parts[..]
        && let Some(ending) = fence(last, library)
    {
        let (opener, case) = library.fixed_text(start)?;
        return Some((Delimited { opener, ending, closer: String::new() }, case));
    }
    let Framed { opener, middle, closer, case } = frame(whole, library)?;
    let ending = match middle {
        // A class says this more plainly: `"[^"]*"`.
        _ if is_lazy_any(middle) && closer.chars().count() == 1 => return None,
        _ if is_lazy_any(middle) => Ending::Until,
        &Pattern::Repeat { ref body, repeat: Repeat::Star, is_lazy } => {
            let [first, second] = body.branches() else { return None };
            let is_whole = |branch| std::ptr::eq(resolve(branch, library), whole);
            let is_other = |branch: &Pattern| {
                let others = Set::of(opener.chars().chain(closer.chars())).negated();
                let are_signs = opener.chars().count() == 1 && closer.chars().count() == 1;
                are_signs && branch.as_set().is_some_and(|set| set.class() == others.class())
            };
            let is_filler = is_other(second) || is_lazy && is_any(resolve(second, library));
            let nests = is_whole(first) && is_filler || is_other(first) && is_whole(second);
            nests.then_some(Ending::Nested)?
        }
        Pattern::Rule(_) => fence(middle, library)?,
        _ => return None,
    };
    let can_nest = opener != closer || !matches!(ending, Ending::Nested);
    can_nest.then_some((Delimited { opener, ending, closer }, case))
}

/// `nested` for a pattern that has more between its opener and its closer than `nested` can say.
pub fn approximate(pattern: &Pattern, library: &Library<'_>) -> Option<(Delimited, Case)> {
    let Pattern::Sequence(parts) = resolve(pattern, library) else { return None };
    let [first, _, .., last] = &parts[..] else { return None };
    let (opener, opener_case) = library.fixed_text(std::slice::from_ref(first))?;
    let (closer, closer_case) = library.fixed_text(&[last.without(&Pattern::End)])?;
    let is_recursive = parts.iter().flat_map(Pattern::names).any(|name| library.is_recursive(name));
    let (case, ending) = (opener_case.and(closer_case)?, Ending::Nested);
    (is_recursive && opener != closer).then_some((Delimited { opener, ending, closer }, case))
}

/// Whether all that a pattern matches starts and ends as a delimited token does.
pub fn is_framed_by(pattern: &Pattern, token: &Delimited, library: &Library<'_>) -> bool {
    let is_framed = |branch: &Pattern| {
        let parts = resolve(branch, library).clone().into_parts();
        let text =
            |part: Option<&Pattern>| Some(library.fixed_text(&[part?.without(&Pattern::End)])?.0);
        text(parts.first()).is_some_and(|own| own.starts_with(&token.opener))
            && text(parts.last()).is_some_and(|own| own.ends_with(&token.closer))
    };
    resolve(pattern, library).branches().iter().all(is_framed)
}

fn fence(name: &Pattern, library: &Library<'_>) -> Option<Ending> {
    let [first, second] = resolve(name, library).branches() else { return None };
    let (first, second) = (frame(first, library)?, frame(second, library)?);
    let (outer, inner) = if first.middle == name { (first, second) } else { (second, first) };
    let is_fence =
        outer.middle == name && outer.opener == outer.closer && is_lazy_any(inner.middle);
    (is_fence && outer.case.and(inner.case) == Some(Case::NoLetters)).then_some(Ending::Fenced {
        sign: outer.opener,
        inner_opener: inner.opener,
        inner_closer: inner.closer,
    })
}

fn frame<'p>(pattern: &'p Pattern, library: &Library<'_>) -> Option<Framed<'p>> {
    let Pattern::Sequence(parts) = pattern else { return None };
    let middle = parts.chunks(1).position(|part| library.fixed_text(part).is_none())?;
    let (opener, opener_case) = library.fixed_text(&parts[..middle])?;
    let (closer, closer_case) = library.fixed_text(&parts[middle + 1..])?;
    Some(Framed { opener, middle: &parts[middle], closer, case: opener_case.and(closer_case)? })
}

/// What a pattern that is only a name stands for.
fn resolve<'p>(pattern: &'p Pattern, library: &'p Library<'_>) -> &'p Pattern {
    // Names can lead round in a circle.
    const MAX_NAMES: usize = 10;
    (0..MAX_NAMES).fold(pattern, |pattern, _| match pattern {
        Pattern::Rule(name) => library.pattern(name),
        _ => pattern,
    })
}

fn is_lazy_any(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Repeat { body, repeat: Repeat::Star, is_lazy: true } if is_any(body))
}

fn is_any(pattern: &Pattern) -> bool {
    pattern.as_set().is_some_and(|set| set.negated().class().ranges().is_empty())
}
