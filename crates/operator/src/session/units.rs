//! Putting media into units and taking them out.

use std::path::Path;

use glasshouse_machine::{Medium, Output, Unit, UnitKind};
use glasshouse_media::card::{CardCode, Deck, LoadedDeck};
use glasshouse_media::tape::{Block, Reel, Tape};

use super::Session;
use crate::host_file::check_not_input;
use crate::mount::{Mounting, Request};
use crate::recorder::Recorder;
use crate::{Access, End, Input};

/// What the host keeps for one unit.
pub(super) struct Slot {
    pub(super) unit: Unit,
    pub(super) recorder: Option<Recorder>,
    /// What `scratch` would write its marks on: nothing yet, or a writable tape that is blank.
    pub(super) blank: Option<Tape>,
}

impl Slot {
    pub(super) fn new(unit: Unit) -> Self {
        Self { unit, recorder: None, blank: Some(Tape::default()) }
    }

    pub(super) fn close(&mut self) -> Result<(), End> {
        self.recorder.take().map_or(Ok(()), Recorder::close)
    }
}

impl Session {
    pub(super) fn unit_called(&self, name: &str) -> Result<usize, End> {
        self.units().position(|unit| unit.is_called(name)).ok_or_else(|| {
            let both_names = |unit: &Unit| {
                unit.alias
                    .as_ref()
                    .map_or(unit.name.clone(), |alias| format!("{} ({alias})", unit.name))
            };
            let names: Vec<String> = self.units().map(both_names).collect();
            End::BadInput(format!("there is no unit `{name}`; the units are {}", names.join(", ")))
        })
    }

    fn card_code(&self) -> CardCode {
        self.settings.read.card_code.unwrap_or(self.machine.description().card_code)
    }

    fn request<'a>(&'a self, unit: usize, path: &'a Path) -> Request<'a> {
        let (options, force) = (&self.settings.read, self.settings.force);
        Request { unit: &self.slots[unit].unit, path, options, code: self.card_code(), force }
    }

    /// Reads a file as cards, in the way that `attach` would.
    pub fn read_deck(&self, input: &Input) -> Result<LoadedDeck, End> {
        input.deck(&self.settings.read, self.card_code())
    }

    /// `attach`, for cards that are in no file.
    pub fn attach_deck(&mut self, unit: &str, deck: Deck) -> Result<(), End> {
        Ok(self.machine.mount(self.unit_called(unit)?, Medium::Deck(deck))?)
    }

    /// `attach`, for a file that has already been read.
    pub fn attach_input(&mut self, unit: &str, input: &Input) -> Result<(), End> {
        let unit = self.unit_called(unit)?;
        let mounting = self.request(unit, input.path()).attach(input)?;
        self.install(unit, mounting).map_err(|end| end.at(input.path().display()))
    }

    pub(super) fn mount(&mut self, access: Access, unit: &str, path: &Path) -> Result<(), End> {
        let unit = self.unit_called(unit)?;
        // The file that is on the unit now may be the one that is about to be read.
        if self.slots[unit].recorder.is_some() {
            self.detach(unit)?;
        }
        match access {
            Access::Create => check_not_input(path, &self.settings.inputs)?,
            Access::Attach | Access::Write => self.settings.inputs.push(path.to_owned()),
        }
        let mounting = self.request(unit, path).prepare(access)?;
        self.install(unit, mounting).map_err(|end| end.at(path.display()))
    }

    fn install(&mut self, unit: usize, Mounting { medium, recorder }: Mounting) -> Result<(), End> {
        if self.slots[unit].unit.kind != UnitKind::Reader {
            self.detach(unit)?;
        }
        self.slots[unit].blank = match &medium {
            Some(Medium::Tape { tape, write_ring: true }) if tape.blocks().is_empty() => {
                Some(tape.clone())
            }
            _ => None,
        };
        medium.map(|medium| self.machine.mount(unit, medium)).transpose()?;
        self.slots[unit].recorder = recorder;
        Ok(())
    }

    pub(super) fn detach(&mut self, unit: usize) -> Result<(), End> {
        self.machine.unmount(unit);
        self.slots[unit].blank = Some(Tape::default());
        self.slots[unit].close()
    }

    /// Tape systems read a work tape before they write it, and blank tape cannot be read.
    pub(super) fn scratch(&mut self, unit: usize) -> Result<(), End> {
        let slot = &mut self.slots[unit];
        if slot.unit.kind != UnitKind::Tape {
            return Err(End::BadInput(format!(
                "{} is not a tape drive; `scratch` is for work tapes",
                slot.unit.name
            )));
        }
        let Some(blank) = slot.blank.take() else { return Ok(()) };
        let mut reel = Reel::new(blank, true);
        for index in 0..2 {
            if let (Ok(()), Some(recorder)) = (reel.write_mark(), &mut slot.recorder) {
                recorder.record(Output::Recorded { index, block: Block::Mark })?;
            }
        }
        Ok(self
            .machine
            .mount(unit, Medium::Tape { tape: reel.tape().clone(), write_ring: true })?)
    }
}
