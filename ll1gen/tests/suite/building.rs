//! The calls that write files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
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
fn a_parser_is_not_written_over_a_grammar() {
    let folder = Folder::with(&["one.ll1", "two.ll1"]);
    let error = ll1gen::refresh(folder.join("one.ll1"), folder.join("two.ll1")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Config);
    assert_eq!(folder.read("two.ll1"), "s = 'two.ll1';");
}

#[test]
fn warnings_come_with_the_source() {
    let generated = Config::new().generate_from_str("g.ll1", "s = 'a'; t = 'b';").unwrap();
    assert!(matches!(generated.warnings(), [only] if only.starts_with("warning[W01]")));
}

#[test]
fn two_calls_may_not_give_one_file_two_grammars() {
    let folder = Folder::with(&["x/one.ll1", "y/one.ll1"]);
    let config = Config::new().out_dir(folder.join("out"));
    config.build(folder.join("x/one.ll1")).unwrap();
    let error = config.build(folder.join("y/one.ll1")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Config);
    assert!(error.to_string().contains("would both be written to one.rs"), "{error}");
    assert!(folder.read("out/one.rs").contains("x/one.ll1"));

    // The same grammar may be built again, and so may one that has moved.
    config.clone().derive("Hash").build(folder.join("y/../x")).unwrap();
    fs::remove_file(folder.join("x/one.ll1")).unwrap();
    config.build(folder.join("y/one.ll1")).unwrap();
}

#[cfg(unix)]
#[test]
fn linked_folders_are_searched_once() {
    let folder = Folder::with(&["grammars/one.ll1", "elsewhere/two.ll1"]);
    for (link, target) in [("grammars/far", "elsewhere"), ("elsewhere/back", "grammars")] {
        std::os::unix::fs::symlink(folder.join(target), folder.join(link)).unwrap();
    }
    Config::new().out_dir(folder.join("out")).build(folder.join("grammars")).unwrap();
    assert!(folder.read("out/two.rs").contains("elsewhere/two.ll1"));
}

#[test]
fn a_parser_that_is_no_longer_built_does_not_compile() {
    let folder = Folder::with(&["one.ll1", "kept.ll1", "own.ll1"]);
    folder.run_script("own.ll1 one.ll1 kept.ll1");
    let kept = folder.join("target/out/kept.rs");
    let date = || fs::metadata(&kept).unwrap().modified().unwrap();
    let before = date();

    // The old grammar may well stay where it was.
    fs::copy(folder.join("one.ll1"), folder.join("two.ll1")).unwrap();
    folder.run_script("refresh:own two.ll1 kept.ll1");
    assert!(folder.read("target/out/one.rs").starts_with("::core::compile_error!"));
    assert!(folder.read("target/out/own.rs").starts_with("// @generated"));
    assert_eq!(date(), before);

    folder.run_script("one.ll1");
    assert!(folder.read("target/out/one.rs").starts_with("// @generated"));
    assert!(folder.read("target/out/two.rs").starts_with("::core::compile_error!"));
}

#[test]
fn the_target_folder_is_neither_searched_nor_watched() {
    let folder = Folder::with(&["one.ll1", "src/deep/two.ll1", "target/package/one.ll1"]);
    let watched = |path| watched(&folder.run_script(path));
    assert_eq!(watched("."), ["./one.ll1", "./src"]);
    assert_eq!(watched("src"), ["src"]);
}

