//! The settings, and the calls that generate with them.

use std::path::{Path, PathBuf};

use ll1gen_runtime::internal::draw;

use crate::diagnostic::Severity;
use crate::emit::{self, Backend, Options, Visibility};
use crate::error::{Error, ErrorKind, shown};
use crate::pipeline::{Analysis, analyse};
use crate::{files, names};

/// How to generate parsers.
///
/// ```no_run
/// ll1gen::Config::new()
///     .visibility(ll1gen::Visibility::Crate)
///     .derive("serde::Serialize")
///     .build("src/calc.ll1")?;
/// # Ok::<(), ll1gen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Config {
    out_dir: Option<PathBuf>,
    options: Options,
}

/// The Rust source of a parser, not yet written anywhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generated {
    source: String,
    warnings: Vec<String>,
}

impl Config {
    /// The default settings.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes [`build`](Self::build) write into this folder instead of `OUT_DIR`.
    #[must_use]
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Sets how far the generated items are visible. The default is `pub`.
    #[must_use]
    pub fn visibility(mut self, visibility: Visibility) -> Self {
        self.options.visibility = visibility;
        self
    }

    /// Derives one more trait for every type of the AST, such as `"Hash"` or `"serde::Serialize"`.
    #[must_use]
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.options.derives.push(path.into());
        self
    }

    /// Puts an attribute on every type of the AST. It may be written with or without `#[...]`.
    #[must_use]
    pub fn attribute(mut self, attribute: impl Into<String>) -> Self {
        self.options.attributes.push(attribute.into());
        self
    }

    /// Chooses how the generated code parses. The AST and the functions stay the same.
    #[must_use]
    pub fn backend(mut self, backend: Backend) -> Self {
        self.options.backend = backend;
        self
    }

    /// For a build script: writes the parser of a grammar, or of each grammar in a folder.
    ///
    /// The parser of `my-calc.ll1` is `my_calc.rs`, in `OUT_DIR` unless [`out_dir`](Self::out_dir)
    /// is set. Cargo is told to run the script again when the path changes, and gets the warnings.
    ///
    /// # Errors
    ///
    /// If a grammar is refused, or a file cannot be read or written.
    pub fn build(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        println!("cargo:rerun-if-changed={}", shown(path));
        let out_dir =
            self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from));
        let unset = "OUT_DIR is not set: call this from build.rs, or set `Config::out_dir`";
        let out_dir = out_dir.ok_or_else(|| Error::new(ErrorKind::Config, unset))?;
        let mut first_error: Option<Error> = None;
        for (file, grammar) in outputs(path)? {
            let written = self.generate(&grammar).and_then(|generated| {
                generated
                    .warnings
                    .iter()
                    .flat_map(|w| w.lines())
                    .for_each(|line| println!("cargo:warning={line}"));
                generated.write(out_dir.join(file))
            });
            // One build tells of every grammar that is at fault.
            first_error = match (first_error, written) {
                (Some(first), Err(next)) => {
                    Some(Error::new(first.kind(), format!("{first}\n\n{next}")))
                }
                (first, written) => first.or(written.err()),
            };
        }
        first_error.map_or(Ok(()), Err)
    }

    /// Generates the parser of the grammar in a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or the grammar is refused.
    pub fn generate(&self, grammar: impl AsRef<Path>) -> Result<Generated, Error> {
        let path = grammar.as_ref();
        let unreadable =
            |cause| Error::io("read", &std::path::absolute(path).unwrap_or(path.into()), &cause);
        let (text, analysis) = files::load(path).map_err(unreadable)?;
        self.generate_analysed(path, &text, &analysis)
    }

    /// Generates the parser of a grammar's text. Messages and the header call it `file_name`.
    ///
    /// # Errors
    ///
    /// If the grammar is refused.
    pub fn generate_from_str(&self, file_name: &str, text: &str) -> Result<Generated, Error> {
        self.generate_analysed(Path::new(file_name), text, &analyse(text))
    }

    #[doc(hidden)]
    pub fn generate_analysed(
        &self,
        path: &Path,
        text: &str,
        analysis: &Analysis,
    ) -> Result<Generated, Error> {
        let rendered = |severity| {
            let messages =
                analysis.diagnostics.iter().filter(|message| message.code.severity() == severity);
            messages
                .map(|m| draw!(m.report().layout(&path.to_string_lossy(), text), Style::Plain))
                .collect::<Vec<_>>()
        };
        let Some((written, rewritten)) = analysis.accepted() else {
            let message = format!(
                "cannot generate a parser from {}\n\n{}",
                shown(path),
                rendered(Severity::Error).join("\n\n")
            );
            return Err(Error::new(ErrorKind::Grammar, message));
        };
        let file_name = shown(Path::new(path.file_name().unwrap_or_default()));
        let source = emit::source(&file_name, written, &rewritten.table, &self.options);
        Ok(Generated { source, warnings: rendered(Severity::Warning) })
    }
}

/// The grammars at a path, each after the name of the file that it gives.
fn outputs(path: &Path) -> Result<Vec<(String, PathBuf)>, Error> {
    let grammars = match path.is_dir() {
        true => files::grammars_in(path).map_err(|cause| Error::io("read", path, &cause))?,
        false => vec![path.to_owned()],
    };
    let mut outputs = Vec::<(String, PathBuf)>::new();
    for grammar in grammars {
        let file = names::module_file(&grammar.file_stem().unwrap_or_default().to_string_lossy());
        if let Some((_, other)) = outputs.iter().find(|(taken, _)| *taken == file) {
            let message =
                format!("{} and {} would both be written to {file}", shown(other), shown(&grammar));
            return Err(Error::new(ErrorKind::Config, message));
        }
        outputs.push((file, grammar));
    }
    if outputs.is_empty() {
        return Err(Error::new(ErrorKind::Io, format!("there is no .ll1 file in {}", shown(path))));
    }
    Ok(outputs)
}

impl Generated {
    /// The Rust source.
    #[must_use]
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The Rust source, as a `String`.
    #[must_use]
    pub fn into_source(self) -> String {
        self.source
    }

    /// The warnings about the grammar, each with its source lines.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the source to a file, whole or not at all. Says whether that changed the file; if
    /// not, the file is not touched.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn write(&self, file: impl AsRef<Path>) -> Result<bool, Error> {
        let file = file.as_ref();
        files::write_if_changed(file, &self.source)
            .map_err(|cause| Error::io("write", file, &cause))
    }

    /// Checks that a file holds the source, with any line ends, and changes nothing.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Stale`] if it holds something else or does not exist.
    pub fn check(&self, file: impl AsRef<Path>) -> Result<(), Error> {
        let file = file.as_ref();
        if files::holds(file, &self.source).map_err(|cause| Error::io("read", file, &cause))? {
            return Ok(());
        }
        let state = match file.exists() {
            true => "is stale: it is not what its grammar and settings give; generate it again",
            false => "does not exist; generate it",
        };
        Err(Error::new(ErrorKind::Stale, format!("{} {state}", shown(file))))
    }
}
