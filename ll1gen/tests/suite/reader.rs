//! The reader of the notation: it loses no text, and goes on after a mistake.

use ll1gen::internal::syntax::{self, StatementKind};
use ll1gen::internal::{Severity, analyse};
use ll1gen_testkit::rounds;
use pretty_assertions::assert_eq;

use crate::support::{accepted, grammar, rendered, repository};

#[test]
fn the_lexemes_are_all_of_any_text_and_statements_are_in_order() {
    let whole = format!("\u{FEFF}{}%mode m {{ %skip S = ' ' pop; }}", grammar("ll1.ll1"));
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..rounds(200) {
        let mut chars: Vec<_> = whole.chars().collect();
        for _ in 0..rng.usize(..8) {
            let at = rng.usize(..chars.len() - 20);
            let new = rng.choice("<>{}();|~\"'%=/*é\u{308}“".chars().collect::<Vec<_>>());
            chars.splice(at..at + rng.usize(..20), new);
        }
        let text = String::from_iter(chars);
        let (file, _) = syntax::parse(&text);
        let joined: String = file.lexemes.iter().map(|lexeme| &text[lexeme.span.range()]).collect();
        assert_eq!(joined, text);
        assert!(file.statements.is_sorted_by(|a, b| a.span.end() <= b.span.start()), "{text}");
    }
}

#[test]
fn a_statement_with_a_mistake_keeps_what_came_before_it() {
    let text = "a = b (c { d; %token T = ; e = f";
    let (file, mistakes) = syntax::parse(text);
    let summary = file.statements.iter().map(|statement| match &statement.kind {
        StatementKind::Rule(rule) => (&*rule.name.value, rule.alternatives[0].symbols().count()),
        StatementKind::Token(token) => (&*token.name.value, 0),
        other => panic!("{other:?}"),
    });
    assert_eq!(Vec::from_iter(summary), [("a", 2), ("T", 0), ("e", 1)]);
    assert_eq!(mistakes.len(), 3);
}

#[test]
fn each_fix_mends_its_mistake() {
    for text in [
        "s = item\nitem = 'a';",
        "s = iten; item = 'a';",
        "s = ('a' | 'b';",
        "%strat s; s = 'a';",
        "list<x> = x+; s = lsit<'a'>;",
        "list<x> = x+; s = list<'a';",
        "list<x> = x iten; s = list<'a'>; item = 'b';",
        "start = 'a'; strat |= 'b';",
        "s = 'a'*? 'a';",
        "%token A = 'a' push inenr; %mode inner { %token B = 'b' pop; } s = A B;",
        "%token A = 'a' push m; %mode m { %token B = 'b' pop; s = A B;",
    ] {
        let analysis = analyse(text);
        let mut errors =
            analysis.diagnostics.iter().filter(|d| d.code.severity() == Severity::Error);
        let fix = errors.next().and_then(|error| error.fixes.first()).expect(text);
        let mut mended = text.to_owned();
        mended.replace_range(fix.span.range(), &fix.replacement);
        accepted(&mended);
    }
}

#[test]
fn a_name_is_any_rust_identifier_in_either_unicode_form() {
    accepted("s = संख्या ที่ l·l gro\u{308}ße; संख्या = 'a'; ที่ = 'b'; l·l = 'c'; größe = 'd';");
}

#[test]
fn no_word_of_a_declaration_is_reserved() {
    accepted(
        "%token for = 'f'; %token after = r\"[a-z]\"; %token pop = '(' ; %token except = ')';
         %soft for for after; %newline push after after;
         like = for after pop except push as; as like like2 = goto; like2 = goto; goto = 'g';",
    );
}

#[test]
fn allow_turns_off_just_the_warnings_that_it_names() {
    let text = "%allow W01; %token T = 't'; s = 'a'; unused = 'b';";
    let warnings = rendered(text, &accepted(text), Severity::Warning);
    assert!(matches!(&warnings[..], [only] if only.starts_with("warning[W02]")), "{warnings:?}");
    assert!(analyse("%allow E03; s = 'a';").accepted().is_none());
}

#[test]
fn allow_warns_of_just_the_codes_that_the_manual_does_not_list() {
    let manual = std::fs::read_to_string(repository().join("docs/messages.md")).unwrap();
    for code in (0..100).map(|number| format!("W{number:02}")) {
        let text = format!("%allow {code}; s = 'a';");
        let warnings = rendered(&text, &accepted(&text), Severity::Warning);
        let is_listed = manual.contains(&format!("| {code} |"));
        assert_eq!(warnings.len(), usize::from(!is_listed), "{code}: {warnings:?}");
    }
    assert_eq!(accepted("%allow W99 W09; s = 'a';").diagnostics, []);
}
