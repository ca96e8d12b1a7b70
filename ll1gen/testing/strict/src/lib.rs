//! Parsers that must compile, and pass clippy, where the runtime has another name.

#![forbid(missing_docs)]
#![deny(confusable_idents, mixed_script_confusables, uncommon_codepoints)]
#![warn(clippy::pedantic, rust_2018_idioms, unreachable_pub, missing_debug_implementations)]
// As `check` asks for `chain.ll1`.
#![recursion_limit = "256"]

renamed::include_parser!(pub mod blocks);
renamed::include_parser!(pub mod calc);
renamed::include_parser!(pub mod chain);
renamed::include_parser!(pub mod names);
renamed::include_parser!(pub mod shapes);
renamed::include_parser!(pub mod tiny);
renamed::include_parser!(pub mod r#type);
renamed::include_parser!(pub mod words);

const fn is_sync<T: Sync>() {}
const _: () = is_sync::<chain::E0<'static>>();
