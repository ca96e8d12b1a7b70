//! Text for a run of tokens, which the grammar's lexer cuts into just those tokens.

use std::collections::{HashMap, VecDeque};

use fastrand::Rng;
use ll1gen::internal::grammar::{Definition, Gap, Insertion, ModeId, Switch, TokenId};
use ll1gen::internal::{Pattern, TextScanner, Written};
use ll1gen_runtime::Span;
use ll1gen_runtime::internal::{Checkpoint, Kind, LINE_ENDS, Lexer, Segment, TokenSource};

use super::derive::pick;
use super::pattern::{Alphabet, matching};
use super::run::Placed;
use crate::views::kinds::kind_of;

/// How many texts each declaration of a token gets, and how often one is tried for.
const TEXTS: usize = 24;
const TRIES: usize = 600;
/// How many texts are tried for a token that runs together with the one before it.
const RETRIES: usize = 8;
/// How many skipped or `more` tokens may lead to the mode that has a token.
const MAX_DETOUR: usize = 3;
const BODIES: [&str; 4] = ["text", " some text ", "1", ""];
/// What comes before a token in the middle of a line, at its start, and at the start of the input.
const PLACES: [&str; 3] = [" ", "\n", ""];

pub struct Speller<'a> {
    written: &'a Written,
    /// By mode and token: texts that are lexed as it, each with its declaration.
    texts: HashMap<(ModeId, TokenId), Vec<TokenText<'a>>>,
    /// By mode: what may stand between two tokens of a line, best first.
    gaps: Vec<Vec<String>>,
    /// Whether a pattern has `^` or `\A`, so that what a text is depends on its place.
    has_anchors: bool,
}

/// A text of a token.
type TokenText<'a> = (String, &'a Pattern);

/// The lexer's modes, the current one last.
type Modes = Vec<ModeId>;

/// The last token that was written, and the modes before it.
struct Last {
    /// One of `PLACES`.
    place: &'static str,
    modes: Modes,
    text: String,
    token: TokenId,
}

impl<'a> Speller<'a> {
    pub fn new(written: &'a Written, rng: &mut Rng) -> Self {
        let grammar = &written.grammar;
        let has_anchors = ModeId::enumerate(&grammar.modes)
            .any(|(mode, _)| written.lexicon.patterns(mode).iter().any(Pattern::has_anchor));
        let mut speller = Self { written, texts: HashMap::new(), gaps: Vec::new(), has_anchors };
        let has_lines = grammar.layout.is_some() || grammar.newline.is_some();
        for (mode, _) in ModeId::enumerate(&grammar.modes) {
            let mut gaps: Vec<String> = [" ", "\n", "\t", ""].map(String::from).into();
            for pattern in written.lexicon.patterns(mode) {
                let (token, texts) = (pattern.matcher.token, speller.texts_of(mode, pattern, rng));
                if grammar.tokens[token].is_skipped && pattern.matcher.switches.is_empty() {
                    // A line comment needs the end of its line.
                    gaps.extend(
                        texts.iter().take(4).flat_map(|text| [text.clone(), format!("{text}\n")]),
                    );
                }
                let words = texts.into_iter().map(|text| (text, pattern));
                speller.texts.entry((mode, token)).or_default().extend(words);
            }
            gaps.retain(|gap| speller.tokens(&[mode], PLACES[0], gap, &[]).is_empty());
            // A line end may be a token, so it is the last resort for one that must start a line.
            let is_risky = |gap: &String| has_lines && gap.contains(['\n', '\r']);
            let is_asked_for = !written.lowered.alphabet.wider_gaps.is_empty();
            gaps.retain(|gap| has_anchors || is_asked_for || !is_risky(gap));
            gaps.sort_by_key(is_risky);
            speller.gaps.push(gaps);
        }
        speller
    }

    /// `error` has no text, nor has a token whose every match another token takes.
    pub fn can_spell(&self, token: TokenId) -> bool {
        let grammar = &self.written.grammar;
        grammar.made_tokens().any(|made| made == token)
            || ModeId::enumerate(&grammar.modes)
                .any(|(mode, _)| self.words(mode, token).next().is_some())
    }

