#![no_main]
glasshouse_fuzz::target!("model50");
