//! Generates the parser.

fn main() -> anyhow::Result<()> {
    ll1gen::build("../grammars/demo.ll1")?;
    Ok(())
}
