//! The calls that write files.

use std::fs;
use std::time::SystemTime;

use ll1gen::{Config, ErrorKind};

#[test]
fn a_folder_gives_a_file_for_each_grammar_and_unchanged_files_are_not_touched() {
    let folder = tempfile::tempdir().unwrap();
    let (grammars, out) = (folder.path().join("grammars"), folder.path().join("out"));
    fs::create_dir_all(grammars.join("inner")).unwrap();
    fs::write(grammars.join("my-calc.ll1"), "s = 'a';").unwrap();
    fs::write(grammars.join("inner/other.ll1"), "s = 'b';").unwrap();
    fs::write(grammars.join("notes.txt"), "no grammar").unwrap();
    let config = Config::new().out_dir(&out);
    config.build(&grammars).unwrap();

    let mut names: Vec<_> =
        fs::read_dir(&out).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["my_calc.rs", "other.rs"]);
    let file = fs::File::options().append(true).open(out.join("other.rs")).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    config.build(&grammars).unwrap();
    assert_eq!(
        fs::metadata(out.join("other.rs")).unwrap().modified().unwrap(),
        SystemTime::UNIX_EPOCH
    );

    fs::write(grammars.join("my_calc.ll1"), "s = 'c';").unwrap();
    assert_eq!(config.build(&grammars).unwrap_err().kind(), ErrorKind::Config);
}

#[test]
fn a_bad_grammar_fails_readably_every_time_and_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, file) = (folder.path().join("g.ll1"), folder.path().join("g.rs"));
    let config = Config::new().out_dir(folder.path());
    fs::write(&grammar, "s = 'a';").unwrap();
    config.build(&grammar).unwrap();
    let before = fs::read(&file).unwrap();

    fs::write(&grammar, "s = t;").unwrap();
    for _ in 0..2 {
        let error = config.build(&grammar).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Grammar);
        assert!(format!("{error:?}").contains("g.ll1:1:5\n  |\n1 | s = t;\n"), "{error:?}");
    }
    assert_eq!(fs::read(&file).unwrap(), before);
    assert_eq!(config.build(folder.path().join("none.ll1")).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_checked_in_file_is_fresh_with_either_line_end() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, file) = (folder.path().join("g.ll1"), folder.path().join("src/g.rs"));
    fs::write(&grammar, "s = 'a';").unwrap();
    assert_eq!(ll1gen::check(&grammar, &file).unwrap_err().kind(), ErrorKind::Stale);
    assert_eq!(ll1gen::refresh(&grammar, &file), Ok(true));

    fs::write(&file, fs::read_to_string(&file).unwrap().replace('\n', "\r\n")).unwrap();
    assert_eq!(
        (ll1gen::check(&grammar, &file), ll1gen::refresh(&grammar, &file)),
        (Ok(()), Ok(false))
    );
    fs::write(&grammar, "s = 'b';").unwrap();
    assert_eq!(ll1gen::check(&grammar, &file).unwrap_err().kind(), ErrorKind::Stale);
}

#[test]
fn warnings_come_with_the_source() {
    let generated = Config::new().generate_from_str("g.ll1", "s = 'a'; t = 'b';").unwrap();
    assert!(matches!(generated.warnings(), [only] if only.starts_with("warning[W01]")));
}
