//! What a user's build script or task calls, and the files that those calls write.

pub(crate) mod error;
pub(crate) mod files;

mod build_script;

pub(crate) mod config;
