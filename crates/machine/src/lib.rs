//! What every emulated machine has in common: the Machine trait, simulated time and events.

mod program;

pub use program::{Program, Segment};
