#![no_main]
glasshouse_fuzz::target!("series200");
