//! The two ways to parse valid input: a loop over the table, and recursive descent.

mod depth;
mod descent;
mod outline;
mod table_driven;
mod watch;

pub(crate) use descent::Guide;
pub use descent::{Descent, Step, Stop};
pub use outline::Outline;
pub(crate) use table_driven::drive;
