//! Instructions taken apart once, and kept by address until they are overwritten.

use crate::execute::{Cost, Handler, handler_for, thread};
use crate::opcode;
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
    /// What it always takes. Less than 2 µs counts as 2 µs, and more than 2 ms as 2 ms.
    pub base: u32,
    /// What is added if it branches, or for each byte that CLC or TRT examines: 8 µs at most.
    pub extra: u16,
}

/// An instruction with its fields ready for use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decoded {
    pub(crate) handler: Handler,
    /// The length in bytes.
    pub(crate) length: u8,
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
    pub(crate) cost: Cost,
    pub(crate) extra_time: u16,
}

impl Decoded {
    const NOTHING: Self = Self {
        handler: thread::undecoded,
        length: 0,
        byte: 0,
        r1: Register::R0,
        r2: Register::R0,
        base: Register::Absent,
        displacement: 0,
        second_base: Register::Absent,
        second_displacement: 0,
        cost: Cost::of(0),
        extra_time: 0,
    };

    pub(crate) fn new(bytes: [u8; 6], model: &dyn Model) -> Self {
        let [code, byte, first, first_low, second, second_low] = bytes;
        let usable = model.is_installed(code) && !names_wrong_register(bytes);
        let (mut r2, mut base) = (Register::numbered(byte), Register::base(first >> 4));
        let mut indexed = false;
        if code >> 6 == 1 {
            // With one register in an address, it makes no difference which field names it.
            r2 = Register::base(byte);
            if base == Register::Absent {
                (r2, base) = (base, r2);
            }
            indexed = r2 != Register::Absent;
        }
        let timing = model.timing(bytes);
        Self {
            handler: match (usable, indexed) {
                (false, _) => thread::foreign,
                (true, false) => handler_for::<false>(code, byte),
                (true, true) => handler_for::<true>(code, byte),
            },
            length: opcode::length(code) as u8,
            byte,
            r1: Register::numbered(byte >> 4),
            r2,
            base,
            displacement: u16::from_be_bytes([first & 15, first_low]),
            second_base: Register::base(second >> 4),
            second_displacement: u16::from_be_bytes([second & 15, second_low]),
            cost: Cost::of(timing.base),
            extra_time: timing.extra.min(8_000),
        }
    }
}

/// Whether a shared instruction names an odd pair or a floating-point register that does not
/// exist. Testing this at decoding keeps it out of the interpreter.
pub(crate) fn names_wrong_register([code, fields, ..]: [u8; 6]) -> bool {
    fields & opcode::forbidden_bits(code) != 0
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
        if self.slots.len() < slot + thread::REACH {
            self.slots.resize(slot + thread::REACH, Decoded::NOTHING);
        }
        self.slots[slot] = Decoded::new(bytes, model);
        storage.code.mark(span(address, opcode::length(bytes[0]) as usize));
        true
    }

    /// Forgets every instruction that a store may have reached.
    pub(crate) fn forget_overwritten(&mut self, storage: &mut Storage) {
        if let Some(field) = storage.code.take_overwritten() {
            // An instruction that starts two halfwords earlier can still reach into the field.
            let first = (field.start / 2).saturating_sub(2);
            for slot in self.slots.iter_mut().take(field.end.div_ceil(2)).skip(first) {
                slot.handler = thread::undecoded;
            }
        }
    }
}