    /// The last token is the end of the input. `None` if two could not be kept apart as asked.
    pub fn spell(&self, tokens: &[Placed], rng: &mut Rng) -> Option<String> {
        let grammar = &self.written.grammar;
        let (mut text, mut modes, mut last) = (String::new(), vec![ModeId::MAIN], None::<Last>);
        let (mut depth, mut starts_line) = (0_usize, true);
        let (mut allowed, mut inserted) = (Gap::ALL.to_vec(), None::<&Insertion>);
        for &Placed { token, ref gaps } in tokens {
            // A token without text has the gap of the next one.
            allowed.retain(|gap| gaps.contains(gap));
            let insertion = grammar.insertions.iter().find(|own| own.inserted == token);
            if std::mem::replace(&mut inserted, insertion)
                .is_some_and(|own| token != grammar.end_token() && !own.before.contains(&token))
            {
                allowed.retain(|&gap| gap == Gap::NewLine);
            }
            if insertion.is_some() {
                continue;
            }

            let layout = grammar.layout.as_ref();
            let is_line_end = grammar.newline.as_ref().is_some_and(|newline| {
                let is_due = last.as_ref().is_some_and(|last| newline.after.contains(&last.token));
                let has_text = grammar.tokens[token].definition.is_some();
                token == newline.token && is_due && (!has_text || rng.bool())
            });
            if token == grammar.end_token() {
                let before = if last.is_some() { "" } else { &text };
                text += self.open_gaps(before, &modes, &allowed).next()?;
            } else if is_line_end || layout.is_some_and(|layout| token == layout.newline) {
                text.extend((!starts_line).then_some('\n'));
                (last, starts_line) = (None, true);
            } else if layout.is_some_and(|layout| token == layout.indent) {
                depth += 1;
            } else if layout.is_some_and(|layout| token == layout.dedent) {
                depth = depth.checked_sub(1)?;
            } else {
                if std::mem::take(&mut starts_line) {
                    let has_spaces = self.gaps[*modes.last()?].iter().any(|gap| gap == " ");
                    text += &if has_spaces { "    " } else { "\t" }.repeat(depth);
                }
                let (gap, word, after) = (0..RETRIES).find_map(|_| {
                    let (word, after) = self.word(&modes, token, rng)?;
                    let gap = match &last {
                        Some(last) => self.gap(last, &modes, (&word, token), &allowed),
                        None => self.first_gap(&text, &modes, (&word, token), &allowed),
                    };
                    Some((gap?, word, after))
                })?;
                text += gap;
                let (place, modes) = (place_after(&text), std::mem::replace(&mut modes, after));
                text += &word;
                last = Some(Last { place, modes, text: word, token });
                allowed = Gap::ALL.to_vec();
            }
        }
        Some(text)
    }

    /// A text of a token, and the modes after it. If the current mode does not have the token, the
    /// text starts with skipped or `more` tokens that lead to one which does, or `%else` leads
    /// there.
    fn word(&self, modes: &Modes, token: TokenId, rng: &mut Rng) -> Option<(String, Modes)> {
        let mut pending = VecDeque::from([(String::new(), modes.clone(), 0)]);
        while let Some((start, modes, steps)) = pending.pop_front() {
            let mode = *modes.last()?;
            if let Some((text, pattern)) = pick(&Vec::from_iter(self.words(mode, token)), rng) {
                return Some((start + text, switched(modes, &pattern.matcher.switches)));
            }
            let fallback = self.written.grammar.modes[mode].fallback.filter(|_| steps < MAX_DETOUR);
            pending.extend(
                fallback.map(|own| (start.clone(), switched(modes.clone(), &[own]), steps + 1)),
            );
            for pattern in self.written.lexicon.patterns(mode).iter().filter(|_| steps < MAX_DETOUR)
            {
                let is_skipped = self.written.grammar.tokens[pattern.matcher.token].is_skipped;
                let moves =
                    pattern.matcher.switches.iter().any(|(switch, _)| *switch != Switch::More);
                let mut texts = self.texts[&(mode, pattern.matcher.token)].iter();
                if let Some((text, _)) = texts.find(|(_, own)| std::ptr::eq(*own, pattern))
                    && moves
                    && (is_skipped || joins_next(pattern))
                {
                    pending.push_back((
                        start.clone() + text,
                        switched(modes.clone(), &pattern.matcher.switches),
                        steps + 1,
                    ));
                }
            }
        }
        None
    }

