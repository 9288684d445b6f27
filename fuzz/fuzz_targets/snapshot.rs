#![no_main]
glasshouse_fuzz::target!("snapshot");