#[test]
fn a_package_that_holds_target_is_left_to_cargos_own_scan_if_that_sees_all() {
    let folder = Folder::with(&["one.ll1", "src/two.ll1", ".hidden/three.ll1"]);
    let watched = |calls| watched(&folder.run_script(calls));
    fs::write(folder.join("Cargo.toml"), "[package]").unwrap();
    assert_eq!(watched(". src"), [""; 0]);
    // One path that is named turns the scan off, so then all must be.
    assert_eq!(watched(". .hidden/three.ll1"), ["./one.ll1", "./src", ".hidden/three.ll1"]);
    assert_eq!(watched("src ."), ["src", "./one.ll1", "./src"]);

    fs::write(folder.join("Cargo.toml"), "[package]\ninclude = ['/src']").unwrap();
    assert_eq!(watched("."), ["./one.ll1", "./src"]);
    fs::write(folder.join("Cargo.toml"), "[package]").unwrap();
    fs::write(folder.join("src/Cargo.toml"), "[package]").unwrap();
    assert_eq!(watched("."), ["./one.ll1", "./src"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_script_with_directives_of_its_own_is_not_left_to_the_scan() {
    let folder = Folder::with(&["one.ll1"]);
    fs::write(folder.join("Cargo.toml"), "[package]").unwrap();
    // Another process writes the program, as one that this has open could not be started.
    let append = r#"cp "$0" script && printf '%s-%s' cargo:rerun if-env-changed=CC >> script"#;
    let mut shell = Command::new("sh");
    shell.args(["-c", append]).arg(std::env::current_exe().unwrap()).current_dir(folder.join(""));
    assert!(shell.status().unwrap().success());
    assert_eq!(watched(&folder.run_program(&folder.join("script"), ".")), ["./one.ll1"]);
}

#[cfg(unix)]
#[test]
fn cargo_is_told_each_path_as_it_is_or_else_its_folder() {
    let folder = Folder::with(&["a\u{200E}\t/one.ll1", "b/line\nend/two.ll1", "c/blank\t/x.ll1"]);
    fs::write(folder.join("b/line\nend/two.ll1"), "s = 'a';").unwrap();
    let watched = |path| watched(&folder.run_script(path));
    assert_eq!(watched("a\u{200E}\t/one.ll1"), ["a\u{200E}\t/one.ll1"]);
    assert_eq!(watched("b/line\nend/two.ll1"), ["b"]);
    assert_eq!(watched("c/blank\t"), ["c"]);
}

/// The paths that a script's output has cargo watch.
fn watched(said: &str) -> Vec<String> {
    // A script that holds these words in one piece is taken to print them itself.
    let directive = ["cargo:rerun", "if", "changed="].map(std::hint::black_box).join("-");
    let lines = said.lines().filter_map(|line| line.split_once(&directive));
    lines.map(|(_, path)| path.replace('\\', "/")).collect()
}

#[test]
fn imported_files_are_watched_and_get_a_parser_only_with_a_start() {
    let folder = Folder::with(&["src/part.ll1", "elsewhere/far.ll1"]);
    let write = |path, text| fs::write(folder.join(path), text).unwrap();
    write("src/all.ll1", "%import 'part.ll1'; %import 'both.ll1'; all = s both;");
    write("src/both.ll1", "%start both; %import '../elsewhere/far.ll1'; both = far;");
    write("elsewhere/far.ll1", "far = 'far';");
    let said = folder.run_script("src");
    assert!(watched(&said).contains(&"elsewhere/far.ll1".into()), "{said}");
    let is_built = |name| folder.join(&format!("target/out/{name}.rs")).exists();
    assert_eq!(["all", "both", "part"].map(is_built), [true, true, false]);

    let said = folder.run_script("src/all.ll1");
    assert_eq!(watched(&said).len(), 4, "{said}");
}

#[test]
fn each_package_has_the_licences() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for package in ["ll1gen", "ll1gen/cli", "ll1gen-runtime"] {
        let read = |path: PathBuf| fs::read_to_string(path).unwrap();
        for name in ["LICENSE-APACHE", "LICENSE-MIT"] {
            assert_eq!(read(root.join(package).join(name)), read(root.join(name)));
        }
        let manifest = read(root.join(package).join("Cargo.toml"));
        let include = manifest.lines().find(|line| line.starts_with("include"));
        assert!(include.is_none_or(|line| line.contains("/LICENSE-*")), "{package}");
    }
}

/// The build script that [`Folder::run_script`] runs, in a process of its own as cargo would.
#[test]
#[ignore = "other tests run it"]
fn script() {
    let Ok(calls) = std::env::var("SCRIPT_CALLS") else { return };
    for call in calls.split(' ') {
        match call.strip_prefix("refresh:") {
            Some(name) => {
                ll1gen::refresh(format!("{name}.ll1"), format!("target/out/{name}.rs")).unwrap();
            }
            None => ll1gen::build(call).unwrap(),
        }
    }
}

/// A package's folder.
struct Folder(tempfile::TempDir);

impl Folder {
    /// Each grammar has its own path as its one token.
    fn with(grammars: &[&str]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for path in grammars {
            fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
            fs::write(folder.join(path), format!("s = '{path}';")).unwrap();
        }
        folder
    }

    fn join(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.join(path)).unwrap()
    }

    /// Builds each of these paths, and gives what that printed.
    fn run_script(&self, calls: &str) -> String {
        self.run_program(&std::env::current_exe().unwrap(), calls)
    }

    fn run_program(&self, program: &Path, calls: &str) -> String {
        fs::create_dir_all(self.join("target/out")).unwrap();
        let output = Command::new(program)
            .args(["building::script", "--exact", "--ignored", "--nocapture"])
            .current_dir(self.0.path())
            .env("CARGO_MANIFEST_DIR", self.0.path())
            .env("OUT_DIR", self.join("target/out"))
            .env("SCRIPT_CALLS", calls)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}
