//! The interpreter.
//!
//! [`Processor::run`] is two loops. The inner one, `Interpreter::race`, only dispatches decoded
//! instructions and counts time. It looks for no interruption, no mode and no change to the code:
//! whatever needs attention ends it, and the outer loop or the machine sees to that.

mod branch;
mod decimal;
mod destination;
mod dispatch;
mod field;
mod fixed;
mod floating;
mod logical;
mod operand;
mod zoned;

use std::hint::cold_path;

use crate::decode::{self, Decoded};
use crate::opcode::{self, Operation};
use crate::processor::{ADDRESS_MASK, Register};
use crate::{Exception, InstructionCache, Model, Processor, Storage};

/// How much the processor may still do. It begins an instruction only while both are above zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// Simulated time. The last instruction may overdraw it.
    pub nanoseconds: i64,
    /// Instructions. EXECUTE and its subject are one.
    pub instructions: u64,
}

impl Budget {
    #[inline(always)]
    fn charge(&mut self, instruction: &Decoded) {
        self.nanoseconds -= i64::from(instruction.time);
        self.instructions -= 1;
    }

    #[inline(always)]
    fn is_spent(&self) -> bool {
        self.nanoseconds <= 0 || self.instructions == 0
    }
}

/// Why [`Processor::run`] returned before its budget was spent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The instruction address is odd, or the instruction is not all in storage. Nothing has been
    /// changed or charged.
    Fetch,
    /// An instruction failed. The instruction address is past it.
    Exception {
        /// What went wrong.
        exception: Exception,
        /// The length in bytes of the instruction, or of the EXECUTE whose subject it was.
        length: u32,
    },
    /// An instruction is left to the machine. It has been charged, and the address is past it.
    Foreign(Foreign),
}

/// An instruction that is not in the shared set, is not installed, or names a wrong register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Foreign {
    /// The instruction, as EXECUTE modified it if it was a subject, padded with zeros.
    pub bytes: [u8; 6],
    /// Its length in bytes, or that of the EXECUTE whose subject it was.
    pub length: u32,
}

impl Foreign {
    /// Whether it names an odd register pair, or a floating-point register that does not exist.
    pub fn names_wrong_register(&self) -> bool {
        decode::names_wrong_register(self.bytes)
    }
}

/// What ends the inner loop.
#[derive(Clone, Copy, Debug)]
enum Break {
    /// The next instruction has to be decoded first.
    Undecoded,
    /// The next instruction is the machine's.
    Foreign,
    /// The next instruction is EXECUTE.
    Execute,
    /// This instruction completed, and stored into one that had been decoded.
    Overwrote,
    /// This instruction failed.
    Failed(Exception),
}

impl From<Exception> for Break {
    #[inline(always)]
    fn from(exception: Exception) -> Self {
        cold_path();
        Self::Failed(exception)
    }
}

/// How an instruction ends.
type Step = Result<(), Break>;

/// The processor at work. Every method is inlined into the dispatch, so these live in registers.
struct Interpreter<'a> {
    processor: &'a mut Processor,
    storage: &'a mut Storage,
    /// The instruction address in halfwords: see [`slot_of`].
    slot: u32,
    budget: Budget,
    /// The instruction is the subject of EXECUTE.
    subject: bool,
}

/// An instruction address as an index of the cache. An odd one lands far outside, so the test of
/// the index also catches it, and a branch needs no test of its own.
#[inline(always)]
fn slot_of(address: u32) -> u32 {
    (address & ADDRESS_MASK).rotate_right(1)
}

impl Processor {
    /// Executes instructions until `budget` is spent or the machine is needed.
    ///
    /// `cache` must have been used with no other storage and model than these.
    pub fn run(
        &mut self,
        storage: &mut Storage,
        cache: &mut InstructionCache,
        model: &dyn Model,
        budget: &mut Budget,
    ) -> Result<(), Exit> {
        while !budget.is_spent() {
            cache.forget_overwritten(storage);
            match race(self, storage, cache.slots(), budget) {
                None | Some((Break::Overwrote, _)) => {}
                Some((Break::Undecoded, _)) => {
                    if !cache.fill(storage, self.address, model) {
                        return Err(Exit::Fetch);
                    }
                }
                Some((Break::Foreign, instruction)) => {
                    let bytes =
                        decode::fetch_instruction(storage, self.address).ok_or(Exit::Fetch)?;
                    let length = opcode::length(bytes[0]);
                    budget.charge(instruction);
                    self.address += length;
                    return Err(Exit::Foreign(Foreign { bytes, length }));
                }
                Some((Break::Execute, instruction)) => {
                    self.execute(instruction, storage, model, budget)?
                }
                Some((Break::Failed(exception), instruction)) => {
                    return Err(Exit::Exception {
                        exception,
                        length: instruction.operation.length(),
                    });
                }
            }
        }
        Ok(())
    }

