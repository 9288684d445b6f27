//! Extraction: finding the next instruction, and loading the registers from it.

use super::{Done, Exit, Processor};
use crate::address::{Address, Mode, Modifier};
use crate::character::{DATA, WORD_MARK};
use crate::instruction::{self, Instruction};
use crate::lanes;
use crate::memory::BANK;
use crate::opcode::OpCode;

const INDEXING_CYCLES: u32 = 3;

/// The instruction last decoded at each place in a bank, with the characters that it came from.
///
/// Programs store into their own instructions and word marks as a matter of course. So nothing
/// watches the stores: a slot is compared with memory each time that it is used, and can never be
/// stale.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extractions(Option<Box<Slots>>);

type Slots = [Slot; BANK as usize];

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// Of sixteen cells, the instruction's own and the word mark after them.
    significant: u128,
    cells: u128,
    mode: Mode,
    trap: bool,
    instruction: Instruction,
}

impl Slot {
    /// It matches nothing.
    const EMPTY: Self = Self {
        significant: 0,
        cells: 1,
        mode: Mode::Two,
        trap: false,
        instruction: Instruction::UNDEFINED,
    };
}

impl Extractions {
    #[inline(always)]
    pub(super) fn slots(&mut self) -> &mut Slots {
        self.0.get_or_insert_with(Self::empty)
    }

    #[cold]
    #[inline(never)]
    fn empty() -> Box<Slots> {
        Box::new([Slot::EMPTY; _])
    }
}

impl Processor {
    #[inline(always)]
    fn sixteen_cells(&self) -> Option<u128> {
        self.memory.starting_at(self.sr).first_chunk().map(|&cells| u128::from_le_bytes(cells))
    }

    /// The instruction at SR.
    #[inline(always)]
    pub(super) fn extract<'a>(&mut self, slots: &'a mut Slots) -> Done<&'a Instruction> {
        let slot = &mut slots[(self.sr % BANK) as usize];
        let same = self.sixteen_cells().is_some_and(|cells| cells & slot.significant == slot.cells);
        if !(same && slot.mode == self.mode && slot.trap == self.trap) {
            self.refill(slot)?;
        }
        Ok(&slot.instruction)
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self, slot: &mut Slot) -> Done {
        let characters = self.characters_at(self.sr);
        if characters.is_empty() {
            self.charge(1);
            return Err(Exit::BeyondMemory);
        }
        let instruction = Instruction::decode(&characters, self.mode, self.trap);
        *slot = Slot { mode: self.mode, trap: self.trap, instruction, ..Slot::EMPTY };
        // One that reaches the end of its bank may wrap round, so it is decoded every time.
        let length = instruction.length;
        if let Some(cells) = self.sixteen_cells().filter(|_| length < 16.min(BANK - self.sr % BANK))
        {
            slot.significant = ((1 << (8 * length)) - 1) | u128::from(WORD_MARK) << (8 * length);
            slot.cells = cells & slot.significant;
        }
        Ok(())
    }

    /// The characters of the instruction at an address. There are none beyond memory.
    pub(crate) fn characters_at(&self, address: u32) -> Vec<u8> {
        let cells = (0..=self.mode.mask())
            .map_while(|offset| self.memory.read(self.mode.up(address, offset)).ok());
        cells.clone().take(instruction::length(cells, self.mode)).collect()
    }

    /// All the variants of the instruction last begun.
    pub(crate) fn variants(&self) -> Vec<u8> {
        let characters = self.characters_at(self.current);
        let Some((first, rest)) = characters.split_first() else { return Vec::new() };
        let most = OpCode::of_code(first & DATA).map_or(0, |row| row.addresses.most());
        let (_, variants) = instruction::operands(rest, most, self.mode);
        variants.iter().map(|variant| variant & DATA).collect()
    }

    #[inline(always)]
    pub(super) fn load_registers(&mut self, instruction: &Instruction) -> Done {
        self.sr = self.mode.up(self.sr, instruction.length);
        self.charge(instruction.length);
        if let Some(a) = instruction.a {
            self.aar = self.resolve(a, self.aar)?;
            if let Some(b) = instruction.b {
                self.bar = self.resolve(b, self.bar)?;
            } else if instruction.a_serves_as_b {
                self.bar = self.aar;
            }
        }
        self.variant = instruction.variant.unwrap_or(self.variant);
        Ok(())
    }

    /// What an address register holds after an address has been extracted into it.
    #[inline(always)]
    fn resolve(&mut self, address: Address, register: u32) -> Done<u32> {
        let bits = if address.modifier == Modifier::Direct {
            address.bits
        } else if let Modifier::X(number) = address.modifier {
            address.bits + self.index(self.current & !self.mode.mask(), number)?
        } else {
            self.follow(address, register)?
        };
        Ok(self.mode.enter(register, bits))
    }

    /// An index register. Its bits beyond the length of an address come to nothing in the sum.
    #[inline(always)]
    fn index(&mut self, base: u32, number: u8) -> Done<u32> {
        self.charge(INDEXING_CYCLES);
        let characters = self.memory.window(base + 4 * u32::from(number))?;
        Ok(lanes::pack(characters & 0xFFFF_FFFF) as u32)
    }

    /// Follows an address of any kind, through any depth of indirection.
    #[inline(never)]
    fn follow(&mut self, mut address: Address, register: u32) -> Done<u32> {
        let (mode, length) = (self.mode, self.mode.length());
        // A chain with more links than there are addresses is a ring.
        for _ in 0..=mode.mask() {
            let index = match address.modifier {
                Modifier::Direct => 0,
                Modifier::X(number) => self.index(self.current & !mode.mask(), number)?,
                Modifier::Y(number) => self.index(self.protection.barricade(), number)?,
                Modifier::Indirect => {
                    self.charge(length);
                    let end = mode.enter(register, address.bits + length - 1);
                    address = Address::decode(self.read_binary(end, length)? as u32, mode);
                    continue;
                }
            };
            return Ok(address.bits + index);
        }
        Err(Exit::EndlessIndirection)
    }
}
