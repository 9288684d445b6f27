#![no_main]
glasshouse_fuzz::target!("script");
