//! The parsers of the grammars in this folder. `cargo xtask gen` writes them.

// Generated code is held to the strictest lints that users might set.
#![warn(clippy::pedantic, rust_2018_idioms, unreachable_pub, missing_debug_implementations)]

/// The language of demo-lang.
#[path = "generated/demo.rs"]
pub mod demo;

/// GraphQL, October 2021.
#[path = "generated/graphql.rs"]
pub mod graphql;

/// Java 17.
#[cfg(feature = "java")]
#[path = "generated/java.rs"]
pub mod java;

/// JavaScript: ECMAScript 2025.
#[cfg(feature = "javascript")]
#[path = "generated/javascript.rs"]
pub mod javascript;

/// JSON, after RFC 8259.
#[path = "generated/json.rs"]
pub mod json;

/// The `.ll1` notation itself.
#[path = "generated/ll1.rs"]
pub mod ll1;

/// Lua 5.4.
#[path = "generated/lua.rs"]
pub mod lua;

/// Python 3.12.
#[cfg(feature = "python")]
#[path = "generated/python.rs"]
pub mod python;

/// The SQL of `SQLite` 3.40.
#[path = "generated/sql.rs"]
pub mod sql;

/// TOML 1.0.
#[cfg(feature = "toml")]
#[path = "generated/toml.rs"]
pub mod toml;
