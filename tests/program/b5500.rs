//! The Burroughs B5500, as a user runs it.
