//! The B5500 through its public face.

mod assembling;
mod control;
mod determinism;
mod lines;
mod rig;
mod storage;
mod unit_record;
