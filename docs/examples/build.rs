//! Takes the files that the pages show out of their code blocks, and generates their parsers.

use std::fs;
use std::path::PathBuf;

use anyhow::Context;

fn main() -> anyhow::Result<()> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    for (page, path) in [
        ("readme", "../../README.md"),
        ("tutorial", "../tutorial.md"),
        ("ast", "../ast.md"),
        ("lexing", "../lexing.md"),
        ("trees", "../trees.md"),
    ] {
        println!("cargo:rerun-if-changed={path}");
        let text = fs::read_to_string(path)?.replace("\r\n", "\n");
        let folder = out.join(page);
        fs::create_dir_all(folder.join("src"))?;
        let mut grammar = None;
        for block in text.split("```").skip(1).step_by(2) {
            let (language, code) = block.split_once('\n').context("a code block has no lines")?;
            // A block that is a whole file names it on its first line.
            if let Some(name) = code.lines().next().and_then(|line| line.strip_prefix("// ")) {
                fs::write(folder.join(name), code)?;
                grammar = grammar.or((language == "ll1").then(|| folder.join(name)));
            } else if let (true, Some(grammar)) = (code.starts_with("%precedence"), &grammar) {
                fs::write(grammar, fs::read_to_string(grammar)? + code)?;
            }
        }
        let grammar = grammar.context("the page has no grammar")?;
        let parser = out.join(grammar.file_name().unwrap_or_default()).with_extension("rs");
        let config = ll1gen::Config::new().fold(text.contains("fold(true)"));
        let config = config.rewrite(text.contains("rewrite(true)"));
        config.lossless(text.contains("lossless(true)")).generate(&grammar)?.write(parser)?;
    }
    Ok(())
}
