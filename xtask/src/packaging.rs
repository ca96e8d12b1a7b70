//! Crates outside the checkout, as users make them: `cargo xtask package` and `build-time`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};

const PUBLISHED: [&str; 3] = ["ll1gen-runtime", "ll1gen", "ll1gen-cli"];
const VERSION: &str = env!("CARGO_PKG_VERSION");
const BUILD_ROUNDS: usize = 3;

const BUILD_SCRIPT: &str = r#"fn main() -> anyhow::Result<()> {
    ll1gen::build("src/json.ll1")?;
    Ok(())
}"#;

const USE_PARSER: &str = r#"fn main() {
    let arena = ll1gen_runtime::Arena::new();
    let json::Value::Array { items, .. } = json::parse_json(&arena, "[1, 2]").unwrap().value else { panic!() };
    println!("{}", items.len());
}"#;

const USE_LEXER: &str = r##"#[derive(logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[regex(r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#)] String,
    #[regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")] Number,
    #[token("true")] #[token("false")] #[token("null")] Word,
    #[token("{")] #[token("}")] #[token("[")] #[token("]")] #[token(",")] #[token(":")] Sign,
}
fn main() {
    println!("{}", <Token as logos::Logos>::lexer("[1, 2]").count());
}"##;

/// Packages the published crates. Then builds a user's crate and installs the command, from those
/// packages and from the last commit.
pub fn try_as_a_user(root: &Path) -> anyhow::Result<()> {
    let scratch = tempfile::tempdir()?;
    let (target, packages) = (scratch.path().join("target"), scratch.path().join("packages"));
    let cargo = |folder: &Path| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(folder).env("CARGO_TARGET_DIR", &target).arg("--quiet");
        cargo
    };
    output(
        cargo(root)
            .args(["package", "--allow-dirty"])
            .args(PUBLISHED.iter().flat_map(|name| ["-p", name])),
    )?;
    fs::create_dir(&packages)?;
    for name in PUBLISHED {
        output(
            Command::new("tar")
                .current_dir(&packages)
                .arg("-xzf")
                .arg(target.join(format!("package/{name}-{VERSION}.crate"))),
        )?;
    }
    let unpacked = |name: &str| packages.join(format!("{name}-{VERSION}"));
    let patches = PUBLISHED[..2].iter().flat_map(|name| {
        ["--config".into(), format!("patch.crates-io.{name}.path={:?}", unpacked(name))]
    });
    let url = git_url(root);
    let sources = [
        (
            "packages",
            format!("{VERSION:?}"),
            patches.collect(),
            vec!["--path".into(), unpacked("ll1gen-cli").display().to_string()],
        ),
        (
            "git",
            format!("{{ git = {url:?} }}"),
            Vec::<String>::new(),
            vec!["--git".into(), url.clone(), "ll1gen-cli".into()],
        ),
    ];
    for (name, dependency, patches, install) in sources {
        let user = with_build_script(root, &scratch.path().join(format!("from-{name}")), |_| {
            dependency.clone()
        })?;
        ensure!(
            output(cargo(&user).args(&patches).arg("run"))? == "2",
            "the crate built from {name} parses wrongly"
        );
        output(
            cargo(&user).args(["install", "--debug", "--root", "."]).args(&patches).args(install),
        )?;
        fs::write(user.join("input.json"), "[1]")?;
        let tree = output(Command::new(user.join("bin/ll1gen")).current_dir(&user).args([
            "parse",
            "src/json.ll1",
            "input.json",
            "--format",
            "sexp",
        ]))?;
        ensure!(
            tree == r#"(json (value "[" (value "1") "]"))"#,
            "the command installed from {name} prints {tree}"
        );
        println!("from {name}: a crate builds and parses, and the installed command works");
    }
    Ok(())
}

