//! The `b5500` target.
#![cfg_attr(fuzzing, no_main)]
glasshouse_fuzz::target!("b5500");
