//! A machine and all of the host that is connected to it.

mod running;
mod units;

use std::path::PathBuf;

use glasshouse_machine::{Machine, Program, Time, Unit};

use self::units::Slot;
use crate::host_file::{HostFile, check_not_input};
use crate::keyboard::Keyboard;
use crate::pace::Pacer;
use crate::streams::Streams;
use crate::transcript::Transcript;
use crate::{Command, End, ReadOptions, Speed, print, tell};

/// How a session is to run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// End when the typewriter has finished a line that holds this text, and fail if it never does.
    pub until: Option<String>,
    /// Fail at this simulated time.
    pub limit: Option<Time>,
    /// How fast simulated time passes.
    pub speed: Speed,
    /// Write a line for each instruction to this file, replacing it.
    pub trace: Option<PathBuf>,
    /// `create` may replace a file.
    pub force: bool,
    /// How files are read.
    pub read: ReadOptions,
    /// Files that the run depends on, which nothing may replace. Mounted ones add themselves.
    pub inputs: Vec<PathBuf>,
}

/// A line that the machine has put on paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line<'a> {
    /// On the typewriter.
    Typed(&'a str),
    /// On a line printer.
    Printed(&'a str),
}

/// Someone who reads each line as it comes.
type Watcher<'a> = &'a mut dyn FnMut(Line);

/// A machine being operated. It must be ended with [`Session::finish`].
pub struct Session {
    machine: Box<dyn Machine>,
    settings: Settings,
    slots: Vec<Slot>,
    streams: Streams,
    keyboard: Keyboard,
    transcript: Transcript,
    pacer: Pacer,
    trace: Option<HostFile>,
    /// The machine has run, so its files have begun to change.
    started: bool,
    /// Cards punched with no file to keep them.
    lost_cards: u64,
}

impl Session {
    /// Connects a machine to the standard streams.
    pub fn new(machine: Box<dyn Machine>, settings: Settings) -> Result<Self, End> {
        let trace = settings.trace.as_deref().map(|path| {
            check_not_input(path, &settings.inputs)?;
            HostFile::create(path, true)
        });
        Ok(Self {
            trace: trace.transpose()?,
            slots: machine.units().into_iter().map(Slot::new).collect(),
            streams: Streams::new(),
            keyboard: Keyboard::new(),
            transcript: Transcript::default(),
            pacer: Pacer::new(settings.speed),
            started: false,
            lost_cards: 0,
            machine,
            settings,
        })
    }

    /// The machine's units.
    pub fn units(&self) -> impl Iterator<Item = &Unit> {
        self.slots.iter().map(|slot| &slot.unit)
    }

    /// Whether the guest is waiting for a line from the keyboard.
    pub fn awaits_line(&self) -> bool {
        self.machine.awaits_line()
    }

    /// Places a program in memory, ready to run.
    pub fn load(&mut self, program: &Program) -> Result<(), End> {
        Ok(self.machine.load(program)?)
    }

    /// Obeys one command.
    pub fn obey(&mut self, command: &Command) -> Result<(), End> {
        self.obey_watching(command, &mut |_| {})
    }

    /// Obeys one command, and shows `watcher` each line that is typed or printed meanwhile.
    pub fn obey_watching(
        &mut self,
        command: &Command,
        watcher: &mut dyn FnMut(Line),
    ) -> Result<(), End> {
        match command {
            Command::Mount(access, unit, path) => self.mount(*access, unit, path),
            Command::Detach(unit) => self.detach(self.unit_called(unit)?),
            Command::Scratch(unit) => self.scratch(self.unit_called(unit)?),
            Command::Boot(unit) => Ok(self.machine.boot(self.unit_called(unit)?)?),
            Command::Press(key) => Ok(self.machine.press(&key.to_lowercase())?),
            Command::Wait => self.wait(u64::MAX, watcher),
            Command::Expect(text) => self.expect(text, watcher),
            Command::Type(line) => self.type_line(line, watcher),
            Command::Step(count) => {
                self.wait(self.machine.instructions().saturating_add(*count), watcher)
            }
            Command::Engine(engine) => Ok(self.machine.set_engine(*engine)?),
            Command::Registers => self.print_registers(),
        }
    }

    fn print_registers(&mut self) -> Result<(), End> {
        self.streams.end_line()?;
        let radix = self.machine.description().radix;
        let lines = self.machine.registers().into_iter().map(|register| {
            format!("{:6} {}\n", register.name, radix.format(register.value, register.digits))
        });
        print(lines.collect::<String>())
    }

    /// Writes one of the program's own messages, on a line of its own.
    pub fn tell(&mut self, message: impl std::fmt::Display) -> Result<(), End> {
        self.streams.end_line().map(|()| tell(message))
    }

    /// Closes every file, however the run has turned out, and returns how it has.
    ///
    /// If it failed before the machine ran, no file is changed or left behind.
    pub fn finish(mut self, outcome: Result<(), End>) -> Result<(), End> {
        if !self.started && outcome.is_err() {
            return outcome;
        }
        let mut closings = vec![self.streams.close()];
        closings.extend(self.trace.as_mut().map(HostFile::flush));
        closings.extend(self.slots.iter_mut().map(Slot::close));
        if self.lost_cards != 0 {
            tell(format_args!(
                "cards punched and not kept: {}; to keep them, give --create punch=FILE",
                self.lost_cards
            ));
        }
        // A file that could not be written matters more than anything that the guest did.
        closings
            .into_iter()
            .filter(|closing| *closing != Err(End::AsAsked))
            .collect::<Result<(), End>>()?;
        match (outcome, &self.settings.until) {
            (Ok(()), Some(text)) => Err(End::GuestFailed(format!(
                "the run ended and {text:?} was never typed; {}",
                self.transcript.recall()
            ))),
            (outcome, _) => outcome,
        }
    }
}
