//! Generates the parser.

fn main() -> anyhow::Result<()> {
    // The lossless tree is for `--format` and `--fix`, and the rewriter for `+=`.
    ll1gen::Config::new().lossless(true).rewrite(true).build("demo.ll1")?;
    Ok(())
}
