//! The Burroughs B5500.

use super::Entry;

pub(super) static ENTRY: Option<Entry> = None;
