//! The Model 50's micro engine.

use crate::{Options, Outcome};

pub(crate) fn compare(_: &Options) -> Outcome {
    Ok(())
}
