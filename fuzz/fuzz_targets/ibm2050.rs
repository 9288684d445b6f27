//! The `ibm2050` target.
#![cfg_attr(fuzzing, no_main)]
glasshouse_fuzz::target!("ibm2050");
