//! The engine `both`: each instruction of the EO machine is run again by the fast engine.
//!
//! The fast engine has a memory of its own, which stays one instruction behind. An instruction in
//! which a channel or the clock had a part is not compared, for only the EO machine has devices.

use std::ops::Range;

use glasshouse_machine::{Effect, Engine, Stop, Time};
use glasshouse_s360::{Exception, Exit, InstructionCache, Storage};

use crate::cpu::{ADDRESS, Cpu, FLAGS, is_architectural};
use crate::fast::Fast;
use crate::io::Channels;
use crate::spectra70::instruction_at;
use crate::{DESCRIPTION, Spectra70, opcode, registers};

const EXECUTE: u8 = 0x44;
const LONGEST_FIELD: usize = 256;
/// Far more than one instruction and the services within it can store.
const MOST_STORES: usize = 1 << 16;

/// The machine as it was before the instruction that is under way.
#[derive(Clone, Debug)]
pub(crate) struct Shadow {
    cpu: Cpu,
    storage: Storage,
    cache: InstructionCache,
    /// The halfwords into which the EO machine has stored since.
    stores: Vec<usize>,
}

impl Shadow {
    pub(crate) fn note_store(&mut self, address: u32) {
        if self.stores.len() < MOST_STORES {
            self.stores.push(address as usize & !1);
        }
    }

    /// Where in memory an instruction could store.
    fn reach(&self, instruction: &[u8]) -> Range<usize> {
        let register = |number: u8| {
            if number == 0 { 0 } else { self.cpu.pad[self.cpu.state.register(number)] }
        };
        let (code, start) = match *instruction {
            [code, fields, high, low, ..] => {
                let index = if code >> 6 == 1 { register(fields & 15) } else { 0 };
                let offset = index.wrapping_add(u16::from_be_bytes([high & 15, low]).into());
                (code, (register(high >> 4).wrapping_add(offset) & ADDRESS) as usize)
            }
            _ => return 0..0,
        };
        // A P counter that serves as a base will have moved on by the instruction's length.
        let (end, size) = (start + LONGEST_FIELD + instruction.len(), self.storage.bytes().len());
        if matches!(code, EXECUTE | opcode::SSP) || end > ADDRESS as usize {
            0..size
        } else {
            start.min(size)..end.min(size)
        }
    }
}

impl Spectra70 {
    /// Notes the state from which an instruction begins.
    pub(crate) fn begin_check(&mut self) {
        if self.engine != Engine::Both {
            return;
        }
        let shadow = self.shadow.get_or_insert_with(|| {
            let (cpu, storage) = (Cpu::default(), self.storage.clone());
            Box::new(Shadow {
                cpu,
                storage,
                cache: InstructionCache::default(),
                stores: Vec::new(),
            })
        });
        shadow.cpu.clone_from(&self.cpu);
        shadow.stores.clear();
    }

    /// Has the fast engine do the same instruction, and compares. The shadow is kept only if it
    /// is then the same as the machine.
    pub(crate) fn finish_check(&mut self) -> Result<(), Stop> {
        let Some(mut shadow) =
            self.shadow.take().filter(|shadow| shadow.stores.len() < MOST_STORES)
        else {
            return Ok(());
        };
        let address = shadow.cpu.address();
        let instruction = instruction_at(&shadow.storage, address);
        // The P counter is unpredictable after an instruction that cannot be fetched.
        let Some(instruction) = instruction.filter(|_| !self.micro.disturbed) else {
            for &address in &shadow.stores {
                let stored = self.storage.fetch::<2>(address as u32);
                stored
                    .and_then(|halfword| shadow.storage.store(address as u32, &halfword, 0))
                    .unwrap_or_default();
            }
            self.shadow = Some(shadow);
            return Ok(());
        };

        let reach = shadow.reach(&instruction);
        let Shadow { cpu, storage, cache, stores } = &mut *shadow;
        let exit = Fast {
            cpu,
            storage,
            cache,
            channels: &mut Channels::default(),
            now: &mut { Time::ZERO },
        }
        .step();
        let mut places = stores.iter().map(|&address| address..address + 2).chain([reach]);
        let block_keys = |storage: &Storage| {
            (0..=ADDRESS)
                .step_by(Storage::BLOCK as usize)
                .map(|address| storage.key(address).ok())
                .collect::<Vec<_>>()
        };
        let sets_key = matches!(instruction[0], opcode::SSK | EXECUTE);
        if agree(cpu, &self.cpu)
            && places
                .all(|place| storage.bytes().get(place.clone()) == self.storage.bytes().get(place))
            && (!sets_key || block_keys(storage) == block_keys(&self.storage))
        {
            self.shadow = Some(shadow);
            return Ok(());
        }

        // The results of a terminated instruction are unpredictable, but its interrupt is not.
        use Exception::{Addressing, Data, Protection};
        let is_terminated =
            matches!(exit, Some(Exit::Exception { exception: Addressing | Data | Protection, .. }));
        let interrupt =
            |cpu: &Cpu| (cpu.state, cpu.address(), cpu.pad[FLAGS], cpu.pad[cpu.state.register(15)]);
        if is_terminated
            && (instruction.len() == 6 || instruction[0] == EXECUTE)
            && interrupt(cpu) == interrupt(&self.cpu)
        {
            return Ok(());
        }
        let effect = |cpu: &Cpu, own: &Storage, other: &Storage| {
            let cells = (0..)
                .zip(own.bytes().iter().zip(other.bytes()))
                .filter(|(_, (own, other))| own != other);
            let cells = cells.map(|(address, (&byte, _))| (address, byte.into())).collect();
            Effect { registers: registers::with_hardware(cpu, own), cells }
        };
        let (fast, micro) =
            (effect(cpu, storage, &self.storage), effect(&self.cpu, &self.storage, storage));
        Err(Effect::disagreement(
            &glasshouse_s360::instruction_line(address, Some(&instruction), crate::opcode::OWN),
            DESCRIPTION.radix,
            &fast,
            &micro,
        ))
    }
}

/// Whether two processors are the same but for their utility words.
fn agree(fast: &Cpu, micro: &Cpu) -> bool {
    let hardware =
        |cpu: &Cpu| (cpu.state, cpu.sreg & 0x3F, cpu.key, cpu.ascii, cpu.unprivileged, cpu.raised);
    hardware(fast) == hardware(micro)
        && (0..0x80).all(|word| fast.pad[word] == micro.pad[word] || !is_architectural(word))
}
