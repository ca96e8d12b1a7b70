//! `ll1gen fmt`

use std::fs;
use std::path::Path;

use ll1gen::internal::syntax::{self, Kind};
use ll1gen_testkit::rounds;
use pretty_assertions::assert_eq;

use crate::support::{Folder, accepted_cases, shipped_grammars, utf16};

/// Every part of the notation, and every layout.
const STYLE: &str = include_str!("style.ll1");

/// Formats all texts in one run.
fn formatted(texts: &[String]) -> Vec<String> {
    let folder = Folder::new("");
    let names: Vec<_> = (0..texts.len()).map(|index| format!("{index}.ll1")).collect();
    names.iter().zip(texts).for_each(|(name, text)| folder.write(name, text));
    folder.run(&format!("fmt {}", names.join(" "))).ok();
    names.iter().map(|name| folder.read(name)).collect()
}

fn lexemes(text: &str) -> impl Iterator<Item = (Kind, &str)> {
    syntax::parse(text)
        .0
        .lexemes
        .into_iter()
        .map(|lexeme| (lexeme.kind, &text[lexeme.span.range()]))
}

fn without_blanks(text: &str) -> Vec<&str> {
    lexemes(text)
        .filter(|&(kind, _)| kind != Kind::Blank)
        .map(|(_, text)| text.trim_end())
        .collect()
}

/// The text with one of `gaps` for each blank, and between some other tokens. Blanks beside a
/// comment and blank lines stay, as they are the author's to choose.
fn relaid(text: &str, gaps: &[&str], rng: &mut fastrand::Rng) -> String {
    let all: Vec<_> = lexemes(text).collect();
    let mut relaid = String::new();
    for (index, &(kind, text)) in all.iter().enumerate() {
        let near = &all[index.saturating_sub(1)..(index + 2).min(all.len())];
        let is_free = near.iter().all(|&(kind, _)| kind != Kind::Comment) && !text.contains("\n\n");
        let is_before_token = all.get(index + 1).is_some_and(|&(kind, _)| kind != Kind::Blank);
        match kind {
            Kind::Blank if is_free => relaid += gaps[rng.usize(..gaps.len())],
            _ if is_free && is_before_token && rng.bool() => {
                relaid.extend([text, gaps[rng.usize(..gaps.len())]]);
            }
            _ => relaid += text,
        }
    }
    relaid
}

#[test]
fn the_shipped_grammars_are_formatted_and_any_layout_of_them_comes_back() {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut texts: Vec<_> = shipped_grammars().into_iter().map(|(_, text)| text).collect();
    texts.push(STYLE.into());
    let texts: Vec<_> = texts.iter().map(|text| text.replace("\r\n", "\n")).collect();
    let gaps = [" ", "   ", "\t", "\n", " \n  "];
    let scrambled: Vec<_> = texts.iter().map(|text| relaid(text, &gaps, &mut rng)).collect();
    formatted(&scrambled).iter().zip(&texts).for_each(|(new, old)| assert_eq!(new, old));
}

#[test]
fn random_layouts_and_comments_keep_their_text_and_their_code_and_settle_at_once() {
    let mut gaps = vec![" "; 24];
    gaps.extend(["\n", "\n\n\n", "\r\n", " // a\n", "\n// b \n\n", "\n  /// c\n", " /// d  \n"]);
    gaps.extend(["/* e */", " /* f\n  g */ ", "\n/* h */ /* i */ // j\n"]);
    let mut originals: Vec<_> = accepted_cases().map(|case| case.grammar).collect();
    originals.extend([STYLE; 8].map(String::from));
    for seed in 0..rounds(1) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let old: Vec<_> = originals.iter().map(|text| relaid(text, &gaps, &mut rng)).collect();
        let new = formatted(&old);
        formatted(&new).iter().zip(&new).for_each(|(again, new)| assert_eq!(again, new));
        for (old, new) in old.iter().zip(&new) {
            assert_eq!(without_blanks(new), without_blanks(old));
            // The larger grammars take long, and add nothing.
            if old.len() < 2_000 {
                let code = |text| ll1gen::Config::new().generate_from_str("g.ll1", text).unwrap();
                assert_eq!(code(new).source(), code(old).source());
            }
        }
    }
}

#[test]
fn an_operator_that_is_called_as_a_level_never_starts_a_line() {
    let text = format!("%precedence e {{ left {} right 'b'; }}", "'a' ".repeat(23));
    assert_eq!(syntax::parse(&formatted(&[text])[0]).1, []);
}

#[test]
fn line_ends_and_encodings_stay() {
    let big_endian = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    type Encoding<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let encodings: [Encoding<'_>; 6] = [
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| format!("\u{FEFF}{text}").into(),
        &|text| utf16(&text.replace('\n', "\r\n")),
        &|text| big_endian(&format!("\u{FEFF}{text}")),
        &big_endian,
    ];
    for encode in encodings {
        let folder = Folder::new(encode("/* é\n */\ns=t;\n\n\nt='a'; // end"));
        folder.run("fmt g.ll1").ok();
        let wanted = encode("/* é\n */\ns = t;\n\nt = 'a'; // end\n");
        assert_eq!(fs::read(folder.path("g.ll1")).unwrap(), wanted);
        folder.run("fmt g.ll1 --check").ok();
    }
}

#[test]
fn a_file_with_a_syntax_error_is_left_alone_and_the_others_are_formatted() {
    let folder = Folder::new("%import'none.ll1';s=unknown;");
    folder.write("bad.ll1", "s='a'\nt='b';");
    let output = folder.run("fmt bad.ll1 g.ll1");
    assert!(output.status == 1 && output.stderr.contains("missing `;`"), "{output:?}");
    assert_eq!(folder.read("bad.ll1"), "s='a'\nt='b';");
    assert_eq!(folder.read("g.ll1"), "%import 'none.ll1';\ns = unknown;\n");
}

#[test]
fn check_changes_nothing_and_points_at_the_first_change() {
    let folder = Folder::new("s = t;\nt='a';\n");
    let output = folder.run("fmt --check g.ll1");
    assert!(output.status == 1 && output.stderr.contains("g.ll1:2:2"), "{output:?}");
    assert_eq!(folder.read("g.ll1"), "s = t;\nt='a';\n");
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::new("");
    assert_eq!(folder.pipe("s='a';", "fmt -").ok(), "s = 'a';\n");
    assert_eq!(folder.pipe(" \n", "fmt -").ok(), "");
    assert_eq!(folder.pipe("\n\n// only\n\n", "fmt -").ok(), "// only\n");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay_and_a_read_only_file_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new("s='a';");
    let set_mode =
        |mode| fs::set_permissions(folder.path("g.ll1"), fs::Permissions::from_mode(mode));
    symlink(Path::new("g.ll1"), folder.path("link.ll1")).unwrap();
    set_mode(0o440).unwrap();
    assert_eq!((folder.run("fmt link.ll1").status, folder.read("g.ll1")), (2, "s='a';".into()));
    set_mode(0o640).unwrap();
    folder.run("fmt link.ll1").ok();
    assert!(folder.path("link.ll1").is_symlink() && folder.read("g.ll1") == "s = 'a';\n");
    assert_eq!(folder.path("g.ll1").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_file_with_two_names_stays_one_file() {
    let folder = Folder::new("s='a';");
    fs::hard_link(folder.path("g.ll1"), folder.path("same.ll1")).unwrap();
    folder.run("fmt g.ll1").ok();
    assert_eq!(folder.read("same.ll1"), "s = 'a';\n");
}
