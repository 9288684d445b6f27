//! The Honeywell 1200 and 2200.

use crate::{Options, Outcome};

pub(crate) fn compare(_: &Options) -> Outcome {
    Ok(())
}