    fn words(&self, mode: ModeId, token: TokenId) -> impl Iterator<Item = &TokenText<'a>> {
        self.texts.get(&(mode, token)).into_iter().flatten().filter(|(_, own)| !joins_next(own))
    }

    /// What keeps the next token apart from the last. `modes` are those between the two.
    fn gap(
        &self,
        last: &Last,
        modes: &Modes,
        (word, token): (&str, TokenId),
        allowed: &[Gap],
    ) -> Option<&str> {
        let gaps = self.gaps[*modes.last()?].iter().map(String::as_str);
        let mut gaps = gaps.filter(|gap| allowed.contains(&measure(gap)));
        let found = gaps.find(|gap| {
            let text = [&last.text, *gap, word].concat();
            let read = self.tokens(&last.modes, last.place, &text, &[last.token, token]);
            read == [(kind_of(last.token), last.text.len()), (kind_of(token), text.len())]
        });
        // The parser may still split what the lexer has run together.
        found.or((!self.written.grammar.splits.is_empty()).then_some(""))
    }

    /// What keeps a pattern with an anchor from taking the first token of a line.
    fn first_gap(
        &self,
        text: &str,
        modes: &Modes,
        (word, token): (&str, TokenId),
        allowed: &[Gap],
    ) -> Option<&str> {
        let gaps = self.open_gaps(text, modes, allowed);
        if !self.has_anchors {
            return gaps.clone().next();
        }
        let place = place_after(text);
        let keeps_token = |gap: &str, more: &str| {
            let read = self.tokens(modes, place, &[gap, word, more].concat(), &[token]);
            read.first() == Some(&(kind_of(token), gap.len() + word.len()))
        };
        // Such a pattern may match only once more text follows.
        [" ", ""].into_iter().find_map(|more| gaps.clone().find(|gap| keeps_token(gap, more)))
    }

    /// What may stand where no token has to be kept apart, the least first. `text` is all that is
    /// written so far if its line has no token yet.
    fn open_gaps<'s>(
        &'s self,
        text: &str,
        modes: &Modes,
        allowed: &[Gap],
    ) -> impl Iterator<Item = &'s str> + Clone + use<'s> {
        let (blank, allowed) = (measure(&text[text.trim_end().len()..]), allowed.to_vec());
        let own = modes.last().into_iter().flat_map(|&mode| &self.gaps[mode]).map(String::as_str);
        Vec::from_iter(
            [""].into_iter().chain(own).filter(|gap| allowed.contains(&blank.max(measure(gap)))),
        )
        .into_iter()
    }

    /// The kind and the end of each token that has text, if just one of `standing` can stand at each.
    fn tokens(
        &self,
        modes: &[ModeId],
        place: &str,
        text: &str,
        standing: &[TokenId],
    ) -> Vec<(Kind, usize)> {
        let before = if self.has_anchors { place } else { "" };
        let text = [before, text].concat();
        let mut scanner = TextScanner::new(self.written, &text);
        if !before.is_empty() {
            scanner.restore(Checkpoint::at(before.len()));
        }
        scanner.enter_modes(modes.iter().map(|mode| mode.index()));
        let mut tokens = Vec::new();
        loop {
            let wanted = standing.get(tokens.len()).copied().map(kind_of);
            match scanner.next_segment(&mut |asked| Some(asked) == wanted) {
                Some(Segment::Token(token)) if !token.span.is_empty() => {
                    tokens.push((token.kind, token.span.end() - before.len()))
                }
                Some(_) => {}
                None => return tokens,
            }
        }
    }

    /// Texts of a declaration that no other token of its mode takes, at some place.
    fn texts_of(&self, mode: ModeId, pattern: &Pattern, rng: &mut Rng) -> Vec<String> {
        if let Some(text) = pattern.literal() {
            return vec![text.into()];
        }
        let candidate = |attempt| {
            let alphabet = if attempt < TRIES / 2 { Alphabet::Readable } else { Alphabet::Any };
            let mut text = String::new();
            pattern.texts().into_iter().for_each(|hir| matching(hir, alphabet, rng, &mut text));
            let Definition::Delimited(ends) = &pattern.matcher.definition else { return text };
            let ([open, open_end], [close, close_end]) = (&ends.opener, &ends.closer);
            let body = BODIES[attempt % BODIES.len()];
            [open, &*text, open_end, body, close, &text, close_end].concat()
        };
        let token = pattern.matcher.token;
        let is_seen = !self.written.grammar.tokens[token].is_skipped;
        let is_lexed_as_it = |text: &String| {
            let whole = is_seen.then_some((kind_of(token), text.len()));
            let mut places = PLACES.iter().take(if self.has_anchors { PLACES.len() } else { 1 });
            joins_next(pattern)
                || places
                    .any(|place| self.tokens(&[mode], place, text, &[token]) == whole.as_slice())
        };
        (0..TRIES).map(candidate).filter(is_lexed_as_it).take(TEXTS).collect()
    }
}

/// The one of `PLACES` that is to anchors as this text is.
fn place_after(text: &str) -> &'static str {
    match text.chars().next_back() {
        Some('\n' | '\r') => "\n",
        Some(_) => " ",
        None => "",
    }
}

fn measure(skipped: &str) -> Gap {
    match skipped {
        "" => Gap::Adjacent,
        _ if skipped.contains(LINE_ENDS) => Gap::NewLine,
        _ => Gap::Spaced,
    }
}

fn joins_next(pattern: &Pattern) -> bool {
    pattern.matcher.switches.iter().any(|(switch, _)| *switch == Switch::More)
}

fn switched(mut modes: Modes, switches: &[(Switch<ModeId>, Span)]) -> Modes {
    for &(switch, _) in switches {
        match switch {
            Switch::Push(mode) => modes.push(mode),
            Switch::Pop => modes.truncate((modes.len() - 1).max(1)),
            Switch::Goto(mode) => *modes.last_mut().expect("there is always a mode") = mode,
            Switch::More => {}
        }
    }
    modes
}
