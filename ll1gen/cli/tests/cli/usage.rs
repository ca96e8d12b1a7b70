//! What all subcommands share: help, exit statuses, JSON messages and closed pipes.

use std::process::Stdio;

use ll1gen_testkit::cases;
use pretty_assertions::assert_eq;

use crate::support::Folder;

/// Every call that reads `g.ll1` and prints something.
const VIEWS: [&str; 13] = [
    "gen g.ll1",
    "parse g.ll1 in.txt",
    "parse g.ll1 in.txt --trace",
    "parse g.ll1 in.txt --trace --method lalr",
    "show rewritten g.ll1 --steps",
    "show sets g.ll1",
    "show sets g.ll1 --as-written --format json",
    "show table g.ll1",
    "show table g.ll1 --as-written",
    "show table g.ll1 --method lr1",
    "classify g.ll1",
    "sample g.ll1",
    "report g.ll1",
];

#[test]
fn a_closed_pipe_ends_every_subcommand_quietly() {
    let folder = Folder::with_case("left-direct");
    folder.write("in.txt", "a + b");
    let others = ["--help", "--version", "completions bash", "sample g.ll1 -n 4000000000"];
    for arguments in VIEWS.into_iter().chain(others) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output =
            folder.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), &*stderr), (Some(0), ""), "{arguments}");
    }
}

#[test]
fn an_unreadable_grammar_is_status_1_and_a_missing_one_2() {
    let folder = Folder::new("s = ");
    for arguments in VIEWS.into_iter().chain(["check g.ll1"]) {
        for (file, status) in [("g.ll1", 1), ("absent.ll1", 2)] {
            let output = folder.run(&(arguments.replace("g.ll1", file) + " --message-format json"));
            assert_eq!((output.status, &*output.stdout), (status, ""), "{arguments}");
            assert_eq!(output.messages()[0]["file"], file);
        }
    }
}

#[test]
fn a_view_of_a_refused_grammar_either_succeeds_or_says_why_not() {
    for case in cases().into_iter().filter(|case| !case.refusal.is_empty()) {
        let folder = Folder::new(&case.grammar);
        folder.write("in.txt", "a a");
        for arguments in VIEWS {
            let output = folder.run(arguments);
            let expected = if output.stderr.is_empty() { 0 } else { 1 };
            assert_eq!(output.status, expected, "{}: {arguments}", case.name);
            assert!(output.status == 1 || !output.stdout.is_empty(), "{}: {arguments}", case.name);
        }
    }
}

#[test]
fn wrong_usage_is_status_2_and_can_be_json() {
    let folder = Folder::new("s = 'a';");
    for arguments in
        ["frobnicate", "parse g.ll1", "show table g.ll1 --method lr9", "sample g.ll1 -n x"]
    {
        assert_eq!(folder.run(arguments).status, 2, "{arguments}");
        let output = folder.run(&format!("{arguments} --message-format json"));
        assert_eq!(output.status, 2, "{arguments}");
        assert_eq!(output.messages()[0]["severity"], "error");
    }
}

#[test]
fn every_help_has_examples_and_they_work() {
    let folder = Folder::new("");
    folder.write(
        "calc.ll1",
        "%skip S = ' '; %token N = r\"[0-9]+\"; sum = sum '+' term | term; term = N;",
    );
    ["one.txt", "two.txt"].iter().for_each(|name| folder.write(name, "1"));
    for command in
        ["", "check", "gen", "parse", "show", "show sets", "classify", "sample", "report"]
    {
        let help = folder.run(&format!("{command} --help")).ok();
        let examples = help.split_once("Examples:\n").expect(command).1;
        for line in examples.lines().take_while(|line| !line.is_empty()) {
            let call = line.split_once("ll1gen ").unwrap().1;
            let call = call.split("  ").next().unwrap().split(" | ").next().unwrap();
            assert_eq!(folder.pipe("1 + 2", call).status, 0, "{call}");
        }
    }
}

#[test]
fn version_and_completions_are_printed() {
    let folder = Folder::new("");
    assert_eq!(folder.run("--version").ok(), format!("ll1gen {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}")).ok().contains("as-written"), "{shell}");
    }
}
