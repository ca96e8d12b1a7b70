//! `ll1gen gen`

use pretty_assertions::assert_eq;

use crate::support::Folder;

#[test]
fn the_source_goes_to_standard_output_or_to_a_file() {
    let folder = Folder::with_case("left-direct");
    let source = folder.run("gen g.ll1").ok();
    assert!(source.contains("pub fn parse_goal"));
    assert_eq!(folder.run("gen g.ll1 -o src/g.rs").ok(), "");
    assert_eq!(folder.read("src/g.rs"), source);
}

#[test]
fn check_fails_on_a_stale_file_and_changes_nothing() {
    let folder = Folder::new("s = 'a';");
    assert_eq!(folder.run("gen g.ll1 -o g.rs --check").status, 1);
    assert!(!folder.path("g.rs").exists());
    folder.run("gen g.ll1 -o g.rs").ok();
    folder.run("gen g.ll1 -o g.rs --check").ok();
    let before = folder.read("g.rs");
    folder.write("g.ll1", "s = 'b';");
    assert_eq!(folder.run("gen g.ll1 -o g.rs --check").status, 1);
    assert_eq!(folder.read("g.rs"), before);
}

#[test]
fn a_refused_grammar_leaves_the_old_file() {
    let folder = Folder::with_case("refuse-ambiguous");
    folder.write("g.rs", "old");
    assert_eq!(folder.run("gen g.ll1 -o g.rs").status, 1);
    assert_eq!(folder.read("g.rs"), "old");
}

#[test]
fn no_output_overwrites_the_grammar() {
    let folder = Folder::new("s = 'a';");
    for command in ["gen", "report"] {
        assert_eq!(folder.run(&format!("{command} g.ll1 -o ./g.ll1")).status, 2);
        assert_eq!(folder.read("g.ll1"), "s = 'a';");
    }
}

#[test]
fn no_output_overwrites_another_grammar() {
    let folder = Folder::new("s = 'a';");
    folder.write("G.g4", "grammar G; s : 'a';");
    let mut calls = vec![("import G.g4", "Other.g4")];
    for command in ["gen g.ll1", "report g.ll1"] {
        calls.extend(["other.ll1", "LOUD.LL1", "Other.g4"].map(|file| (command, file)));
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("other.ll1", folder.path("link.rs")).unwrap();
        calls.push(("gen g.ll1", "link.rs"));
    }
    for (command, file) in calls {
        folder.write(file, "kept");
        let output = folder.run(&format!("{command} -o {file}"));
        assert!(output.status == 2 && output.stderr.contains("is a grammar"), "{output:?}");
        assert_eq!(folder.read(file), "kept");
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_a_file_that_is_yet_to_come_stays_a_link() {
    let folder = Folder::new("s = 'a';");
    std::os::unix::fs::symlink("src/g.rs", folder.path("link.rs")).unwrap();
    folder.run("gen g.ll1 -o link.rs").ok();
    assert!(folder.path("link.rs").is_symlink());
    assert_eq!(folder.read("src/g.rs"), folder.run("gen g.ll1").ok());
}

#[test]
fn settings_reach_the_source() {
    let folder = Folder::new("s = 'a' | 'b' s;");
    let source =
        folder.run("gen g.ll1 --visibility crate --derive Eq --attribute non_exhaustive").ok();
    for part in ["pub(crate) enum S", "PartialEq, Eq", "#[non_exhaustive]"] {
        assert!(source.contains(part), "{part}");
    }
    assert!(
        folder.run("gen g.ll1 --backend recursive-descent").ok() != folder.run("gen g.ll1").ok()
    );
}