/// Prints the least CPU time of some cold debug builds of crates that read JSON.
///
/// Cargo compiles a dependency by path incrementally, which makes a cold build dearer than one from
/// git or a registry. So both are measured; the one from git is the last commit.
pub fn compare_build_times(root: &Path) -> anyhow::Result<()> {
    let scratch = tempfile::tempdir()?;
    let lexer = write_crate(&scratch.path().join("lexer"), "logos = \"0.16\"", USE_LEXER)?;
    let mut crates = vec![("logos alone".to_owned(), lexer)];
    for source in ["git", "path"] {
        let dependency = |name: &str| match source {
            "git" => format!("{{ git = {:?} }}", git_url(root)),
            _ => format!("{{ path = {:?} }}", root.join(name)),
        };
        let checked_in = write_crate(
            &scratch.path().join(format!("checked-in-{source}")),
            &format!("ll1gen-runtime = {}", dependency("ll1gen-runtime")),
            &format!("mod json;\n{USE_PARSER}"),
        )?;
        ll1gen::refresh(root.join("grammars/json.ll1"), checked_in.join("src/json.rs"))?;
        let script =
            with_build_script(root, &scratch.path().join(format!("script-{source}")), dependency)?;
        crates.push((format!("checked in, by {source}"), checked_in));
        crates.push((format!("build script, by {source}"), script));
    }
    let mut least = vec![f64::INFINITY; crates.len()];
    for _ in 0..BUILD_ROUNDS {
        for ((_, folder), least) in crates.iter().zip(&mut least) {
            *least = least.min(cold_build_seconds(folder)?);
        }
    }
    for ((name, _), seconds) in crates.iter().zip(&least) {
        println!(
            "{name:<22} {seconds:5.1} s of CPU time, {:.2} times logos alone",
            seconds / least[0]
        );
    }
    Ok(())
}

fn git_url(root: &Path) -> String {
    format!("file://{}", root.display())
}

fn cold_build_seconds(folder: &Path) -> anyhow::Result<f64> {
    // `times` gives the user and system time of the shell's children, as in `0m12.5s 0m1.2s`.
    let script = r#""$0" fetch -q && rm -rf target && "$0" build -q --target-dir target && times"#;
    let times = output(Command::new("sh").current_dir(folder).args(["-c", script, env!("CARGO")]))?;
    let seconds = |time: &str| {
        let (minutes, seconds) = time.trim_end_matches('s').split_once('m')?;
        Some(60.0 * minutes.parse::<f64>().ok()? + seconds.parse::<f64>().ok()?)
    };
    times
        .split_whitespace()
        .map(seconds)
        .sum::<Option<f64>>()
        .with_context(|| format!("cannot read the times {times:?}"))
}

fn with_build_script(
    root: &Path,
    folder: &Path,
    dependency: impl Fn(&str) -> String,
) -> anyhow::Result<PathBuf> {
    let (runtime, generator) = (dependency("ll1gen-runtime"), dependency("ll1gen"));
    let dependencies = format!(
        "ll1gen-runtime = {runtime}\n[build-dependencies]\nanyhow = \"1\"\nll1gen = {generator}"
    );
    write_crate(
        folder,
        &dependencies,
        &format!("ll1gen_runtime::include_parser!(mod json);\n{USE_PARSER}"),
    )?;
    fs::write(folder.join("build.rs"), BUILD_SCRIPT)?;
    fs::copy(root.join("grammars/json.ll1"), folder.join("src/json.ll1"))?;
    Ok(folder.to_owned())
}

fn write_crate(folder: &Path, dependencies: &str, main: &str) -> anyhow::Result<PathBuf> {
    fs::create_dir_all(folder.join("src"))?;
    let package = "[package]\nname = \"user\"\nversion = \"0.0.0\"\nedition = \"2024\"";
    fs::write(folder.join("Cargo.toml"), format!("{package}\n[dependencies]\n{dependencies}\n"))?;
    fs::write(folder.join("src/main.rs"), format!("#![deny(warnings)]\n{main}"))?;
    Ok(folder.to_owned())
}

fn output(command: &mut Command) -> anyhow::Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}
