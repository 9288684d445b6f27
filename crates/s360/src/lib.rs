//! The instruction set, arithmetic and assembler common to System/360 and Spectra 70.

mod opcode;

pub use opcode::{Format, Opcode};
