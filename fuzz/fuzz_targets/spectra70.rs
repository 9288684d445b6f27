#![no_main]
glasshouse_fuzz::target!("spectra70");
