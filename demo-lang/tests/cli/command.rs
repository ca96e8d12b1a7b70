//! Arguments, files, exit statuses and the examples.

use std::fs;

use pretty_assertions::assert_eq;

use crate::{finish, run, start, success};

#[test]
fn each_example_prints_its_out_file() {
    let mut count = 0;
    for entry in fs::read_dir("examples").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "demo") {
            let expected = fs::read_to_string(path.with_extension("out")).unwrap();
            let outcome = finish(start(&[path.to_str().unwrap()], b""));
            assert_eq!(outcome, success(&expected.replace("\r\n", "\n")), "{path:?}");
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn help_goes_to_standard_output() {
    let outcome = finish(start(&["--help"], b""));
    assert!(outcome.status == 0 && outcome.stdout.contains("Usage: demo-lang FILE"), "{outcome:?}");
}

#[test]
fn wrong_usage_and_unreadable_files_give_status_2() {
    let cases: [(&[&str], &str); 5] = [
        (&[], "error: expected one file to run"),
        (&["a.demo", "b.demo"], "error: expected one file to run"),
        (&["--fast"], "error: unknown option `--fast`"),
        (&["absent\x1b.demo"], "error: cannot read absent\\u{1b}.demo: "),
        (&["examples"], "error: cannot read examples: "),
    ];
    for (args, message) in cases {
        let outcome = finish(start(args, b""));
        assert!(outcome.status == 2 && outcome.stderr.starts_with(message), "{outcome:?}");
    }
}

#[test]
fn a_huge_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((64 << 20) + 1).unwrap();
    let outcome = finish(start(&[file.path().to_str().unwrap()], b""));
    assert!(outcome.status == 2 && outcome.stderr.contains("larger than 64 MiB"), "{outcome:?}");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = start(&["-"], b"while (true) print(1);");
    drop(child.stdout.take());
    assert_eq!(finish(child), success(""));
}

#[test]
fn output_before_an_error_is_kept() {
    let outcome = run("print(1); print(2, 1 / 0); print(3);");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (1, "1\n"));
}

#[test]
fn an_empty_file_is_a_program() {
    assert_eq!(run(""), success(""));
}

#[test]
fn files_run_however_they_were_saved() {
    for mark in ["", "\u{FEFF}"] {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = format!("{mark}// A comment.{line_end}\tprint(\"café\");");
            assert_eq!(run(&text), success("café\n"), "{text:?}");
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(run(bytes), success("café\n"), "{text:?}");
            }
        }
    }
}

#[test]
fn a_legacy_code_page_and_curly_quotes_are_named() {
    let cases: [(&[u8], &str, &str); 2] = [
        (b"print(1);\nprint(\"caf\xE9\");", "legacy code page", "<stdin>:2:11"),
        ("print(“hi”);".as_bytes(), "curly quote", "<stdin>:1:7"),
    ];
    for (program, cause, place) in cases {
        let outcome = run(program);
        assert!(outcome.stderr.contains(cause) && outcome.stderr.contains(place), "{outcome:?}");
        assert_eq!((outcome.status, outcome.stdout.as_str()), (1, ""));
    }
}
