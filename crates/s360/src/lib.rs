//! The instruction set, arithmetic and assembler common to System/360 and Spectra 70.

mod assembler;
mod disassembler;
mod opcode;

pub use assembler::assemble;
pub use disassembler::{disassemble, disassemble_instruction};
pub use opcode::{Format, Opcode};
