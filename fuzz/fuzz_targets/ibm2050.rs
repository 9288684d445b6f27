#![no_main]
glasshouse_fuzz::target!("ibm2050");
