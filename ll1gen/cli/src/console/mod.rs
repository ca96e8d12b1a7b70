//! What all commands share: reading files, writing output and messages, and the exit status.

pub mod failure;
pub mod load;
pub mod messages;
pub mod output;
