//! The Honeywell 1200 and 2200, as a user runs it.
