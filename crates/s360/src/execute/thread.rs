//! Threaded dispatch: each instruction's handler ends by calling the next one's.
//!
//! An optimizing build turns that call into a jump, so an instruction costs the host one taken
//! branch where a loop round a `match` costs three, and each handler's jump is predicted on its own.
//! Nothing depends on the optimization: the [`Meter`] ends a burst after 500 calls at most.
//!
//! A handler looks for no interruption, no mode and no change to the code. Whatever needs attention
//! ends the burst with a [`Break`].

use std::hint::cold_path;

use super::meter::Meter;
use super::{Break, Interpreter, Step};
use crate::decode::Decoded;
use crate::{Processor, Storage};

/// Executes the first instruction of a slice of the cache, and all that follow in the burst.
/// The arguments stay in host registers all the way.
pub(crate) type Handler = for<'a> fn(&mut Thread<'a>, &[Decoded], Meter);

/// The slots that a handler needs: its own, and up to that of the next instruction.
pub(crate) const REACH: usize = 4;

/// What the handlers work on. It owns the registers and storage, so that one pointer reaches all.
pub(crate) struct Thread<'a> {
    pub(super) processor: Processor,
    pub(super) storage: Storage,
    pub(super) slots: &'a [Decoded],
    /// While the subject of EXECUTE runs: the address of the instruction after EXECUTE.
    pub(super) after_execute: Option<u32>,
    /// The meter at the end of the burst.
    pub(super) meter: Meter,
    /// What ended the burst, unless the meter did.
    pub(super) ending: Option<Break>,
    /// The length of the instruction that ended it.
    pub(super) length: u8,
}

impl Thread<'_> {
    /// Goes to the instruction at `address`.
    #[inline(always)]
    pub(super) fn dispatch(&mut self, address: u32, meter: Meter) {
        // An odd address lands far outside the cache, so the test of the index catches that too.
        match self.slots.get(address.rotate_right(1) as usize..) {
            Some(here @ [next, ..]) => (next.handler)(self, here, meter),
            _ => self.stop(Some(Break::Undecoded), address, meter),
        }
    }

    /// The body of every handler. `INDEXED` is whether the instruction has an index register.
    #[inline(always)]
    pub(super) fn perform<const INDEXED: bool>(
        &mut self,
        here: &[Decoded],
        meter: Meter,
        work: impl FnOnce(&mut Interpreter, &Decoded) -> Step,
    ) {
        // This one test shows the compiler that every index below is in range.
        if here.len() < REACH {
            return undecoded(self, here, meter);
        }
        let mut cpu = Interpreter {
            address: self.address_of(here),
            after_execute: self.after_execute,
            processor: &mut self.processor,
            storage: &mut self.storage,
            indexed: INDEXED,
            halfwords: 0,
            target: None,
            meter,
        };
        let step = work(&mut cpu, &here[0]);
        let Interpreter { halfwords, target, mut meter, .. } = cpu;
        meter.charge(here[0].cost);
        let rest = &here[halfwords..];
        match (step, target) {
            (Ok(()), Some(target)) if meter.is_spent() => self.stop(None, target, meter),
            (Ok(()), Some(target)) => self.dispatch(target, meter),
            (Ok(()), None) if !meter.is_spent() => (rest[0].handler)(self, rest, meter),
            (step, _) => self.stop_before(rest, meter, step.err(), halfwords),
        }
    }

    /// Ends a burst after an instruction of so many halfwords. Out of line, it keeps handlers small.
    #[cold]
    #[inline(never)]
    fn stop_before(
        &mut self,
        rest: &[Decoded],
        meter: Meter,
        ending: Option<Break>,
        halfwords: usize,
    ) {
        self.length = 2 * halfwords as u8;
        self.stop(ending, self.after_execute.unwrap_or(self.address_of(rest)), meter)
    }

    /// The address of the first slot of a slice that runs to the end of the cache.
    #[inline(always)]
    fn address_of(&self, here: &[Decoded]) -> u32 {
        (self.slots.len().wrapping_sub(here.len()) as u32).wrapping_mul(2)
    }

    #[inline(always)]
    fn stop(&mut self, ending: Option<Break>, address: u32, meter: Meter) {
        cold_path();
        self.ending = ending;
        self.processor.address = address;
        self.meter = meter;
    }
}

/// The handler in a slot where nothing has been decoded, or what was has been overwritten.
#[cold]
#[inline(never)]
pub(crate) fn undecoded(thread: &mut Thread, here: &[Decoded], meter: Meter) {
    thread.stop(Some(Break::Undecoded), thread.address_of(here), meter)
}

/// The handler of an instruction that is the machine's. It only steps over it.
pub(crate) fn foreign(thread: &mut Thread, here: &[Decoded], meter: Meter) {
    thread.perform::<false>(here, meter, |cpu, i| {
        cpu.halfwords = usize::from(i.length / 2);
        Err(Break::Foreign)
    })
}

/// The handler of EXECUTE, whose subject the outer loop has to decode.
pub(super) fn execute(thread: &mut Thread, here: &[Decoded], meter: Meter) {
    thread.perform::<true>(here, meter, |cpu, i| {
        let modifier = if i.byte >> 4 == 0 { 0 } else { cpu.processor.general[i.r1] as u8 };
        Err(Break::Execute { address: cpu.rx(i), modifier })
    })
}
