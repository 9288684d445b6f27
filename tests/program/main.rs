//! The `glasshouse` program, run as a user runs it.

mod assembling;
mod bos;
mod desk;
mod files;
mod running;
mod state;
mod vectors;
