//! `ll1gen lsp`

use std::io::Write;

use crate::console::failure::{Failure, Outcome};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Changes nothing; some editors pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(out: &mut dyn Write) -> Outcome {
    // The protocol wants the status 1 from a server that was not asked to shut down.
    if crate::lsp::serve(out)? { Ok(()) } else { Err(Failure::Refused) }
}
