//! The RCA Spectra 70/45.

use crate::{Options, Outcome};

pub(crate) fn compare(_: &Options) -> Outcome {
    Ok(())
}
