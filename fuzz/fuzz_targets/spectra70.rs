//! The `spectra70` target.
#![cfg_attr(fuzzing, no_main)]
glasshouse_fuzz::target!("spectra70");
