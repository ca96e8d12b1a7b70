//! Runs the `demo-lang` binary as its users do.

mod command;
mod errors;
mod format;
mod language;
mod limits;
mod lint;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use pretty_assertions::assert_eq;

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

/// Runs a program from standard input.
fn run(program: impl AsRef<[u8]>) -> Outcome {
    finish(start(&["-"], program.as_ref()))
}

fn start(args: &[&str], input: &[u8]) -> Child {
    let mut child = Command::new(env!("CARGO_BIN_EXE_demo-lang"))
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child
}

fn finish(child: Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    let status = output.status.code().unwrap_or_else(|| panic!("a signal ended it: {stderr}"));
    Outcome { status, stdout: String::from_utf8(output.stdout).unwrap(), stderr }
}

fn success(stdout: &str) -> Outcome {
    Outcome { status: 0, stdout: stdout.into(), stderr: String::new() }
}

/// The program succeeds and prints these lines.
#[track_caller]
fn assert_prints(program: &str, lines: &str) {
    assert_eq!(run(program), success(&format!("{lines}\n")));
}

/// The program fails, and its first message has this title.
#[track_caller]
fn assert_error(program: &str, title: &str) {
    let outcome = run(program);
    assert_eq!(outcome.stderr.lines().next(), Some(format!("error: {title}").as_str()));
    assert_eq!(outcome.status, 1);
}
