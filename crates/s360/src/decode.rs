//! Instructions taken apart once, and kept by address until they are overwritten.

use crate::opcode::{self, Format, Opcode, Operation, Registers};
use crate::processor::Register;
use crate::storage::{Storage, span};

/// What a machine tells the interpreter about an instruction. It is asked once, at decoding.
pub trait Model {
    /// Whether the feature that an operation code belongs to is installed.
    fn is_installed(&self, code: u8) -> bool;

    /// How long the instruction in these bytes takes.
    fn timing(&self, instruction: [u8; 6]) -> Timing;
}

/// The time of one instruction, in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    /// What it always takes. It must not be zero.
    pub base: u32,
    /// What is added if it branches, or for each byte that CLC or TRT examines.
    pub extra: u16,
}

/// An instruction with its fields ready for use. Sixteen bytes, so that it is found by a shift.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(crate) struct Decoded {
    pub(crate) operation: Operation,
    /// The second byte: a length, two lengths or an immediate operand.
    pub(crate) byte: u8,
    /// R1, or the mask of a branch.
    pub(crate) r1: Register,
    /// R2 or R3; in the RX format, the index.
    pub(crate) r2: Register,
    pub(crate) base: Register,
    pub(crate) displacement: u16,
    /// The base and displacement of the second operand in the SS format.
    pub(crate) second_base: Register,
    pub(crate) second_displacement: u16,
    pub(crate) time: u32,
    pub(crate) extra_time: u16,
}

impl Decoded {
    pub(crate) const NOTHING: Self = Self {
        operation: Operation::Undecoded,
        byte: 0,
        r1: Register::R0,
        r2: Register::R0,
        base: Register::Absent,
        displacement: 0,
        second_base: Register::Absent,
        second_displacement: 0,
        time: 0,
        extra_time: 0,
    };

    pub(crate) fn new(bytes: [u8; 6], model: &dyn Model) -> Self {
        let [code, byte, first, first_low, second, second_low] = bytes;
        let operation = match Operation::of(code) {
            _ if !model.is_installed(code) || names_wrong_register(bytes) => Operation::Foreign,
            Operation::BC if byte >> 4 == 15 => Operation::B,
            operation => operation,
        };
        let indexed = code >> 6 == 1;
        let timing = model.timing(bytes);
        Self {
            operation,
            byte,
            r1: Register::numbered(byte >> 4),
            r2: if indexed { Register::base(byte) } else { Register::numbered(byte) },
            base: Register::base(first >> 4),
            displacement: u16::from_be_bytes([first & 15, first_low]),
            second_base: Register::base(second >> 4),
            second_displacement: u16::from_be_bytes([second & 15, second_low]),
            time: timing.base,
            extra_time: timing.extra,
        }
    }
}

/// Whether a shared instruction names an odd pair or a floating-point register that does not
/// exist. Testing this at decoding keeps it out of the interpreter.
pub(crate) fn names_wrong_register([code, fields, ..]: [u8; 6]) -> bool {
    let forbidden = match Opcode::find(code, &[]) {
        Some(Opcode { registers: Registers::Even, .. }) => 0x10,
        Some(Opcode { registers: Registers::Floating, format: Format::Rr, .. }) => 0x99,
        Some(Opcode { registers: Registers::Floating, .. }) => 0x90,
        _ => 0,
    };
    fields & forbidden != 0
}

/// The instruction at `address`, padded with zeros, unless it is odd or leaves storage.
pub(crate) fn fetch_instruction(storage: &Storage, address: u32) -> Option<[u8; 6]> {
    let instruction = storage.instruction(address)?;
    let mut bytes = [0; 6];
    bytes[..instruction.len()].copy_from_slice(instruction);
    Some(bytes)
}

/// The decoded instructions of one [`Storage`], a slot for each halfword.
///
/// It is no part of the machine's state: an empty one does as well, only slower at first.
#[derive(Clone, Debug, Default)]
pub struct InstructionCache {
    slots: Vec<Decoded>,
}

impl InstructionCache {
    pub(crate) fn slots(&self) -> &[Decoded] {
        &self.slots
    }

    /// Decodes the instruction at `address`, and tells whether it could be fetched.
    pub(crate) fn fill(&mut self, storage: &mut Storage, address: u32, model: &dyn Model) -> bool {
        let Some(bytes) = fetch_instruction(storage, address) else { return false };
        let slot = address as usize / 2;
        if self.slots.len() <= slot {
            self.slots.resize(slot + 1, Decoded::NOTHING);
        }
        self.slots[slot] = Decoded::new(bytes, model);
        storage.code.mark(span(address, opcode::length(bytes[0]) as usize));
        true
    }

    /// Forgets every instruction that a store may have reached.
    pub(crate) fn forget_overwritten(&mut self, storage: &mut Storage) {
        while let Some(field) = storage.code.take_overwritten() {
            // An instruction that starts two halfwords earlier can still reach into the field.
            let first = (field.start / 2).saturating_sub(2);
            for slot in self.slots.iter_mut().take(field.end.div_ceil(2)).skip(first) {
                slot.operation = Operation::Undecoded;
            }
        }
    }
}
