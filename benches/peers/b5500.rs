//! The Burroughs B5500.

use crate::{Options, Outcome};

pub(crate) fn compare(_: &Options) -> Outcome {
    Ok(())
}
