//! The `glasshouse` program.

fn main() {}
