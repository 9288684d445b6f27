//! Tests of the public interface, in one binary so that they link once.

mod bulletin;
mod determinism;
mod easycoder;
mod fields;
mod float;
mod interrupts;
mod loading;
mod peripherals;
mod rig;
