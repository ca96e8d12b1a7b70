//! The settings, and the calls that generate with them.

use std::path::{Path, PathBuf};

use ll1gen_runtime::internal::draw;

use crate::api::error::{Error, ErrorKind, shown};
use crate::api::{build_script, files};
use crate::diagnostic::{Diagnostic, Severity};
use crate::emit::{self, Backend, Options, Visibility};
use crate::pipeline::{Analysis, analyse_files, load};
use crate::syntax::{Files, read_file};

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

    /// Adds the module `fold`, whose trait `Fold` turns a tree into your own values.
    #[must_use]
    pub fn fold(mut self, is_wanted: bool) -> Self {
        self.options.has_fold = is_wanted;
        self
    }

    /// Adds the module `rewrite`, whose trait `Rewriter` makes a new tree from one.
    #[must_use]
    pub fn rewrite(mut self, is_wanted: bool) -> Self {
        self.options.has_rewriter = is_wanted;
        self
    }

    /// Adds the module `lossless`, whose tree has every token, comment and blank of a text.
    #[must_use]
    pub fn lossless(mut self, is_wanted: bool) -> Self {
        self.options.has_lossless_tree = is_wanted;
        self
    }

    /// For a build script: writes the parser of a grammar, or of each grammar in a folder.
    ///
    /// The parser of `my-calc.ll1` is `my_calc.rs`, in `OUT_DIR` unless [`out_dir`](Self::out_dir)
    /// is set. Cargo is told to run the script again when the path or an imported file changes,
    /// and gets the warnings. In a folder, a file that another imports gets no parser unless it has
    /// a `%start`. For a folder that holds `target`, cargo watches the whole package if it can.
    ///
    /// # Errors
    ///
    /// If a grammar is refused, if a file cannot be read or written, or if two grammars would be
    /// written to one file, by this call or by an earlier one.
    pub fn build(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        build_script::run(path.as_ref(), self.out_dir.as_deref(), &|grammar, file| {
            let generated = self.generate(grammar)?;
            for line in generated.warnings.iter().flat_map(|warning| warning.lines()) {
                println!("cargo:warning={line}");
            }
            generated.write(file).map(|_| ())
        })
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
        self.generate_analysed(&load(path).map_err(unreadable)?)
    }

    /// Generates the parser of a grammar's text. Messages and the header call it `file_name`,
    /// and the path of an `%import` starts there.
    ///
    /// # Errors
    ///
    /// If the grammar is refused.
    pub fn generate_from_str(&self, file_name: &str, text: &str) -> Result<Generated, Error> {
        let files = Files::from_text(Path::new(file_name), text, &read_file);
        self.generate_analysed(&analyse_files(files, None))
    }

    #[doc(hidden)]
    pub fn generate_analysed(&self, analysis: &Analysis) -> Result<Generated, Error> {
        let path = analysis.sources.root().path();
        let render = |message: &Diagnostic| {
            let reports = message.reports(&analysis.sources).into_iter().map(|(report, file)| {
                draw!(report.layout(&file.path().to_string_lossy(), file.text()), Style::Plain)
            });
            reports.collect::<Vec<_>>().join("\n")
        };
        let rendered = |severity| {
            let messages = analysis.diagnostics.iter();
            messages.filter(|m| m.code.severity() == severity).map(render).collect::<Vec<_>>()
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
    /// If the file cannot be written, or is a `.ll1` file.
    pub fn write(&self, file: impl AsRef<Path>) -> Result<bool, Error> {
        let file = file.as_ref();
        if files::is_file_of_type(file, "ll1") {
            let message = format!("{} is a grammar: write the parser to a .rs file", shown(file));
            return Err(Error::new(ErrorKind::Config, message));
        }
        let is_changed = files::write_if_changed(file, &self.source)
            .map_err(|cause| Error::io("write", file, &cause))?;
        build_script::note_written(file);
        Ok(is_changed)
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
