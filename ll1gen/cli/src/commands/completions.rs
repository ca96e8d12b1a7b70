//! `ll1gen completions`

use std::io::Write;

use clap_complete::Shell;

use crate::console::failure::Outcome;

const EXAMPLES: &str = "\
Examples:
  source <(ll1gen completions bash)
  ll1gen completions zsh > ~/.zfunc/_ll1gen
  ll1gen completions fish > ~/.config/fish/completions/ll1gen.fish";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command, out: &mut dyn Write) -> Outcome {
    // clap_complete panics if it cannot write, as when the pipe is closed.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "ll1gen", &mut script);
    Ok(out.write_all(&script)?)
}
