//! The RCA Spectra 70/45.

use super::Entry;

pub(super) static ENTRY: Option<Entry> = None;
