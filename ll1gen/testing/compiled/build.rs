//! Generates every grammar of the batch with both back ends, and a list of them for `src/lib.rs`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use ll1gen::internal::analyse;
use ll1gen::{Backend, Config, Visibility};
use ll1gen_testkit::{
    cases, random_conditional_grammar, random_grammar, random_operator_grammar,
    random_token_grammar, rounds, Lookahead,
};

fn main() -> anyhow::Result<()> {
    println!("cargo:rerun-if-changed=grammars");
    println!("cargo:rerun-if-env-changed=LL1GEN_EFFORT");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let (mut modules, mut list) = (String::new(), String::new());
    for (name, text) in own_grammars()?.into_iter().chain(case_grammars()).chain(random_grammars())
    {
        let mut entries = String::new();
        for (backend, module) in
            [(Backend::Table, name.clone()), (Backend::RecursiveDescent, format!("{name}_descent"))]
        {
            let generated =
                Config::new().backend(backend).generate_from_str(&format!("{name}.ll1"), &text)?;
            generated.write(out.join(format!("{module}.rs")))?;
            writeln!(modules, "ll1gen_runtime::include_parser!(pub mod {module});")?;
            let functions = generated.source().split("pub fn parser_for_").skip(1);
            let suffixes =
                functions.filter_map(|rest| rest.split_once('<')).map(|(suffix, _)| suffix);
            let runs: Vec<_> = suffixes
                .map(|suffix| {
                    format!("|text| run(&{module}::parser_for_{suffix}(&Arena::new()), text)")
                })
                .collect();
            write!(entries, "&[{}], ", runs.join(", "))?;
        }
        let tokens = format!("|text| pieces({name}::lexer::tokens(text))");
        writeln!(list, "Compiled {{ name: {name:?}, grammar: {text:?}, backends: [{entries}], pieces: {tokens} }},")?;
    }
    std::fs::write(out.join("modules.rs"), modules)?;
    std::fs::write(out.join("list.rs"), format!("&[{list}]"))?;

    let configured =
        Config::new().visibility(Visibility::Crate).derive("serde::Serialize, Eq").derive("Hash");
    let configured =
        configured.attribute(r#"serde(rename_all = "snake_case")"#).out_dir(out.join("configured"));
    configured.build("grammars/contract.ll1")?;
    configured.build("grammars/words.ll1")?;

    // In a debug build, the function of such a rule has a large frame.
    let calls: String = (0..150).map(|n| format!(" | 'w{n}' '(' e ',' e ')'")).collect();
    let config = Config::new().backend(Backend::RecursiveDescent);
    let generated = config.generate_from_str("g.ll1", &format!("e = '(' e ')' | 'x'{calls};"))?;
    generated.write(out.join("many_alternatives.rs"))?;
    Ok(())
}

fn own_grammars() -> anyhow::Result<Vec<(String, String)>> {
    let mut paths: Vec<_> = std::fs::read_dir("grammars")?
        .map(|entry| entry.map(|e| e.path()))
        .collect::<Result<_, _>>()?;
    paths.sort();
    let name = |path: &Path| path.file_stem().expect("it is a file").to_string_lossy().into_owned();
    paths.iter().map(|path| Ok((name(path), std::fs::read_to_string(path)?))).collect()
}

fn case_grammars() -> impl Iterator<Item = (String, String)> {
    let accepted = cases().into_iter().filter(|case| case.refusal.is_empty());
    accepted.map(|case| (format!("case_{}", case.name.replace('-', "_")), case.grammar))
}

/// Each is named for its kind and its seed, so that the tests can make inputs for it.
fn random_grammars() -> impl Iterator<Item = (String, String)> {
    // Most random grammars are tiny or refused. Those with groups are what tests the typed tree.
    let labelled = (0..).filter_map(|seed| {
        let grammar = random_grammar(seed).with_labels(seed);
        let grammar =
            if seed % 4 == 0 { grammar.with_lookahead(Lookahead::Adaptive) } else { grammar };
        let text = grammar.to_string();
        let has_groups = text.contains(")*") || text.contains(")+") || text.contains(")?");
        (has_groups && analyse(&text).accepted().is_some())
            .then(|| (format!("random_{seed}"), text))
    });
    let operators =
        (0..).map(|seed| (format!("operators_{seed}"), random_operator_grammar(seed).to_string()));
    let tokens = (0..).map(|seed| {
        (format!("tokens_{seed}"), random_token_grammar(seed).with_fallbacks(seed).to_string())
    });
    let conditional = (0..)
        .map(|seed| (format!("conditional_{seed}"), random_conditional_grammar(seed).to_string()));
    let conditional =
        conditional.filter(|(_, text)| text.len() > 200 && analyse(text).accepted().is_some());
    let effort = rounds(1) as usize;
    labelled
        .take(24 * effort)
        .chain(operators.take(3 * effort))
        .chain(tokens.take(4 * effort))
        .chain(conditional.take(10 * effort))
}
