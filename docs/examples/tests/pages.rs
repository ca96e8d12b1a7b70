//! The programs of the README and the tutorial print what the pages say.
//!
//! The tutorial's calls of `ll1gen` are run by that command's own tests.

use std::path::Path;
use std::process::Command;

use pretty_assertions::assert_eq;

fn printed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    String::from_utf8([output.stderr, output.stdout].concat()).unwrap()
}

#[test]
fn the_readme_prints_what_its_comment_says() {
    let said =
        include_str!("../../../README.md").lines().find_map(|line| line.split_once("); // "));
    assert_eq!(printed(&mut Command::new(env!("CARGO_BIN_EXE_readme"))).trim(), said.unwrap().1);
}

#[test]
fn the_calculator_prints_what_the_tutorial_shows() {
    let page = include_str!("../../tutorial.md").replace("\r\n", "\n");
    let runs: Vec<_> = page
        .split("```")
        .filter_map(|block| block.strip_prefix("console\n$ cargo run -q -- '"))
        .collect();
    assert_eq!(runs.len(), 2);
    for (argument, shown) in runs.into_iter().map(|run| run.split_once("'\n").unwrap()) {
        assert_eq!(printed(Command::new(env!("CARGO_BIN_EXE_tutorial")).arg(argument)), shown);
    }
}

#[test]
fn the_build_scripts_write_their_parser_and_tell_cargo_when_to_rerun() {
    let scripts = [
        (env!("CARGO_BIN_EXE_readme-build"), "readme", "calc"),
        (env!("CARGO_BIN_EXE_tutorial-build"), "tutorial", "calculator"),
    ];
    for (script, page, name) in scripts {
        let (own, out) = (Path::new(env!("OUT_DIR")), tempfile::tempdir().unwrap());
        let said =
            printed(Command::new(script).current_dir(own.join(page)).env("OUT_DIR", out.path()));
        assert_eq!(said, format!("cargo:rerun-if-changed=src/{name}.ll1\n"));
        let [written, wanted] = [out.path(), own]
            .map(|folder| std::fs::read_to_string(folder.join(name).with_extension("rs")).unwrap());
        assert_eq!(written, wanted);
    }
}
