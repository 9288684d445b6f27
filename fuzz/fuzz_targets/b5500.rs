#![no_main]
glasshouse_fuzz::target!("b5500");
