//! Running a table over tokens.

mod context;
mod driver;
mod outline;
mod predict;
mod stacks;

pub use driver::Build;
pub(crate) use driver::{Halt, Input, drive};
pub use outline::Outline;
pub(crate) use predict::Caches;
pub use predict::Choice;
pub(crate) use stacks::{Config, Stacks};
