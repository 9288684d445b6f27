//! The `series200` target.
#![cfg_attr(fuzzing, no_main)]
glasshouse_fuzz::target!("series200");
