//! Extraction: finding the next instruction, and loading the registers from it.

use super::{Done, Exit, Processor};
use crate::address::{Address, Modifier};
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

pub(super) type Slots = [Slot; BANK as usize];

/// What an instruction does to a register: the bits that stay, and those that it puts in.
#[derive(Clone, Copy, Debug)]
struct Entry {
    kept: u32,
    entered: u32,
}

impl Entry {
    const NONE: Self = Self { kept: u32::MAX, entered: 0 };

    fn of(bits: Option<u32>, mask: u32) -> Self {
        bits.map_or(Self::NONE, |entered| Self { kept: !mask, entered })
    }

    #[inline(always)]
    fn applied_to(self, register: u32) -> u32 {
        register & self.kept | self.entered
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// The address of the instruction, together with the modes that it was decoded in.
    place: u32,
    /// Of sixteen cells, the instruction's own and the word mark after them.
    significant: [u64; 2],
    cells: [u64; 2],
    next: u32,
    a: Entry,
    /// Most have none. A test also keeps the compiler from loading AAR and BAR as one vector, which
    /// stalls on the separate stores before it.
    b: Option<Entry>,
    variant: Entry,
    /// There is more to its addresses than entering them.
    is_modified: bool,
    pub(super) instruction: Instruction,
}

impl Slot {
    /// It matches nothing.
    const EMPTY: Self = Self {
        place: u32::MAX,
        significant: [0; 2],
        cells: [0; 2],
        next: 0,
        a: Entry::NONE,
        b: None,
        variant: Entry::NONE,
        is_modified: false,
        instruction: Instruction::UNDEFINED,
    };
}

fn halves(bits: u128) -> [u64; 2] {
    [bits as u64, (bits >> 64) as u64]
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
    fn sixteen_cells(&self) -> Option<[u64; 2]> {
        self.memory.cells(self.sr).map(|cells| halves(u128::from_le_bytes(cells)))
    }

    /// The two modes that bear on decoding, in bits that no address has.
    pub(super) fn modes(&self) -> u32 {
        u32::from(self.mode.variant() | u8::from(self.trap)) << 24
    }

    /// The instruction at SR.
    #[inline(always)]
    pub(super) fn extract<'a>(&mut self, slots: &'a mut Slots, modes: u32) -> Done<&'a Slot> {
        let slot = &mut slots[(self.sr % BANK) as usize];
        let is_same = |cells: [u64; 2]| {
            cells[0] & slot.significant[0] == slot.cells[0]
                && cells[1] & slot.significant[1] == slot.cells[1]
        };
        if slot.place != self.sr | modes || !self.sixteen_cells().is_some_and(is_same) {
            self.refill(slot)?;
        }
        Ok(slot)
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
        let Instruction { length, a, b, variant, a_serves_as_b, .. } = instruction;
        let entry = |address: Option<Address>| {
            Entry::of(address.map(|address| address.bits), self.mode.mask())
        };
        let is_modified =
            [a, b].iter().flatten().any(|address| address.modifier != Modifier::Direct);
        *slot = Slot {
            next: self.mode.up(self.sr, length),
            a: entry(a),
            b: b.is_some().then(|| entry(b)),
            variant: Entry::of(variant.map(u32::from), u32::MAX),
            is_modified: is_modified || a_serves_as_b,
            instruction,
            ..Slot::EMPTY
        };
        // One that reaches the end of its bank may wrap round, so it is decoded every time.
        if let Some(cells) = self.sixteen_cells().filter(|_| length < 16.min(BANK - self.sr % BANK))
        {
            slot.place = self.sr | self.modes();
            slot.significant =
                halves(((1 << (8 * length)) - 1) | u128::from(WORD_MARK) << (8 * length));
            slot.cells = [0, 1].map(|half| cells[half] & slot.significant[half]);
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
    pub(super) fn load_registers(&mut self, slot: &Slot) -> Done {
        let instruction = &slot.instruction;
        self.sr = slot.next;
        self.charge(instruction.length);
        self.aar = slot.a.applied_to(self.aar);
        if let Some(b) = slot.b {
            self.bar = b.applied_to(self.bar);
        }
        self.variant = slot.variant.applied_to(self.variant.into()) as u8;
        if slot.is_modified {
            self.modify(&instruction.a, |processor| &mut processor.aar)?;
            self.modify(&instruction.b, |processor| &mut processor.bar)?;
            if instruction.a_serves_as_b {
                self.bar = self.aar;
            }
        }
        Ok(())
    }

    /// Indexes the address that has entered a register, or follows it if it is indirect.
    #[inline(always)]
    fn modify(
        &mut self,
        address: &Option<Address>,
        register: impl Fn(&mut Self) -> &mut u32,
    ) -> Done {
        let entered = *register(self);
        match *address {
            None | Some(Address { modifier: Modifier::Direct, .. }) => {}
            Some(Address { modifier: Modifier::X(number), .. }) => {
                let index = self.index(self.current & !self.mode.mask(), number)?;
                *register(self) = self.mode.up(entered, index);
            }
            Some(address) => {
                let bits = self.follow(address, entered)?;
                *register(self) = self.mode.enter(entered, bits);
            }
        }
        Ok(())
    }

    /// An index register. Its bits beyond the length of an address come to nothing in the sum.
    #[inline(always)]
    fn index(&mut self, base: u32, number: u8) -> Done<u32> {
        self.charge(INDEXING_CYCLES);
        let characters =
            self.memory.cells(base + 4 * u32::from(number) - 3).ok_or(Exit::BeyondMemory)?;
        Ok(lanes::pack(u32::from_be_bytes(characters).into()) as u32)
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
