//! The Honeywell 1200 and 2200.

use super::Entry;

pub(super) static ENTRY: Option<Entry> = None;
