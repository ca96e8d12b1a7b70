//! The two ways to parse valid input: a loop over the table, and recursive descent.

mod depth;
mod descent;
mod halt;
mod outline;
mod table_driven;
mod watch;

pub(crate) use descent::Guide;
pub use descent::{Descent, Step, Stop};
pub(crate) use halt::Halt;
pub use outline::Outline;
pub(crate) use table_driven::drive;
