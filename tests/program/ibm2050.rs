//! The Model 50's micro engine, as a user runs it.
