//! The `model50` target.
#![cfg_attr(fuzzing, no_main)]
glasshouse_fuzz::target!("model50");
