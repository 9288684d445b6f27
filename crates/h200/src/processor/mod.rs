//! The central processor and its registers.
//!
//! An instruction is charged a memory cycle for each of its characters in extraction, and the rest by the
//! routine that executes it. In the timing comments Na and Nb are the lengths of the fields, and Nw
//! is the smaller.

mod control;
mod decimal;
mod dispatch;
mod edit;
mod extraction;
mod field;
mod interrupt;
mod logic;
mod moves;
mod scientific;

use serde::{Deserialize, Serialize};

use crate::address::Mode;
use crate::memory::{Beyond, Memory};
pub(crate) use extraction::Extractions;
use interrupt::{Interrupts, Protection};
pub(crate) use scientific::ScientificUnit;

/// The options of the processor.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Features {
    /// Feature 1100.
    pub(crate) scientific: bool,
    pub(crate) storage_protect: bool,
    /// TLU and MOS.
    pub(crate) table_lookup: bool,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Indicators {
    pub(crate) overflow: bool,
    pub(crate) zero_balance: bool,
    /// A≤B, from the last comparison.
    pub(crate) low_or_equal: bool,
    pub(crate) equal: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Processor {
    pub(crate) features: Features,
    pub(crate) memory: Memory,
    /// The sequence register: the address of the next instruction.
    pub(crate) sr: u32,
    /// The A- and B-address registers. They step along the fields, and an instruction without
    /// addresses goes on from where they stand.
    pub(crate) aar: u32,
    pub(crate) bar: u32,
    /// The change sequence register, which CSM exchanges with SR.
    pub(crate) csr: u32,
    /// The external and internal interrupt registers, which interrupts exchange with SR.
    pub(crate) eir: u32,
    pub(crate) iir: u32,
    /// Control registers 00 to 37: the location counters of the read/write channels.
    pub(crate) counters: [u32; 32],
    pub(crate) variant: u8,
    pub(crate) mode: Mode,
    /// Trap mode: an op code with an item mark acts as CSM.
    pub(crate) trap: bool,
    pub(crate) indicators: Indicators,
    /// The sense switches, with the first in the lowest bit.
    pub(crate) sense: u8,
    pub(crate) interrupts: Interrupts,
    pub(crate) protection: Protection,
    pub(crate) scientific: ScientificUnit,
    /// The address of the instruction last begun.
    pub(crate) current: u32,
    pub(crate) cycles: u64,
    pub(crate) instructions: u64,
}

/// Why the processor has handed an instruction back to the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    /// It is done, and may have let an interrupt in, or changed the modes or the protection.
    Reconsider,
    /// It has branched to itself, and will for ever.
    Spin,
    Halt,
    /// PDT and PCB, extracted but not executed.
    Transfer,
    Control,
    Undefined,
    NotInstalled,
    BeyondMemory,
    /// A field has gone all round memory without meeting its mark.
    EndlessField,
    EndlessIndirection,
    /// Nothing is done, for the fields are not near. Another handler takes over.
    Far,
}

impl From<Beyond> for Exit {
    fn from(Beyond: Beyond) -> Self {
        Self::BeyondMemory
    }
}

type Done<T = ()> = Result<T, Exit>;

fn installed(feature: bool) -> Done {
    if feature { Ok(()) } else { Err(Exit::NotInstalled) }
}

impl Processor {
    pub(crate) fn new(features: Features, memory: u32) -> Self {
        Self {
            features,
            memory: Memory::new(memory),
            sr: 0,
            aar: 0,
            bar: 0,
            csr: 0,
            eir: 0,
            iir: 0,
            counters: [0; 32],
            variant: 0,
            mode: Mode::Two,
            trap: false,
            indicators: Indicators::default(),
            sense: 0,
            interrupts: Interrupts::default(),
            protection: Protection::default(),
            scientific: ScientificUnit::default(),
            current: 0,
            cycles: 0,
            instructions: 0,
        }
    }

    /// What INITIALIZE does to the processor. Memory and the control registers are kept.
    pub(crate) fn initialize(&mut self) {
        self.mode = Mode::Two;
        self.trap = false;
        self.indicators = Indicators::default();
        self.interrupts = Interrupts::default();
        self.protection = Protection::default();
        self.scientific.indicators = 0;
    }

    /// Points the three address registers at one place, so that a program there starts in its own
    /// bank.
    pub(crate) fn point_at(&mut self, address: u32) {
        [self.sr, self.aar, self.bar] = [address; 3];
    }

    #[inline(always)]
    fn charge(&mut self, cycles: u32) {
        self.cycles += u64::from(cycles);
    }
}