    /// EXECUTE. Its subject is decoded afresh each time, since a register may modify it.
    fn execute(
        &mut self,
        instruction: &Decoded,
        storage: &mut Storage,
        model: &dyn Model,
        budget: &mut Budget,
    ) -> Result<(), Exit> {
        const LENGTH: u32 = 4;
        let failed = |exception| Exit::Exception { exception, length: LENGTH };
        budget.charge(instruction);
        self.address += LENGTH;

        let address = self.address_of(instruction);
        let mut bytes = decode::fetch_instruction(storage, address).ok_or_else(|| {
            let odd = address & 1 != 0 && storage.byte(address).is_ok();
            failed(if odd { Exception::Specification } else { Exception::Addressing })
        })?;
        if instruction.r1 != Register::R0 {
            bytes[1] |= self.general[instruction.r1] as u8;
        }
        let subject = Decoded::new(bytes, model);
        budget.nanoseconds -= i64::from(subject.time);
        match subject.operation {
            Operation::EX => {
                // The 2050 has started to fetch the second subject before it objects.
                let fetched = storage.byte(self.address_of(&subject));
                return Err(failed(fetched.err().unwrap_or(Exception::Execute)));
            }
            Operation::Foreign => return Err(Exit::Foreign(Foreign { bytes, length: LENGTH })),
            _ => {}
        }

        // The subject steps over itself, so it is run as if it ended where EXECUTE does.
        let slot = slot_of(self.address).wrapping_sub(opcode::length(bytes[0]) / 2);
        let mut interpreter =
            Interpreter { processor: self, storage, slot, budget: *budget, subject: true };
        let step = interpreter.dispatch(&subject);
        *budget = interpreter.finish();
        match step {
            Err(Break::Failed(exception)) => Err(failed(exception)),
            _ => Ok(()),
        }
    }
}

/// The inner loop. Returns what ended it and at which instruction, unless that was the budget.
#[inline(never)]
fn race<'a>(
    processor: &mut Processor,
    storage: &mut Storage,
    slots: &'a [Decoded],
    budget: &mut Budget,
) -> Option<(Break, &'a Decoded)> {
    let slot = slot_of(processor.address);
    let mut interpreter = Interpreter { processor, storage, slot, budget: *budget, subject: false };
    let ending = loop {
        let Some(instruction) = slots.get(interpreter.slot as usize) else {
            cold_path();
            break Some((Break::Undecoded, &Decoded::NOTHING));
        };
        if let Err(reason) = interpreter.dispatch(instruction) {
            cold_path();
            if matches!(reason, Break::Overwrote | Break::Failed(_)) {
                interpreter.budget.charge(instruction);
            }
            break Some((reason, instruction));
        }
        interpreter.budget.charge(instruction);
        if interpreter.budget.is_spent() {
            cold_path();
            break None;
        }
    };
    *budget = interpreter.finish();
    ending
}

impl Interpreter<'_> {
    /// The address of the next instruction.
    #[inline(always)]
    fn next_address(&self) -> u32 {
        self.slot.rotate_left(1)
    }

    /// Puts the instruction address back, and returns what is left of the budget.
    #[inline(always)]
    fn finish(self) -> Budget {
        self.processor.address = self.next_address();
        self.budget
    }

    /// Raises an exception that comes after the result has been stored, unless it is masked.
    #[inline(always)]
    fn raise(&self, exception: Exception) -> Step {
        if exception.allowed_by(self.processor.program_mask) {
            Err(exception.into())
        } else {
            Ok(())
        }
    }
}
