//! The language server, driven through standard input and output as an editor would.

mod capabilities;
mod client;
mod diagnostics;
mod navigation;
mod protocol;
mod writing;
