//! Running the binary in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use ll1gen_testkit::{Case, cases};
use serde_json::Value;
use tempfile::TempDir;

const GRAMMARS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../grammars");
const SPACE: &str = "%skip space = r\"[ \\t\\r\\n]+\";\n";
const ID: &str = "%token id = r\"[a-z][a-z0-9]*\";\n";

/// A folder with a grammar in `g.ll1`.
pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new(grammar: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("g.ll1", grammar);
        folder
    }

    /// With these rules, after declarations of `space` and `id`.
    pub fn with_rules(rules: &str) -> Self {
        Self::new(format!("{SPACE}{ID}{rules}"))
    }

    pub fn with_case(name: &str) -> Self {
        Self::new(cases().into_iter().find(|case| case.name == name).unwrap().grammar)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ll1gen"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace()).env("NO_COLOR", "1");
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.pipe("", arguments)
    }

    /// Runs with this text on standard input.
    pub fn pipe(&self, input: &str, arguments: &str) -> Output {
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // A command that refuses its grammar reads no input.
        _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        assert!(!stderr.contains("panicked"), "{arguments}: {stderr}");
        Output { status: output.status.code().unwrap(), stdout, stderr }
    }

    /// Parses all inputs in one run. Gives each one's S-expression, or else its first error.
    pub fn parse_all(
        &self,
        arguments: &str,
        inputs: &[impl AsRef<str>],
    ) -> Vec<Result<String, Value>> {
        let names: Vec<_> = (0..inputs.len()).map(|index| format!("{index}.txt")).collect();
        names.iter().zip(inputs).for_each(|(name, input)| self.write(name, input.as_ref()));
        let files = names.join(" ");
        let output =
            self.run(&format!("parse {arguments} {files} --format sexp --message-format json"));
        let mut errors = output.messages();
        errors.retain(|message| message["severity"] == "error");
        assert_eq!(output.status, i32::from(!errors.is_empty()), "{output:?}");
        let mut trees = output.stdout.lines();
        let answer = |name: &String| match errors.iter().find(|error| error["file"] == **name) {
            Some(error) => {
                // Only the top-down parser has a repaired tree to print.
                assert!(arguments.contains("--method") || trees.next().is_some());
                Err(error.clone())
            }
            None => Ok(trees.next().unwrap_or_else(|| panic!("{}", output.stderr)).into()),
        };
        names.iter().map(answer).collect()
    }
}

impl Output {
    /// Standard output, of a run that must have succeeded without a word.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""));
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// The messages of `--message-format json`.
    pub fn messages(&self) -> Vec<Value> {
        self.stderr.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    /// The inputs that `sample` printed.
    #[track_caller]
    pub fn samples(&self) -> Vec<String> {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn accepted_cases() -> impl Iterator<Item = Case> {
    cases().into_iter().filter(|case| case.refusal.is_empty())
}

/// The name and text of each grammar in the workspace's `grammars/`.
pub fn shipped_grammars() -> Vec<(String, String)> {
    let files = fs::read_dir(GRAMMARS).unwrap().map(|entry| entry.unwrap().file_name());
    let names = files.filter_map(|file| Some(file.to_str()?.strip_suffix(".ll1")?.to_owned()));
    let all: Vec<_> = names.map(|name| (name.clone(), shipped_grammar(&name))).collect();
    assert!(all.len() >= 5);
    all
}

pub fn shipped_grammar(name: &str) -> String {
    fs::read_to_string(format!("{GRAMMARS}/{name}.ll1")).unwrap()
}

/// The cells of a line of aligned text.
pub fn cells(line: &str) -> Vec<&str> {
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

pub fn utf16(text: &str) -> Vec<u8> {
    "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}
