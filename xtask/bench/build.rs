//! Runs the generators that work from a build script. Pest's is a derive macro.

use anyhow::{Context, Result, anyhow, ensure};
use ll1gen::Backend;
use std::fs;
use std::path::{Path, PathBuf};

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);

    // The default back end comes checked in, from `grammars`.
    for name in ["json", "demo", "lua"] {
        let descent = ll1gen::Config::new().backend(Backend::RecursiveDescent);
        descent.out_dir(out.join("descent")).build(format!("../../grammars/{name}.ll1"))?;
    }
    for name in ["java", "javascript", "lua", "python"] {
        let lossless = ll1gen::Config::new().lossless(true).out_dir(out.join("lossless"));
        lossless.build(format!("../../grammars/{name}.ll1"))?;
    }

    lalrpop::Configuration::new()
        .set_out_dir(&out)
        .process_dir("grammars")
        .map_err(|error| anyhow!("lalrpop: {error}"))?;

    run_lelwel(&out, "json")?;
    run_lelwel(&out, "demo")?;

    // A parol grammar has one start symbol, so each entry point is a grammar of its own.
    run_parol(&out, "json", &["json.par"])?;
    run_parol(&out, "program", &["program.par", "expr-rules.par"])?;
    run_parol(&out, "expr", &["expr.par", "expr-rules.par"])
}

/// Writes `lelwel-NAME/generated.rs`.
fn run_lelwel(out: &Path, name: &str) -> Result<()> {
    // `lelwel::build` serves one grammar a crate, and leaves templates beside the grammar.
    let folder = out.join(format!("lelwel-{name}"));
    let grammar = folder.join(format!("{name}.llw"));
    fs::create_dir_all(&folder)?;
    fs::copy(format!("grammars/{name}.llw"), &grammar)?;
    let (input, output) = grammar
        .to_str()
        .zip(folder.to_str())
        .context("lelwel needs a build folder whose path is UTF-8")?;
    let accepted = lelwel::compile(input, output, false, false, 0, false, false)?;
    ensure!(accepted, "lelwel refused grammars/{name}.llw");
    Ok(())
}

/// Joins `parts` into one grammar, and writes `parol-NAME/parser.rs` and `parol-NAME/tree.rs`.
fn run_parol(out: &Path, name: &str, parts: &[&str]) -> Result<()> {
    let folder = out.join(format!("parol-{name}"));
    let grammar = folder.join(format!("{name}.par"));
    let mut text = String::new();
    for part in parts {
        text += &fs::read_to_string(Path::new("grammars").join(part))?;
    }
    fs::create_dir_all(&folder)?;
    fs::write(&grammar, text)?;

    parol::build::Builder::with_explicit_output_dir(&folder)
        .set_cargo_integration(false)
        .grammar_file(&grammar)
        .parser_output_file("parser.rs")
        .actions_output_file("tree.rs")
        .user_type_name("Actions")
        .user_trait_module_name(&format!("contestants::parol::{name}::actions"))
        .trim_parse_tree()
        .minimize_boxed_types()
        .disable_recovery()
        .generate_parser()
        .map_err(|error| anyhow!("parol, {name}: {error:?}"))?;

    // `include!` takes no inner attributes.
    let tree = folder.join("tree.rs");
    fs::write(&tree, fs::read_to_string(&tree)?.replace("#![", "#["))?;
    Ok(())
}
