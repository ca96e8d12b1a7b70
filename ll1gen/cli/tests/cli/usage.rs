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
        assert_eq!(into_closed_pipe(&folder, arguments), (0, String::new()), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_hides_no_failure() {
    let folder = Folder::with_case("left-direct");
    folder.write("good.txt", "a + b");
    folder.write("bad.txt", "a + ".repeat(2_000));
    folder.write("conflict.ll1", "s = s s | 'a';");
    for arguments in [
        "parse g.ll1 bad.txt",
        "parse g.ll1 good.txt bad.txt",
        "parse g.ll1 good.txt absent.txt",
        "parse g.ll1 bad.txt --trace",
        "parse g.ll1 bad.txt --trace --method lalr",
        "show rewritten conflict.ll1",
        "show sets conflict.ll1",
        "show table conflict.ll1",
    ] {
        let open = folder.run(arguments);
        assert_ne!(open.status, 0, "{arguments}");
        assert_eq!(into_closed_pipe(&folder, arguments), (open.status, open.stderr), "{arguments}");
    }
}

/// The status, and standard error.
fn into_closed_pipe(folder: &Folder, arguments: &str) -> (i32, String) {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = folder.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_status_2() {
    let folder = Folder::with_case("left-direct");
    folder.write("in.txt", "a + b");
    for arguments in VIEWS.into_iter().chain(["--help", "--version", "completions bash"]) {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let output = folder.command(arguments).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_is_written_keeps_its_owner() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = Folder::new("s = 'a';");
    folder.write("G.g4", "grammar G; s : 'a';");
    for call in ["fmt", "gen g.ll1 -o", "report g.ll1 -o", "import G.g4 -o"] {
        folder.write("theirs", "s='a';");
        // Only root can give a file away. For anyone else it stays their own.
        _ = chown(folder.path("theirs"), Some(1234), Some(5678));
        let owner = || folder.path("theirs").metadata().map(|old| (old.uid(), old.gid())).unwrap();
        let before = owner();
        folder.run(&format!("{call} theirs")).ok();
        assert_ne!(folder.read("theirs"), "s='a';");
        assert_eq!(owner(), before, "{call}");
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
