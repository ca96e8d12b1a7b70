//! Generates the parsers with every optional module.

use ll1gen::{Backend, Config, Error};

fn main() -> Result<(), Error> {
    let config = Config::new().fold(true).rewrite(true).lossless(true);
    config.build("grammars")?;
    config.build("../compiled/grammars/names.ll1")?;
    config.build("../compiled/grammars/tiny.ll1")?;
    config.build("../compiled/grammars/words.ll1")?;
    config.backend(Backend::RecursiveDescent).build("../compiled/grammars/shapes.ll1")
}
