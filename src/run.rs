//! `glasshouse run`

use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};

use glasshouse_machine::Time;
use glasshouse_media::card::{CardCode, DeckFormat};
use glasshouse_media::tape::TapeFormat;
use glasshouse_operator::{
    Access, Command, End, Input, Script, Session, Settings, Speed, catch_signals,
};

use crate::catalog::Choice;
use crate::files::{self, Start};

#[derive(Clone, Copy, clap::ValueEnum)]
enum System {
    /// IBM's Basic Operating System/360, on tape
    Bos,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    machine: Choice,
    /// Assembler source, a snapshot, or a deck, tape or pack to load from; further decks are its data.
    /// With --os, job decks and source files
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Mount a file that is never changed
    #[arg(long, value_name = "UNIT=FILE", value_parser = unit_and_file)]
    attach: Vec<(String, PathBuf)>,
    /// Mount an existing file that the guest may change
    #[arg(long, value_name = "UNIT=FILE", value_parser = unit_and_file)]
    write: Vec<(String, PathBuf)>,
    /// Mount a new blank tape, formatted pack, punch file or listing
    #[arg(long, value_name = "UNIT=FILE", value_parser = unit_and_file)]
    create: Vec<(String, PathBuf)>,
    /// Let --create replace a file
    #[arg(long)]
    force: bool,
    /// Press the load key for this unit
    #[arg(long, value_name = "UNIT")]
    boot: Option<String>,

    /// Have an automatic operator load this system and run the FILEs as its jobs
    #[arg(long, value_enum, ignore_case = true, requires = "system", conflicts_with_all = ["boot", "script"])]
    os: Option<System>,
    /// The system tape for --os
    #[arg(long, value_name = "TAPE", requires = "os")]
    system: Option<PathBuf>,
    /// Load the FILEs, then obey the operator commands in this file and end
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// End when the typewriter has finished a line that holds this text
    #[arg(long, value_name = "TEXT")]
    until: Option<String>,
    /// Fail after this much simulated time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    limit: Option<Time>,
    /// How fast simulated time passes
    #[arg(long, value_name = "max|real|FACTOR", default_value = "max")]
    speed: Speed,
    /// Write a line for each instruction, or each cycle of the micro engine, to this file
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Connect terminals that call this port to the communication lines
    #[arg(long, value_name = "[ADDRESS:]PORT", value_parser = address)]
    telnet: Option<SocketAddr>,

    /// The keypunch of text decks: 029, 026-fortran, 026-commercial, b5500, honeywell or honeywell-special
    #[arg(long, value_name = "CODE", help_heading = READING)]
    card_code: Option<CardCode>,
    /// Punch lower-case letters as such
    #[arg(long, help_heading = READING)]
    keep_case: bool,
    /// Drop text past column 80
    #[arg(long, help_heading = READING)]
    truncate: bool,
    /// Take every deck to be in this format
    #[arg(long, value_name = "NAME", help_heading = READING)]
    deck_format: Option<DeckFormat>,
    /// Take every tape to be in this format
    #[arg(long, value_name = "NAME", help_heading = READING)]
    tape_format: Option<TapeFormat>,
}

const READING: &str = "Reading files";

fn unit_and_file(text: &str) -> Result<(String, PathBuf), &'static str> {
    match text.split_once('=') {
        Some((unit, file)) if !unit.is_empty() && !file.is_empty() => {
            Ok((unit.into(), file.into()))
        }
        _ => Err("write it as UNIT=FILE, such as tape0=system.tap"),
    }
}

fn seconds(text: &str) -> Result<Time, &'static str> {
    text.parse()
        .ok()
        .filter(|&seconds: &f64| seconds > 0.0)
        .map(Time::seconds)
        .ok_or("give a number of seconds above zero")
}

/// A port alone is one on the loopback address.
fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let local = text.parse::<u16>().map(|port| (Ipv4Addr::LOCALHOST, port).into());
    local
        .or_else(|_| text.parse())
        .map_err(|_| "give a port, such as 2323, or an address and a port")
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    arguments.operate(|session, files| {
        if let Some(tape) = arguments.system() {
            arguments.mount(session)?;
            return glasshouse_bos::run_jobs(session, tape, files);
        }
        match (arguments.start(session, files)?, files.first()) {
            (true, _) => session.run_to_end(),
            (false, Some(file)) => Err(End::bad_file(
                file.path(),
                "it is text, which cannot load itself",
                "run a job or a source file with --os bos --system TAPE; name assembler source .asm, or .ezc for Easycoder",
            )),
            (false, None) => Err(End::BadInput("there is nothing to run; give a FILE, --boot UNIT, --os or --script".to_owned())),
        }
    })
}

impl Arguments {
    /// Makes a session, gives it and the FILEs to the script or else to `work`, and ends it.
    pub(crate) fn operate(
        &self,
        work: impl FnOnce(&mut Session, &[Input]) -> Result<(), End>,
    ) -> Result<(), End> {
        let (machine, config_file) = self.machine.build(self.machine.entry.build)?;
        let script = self.script.as_deref().map(Script::read).transpose()?;
        let files =
            self.files.iter().map(|path| Input::read(path)).collect::<Result<Vec<_>, _>>()?;

        catch_signals();
        let mut session = Session::new(machine, self.settings())?;
        let outcome = config_file.mount(&mut session).and_then(|()| match script {
            Some(script) => self.start(&mut session, &files).and_then(|_| script.run(&mut session)),
            None => work(&mut session, &files),
        });
        session.finish(outcome)
    }

    /// The system tape, if there is to be an automatic operator.
    pub(crate) fn system(&self) -> Option<&Path> {
        self.os.and(self.system.as_deref())
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.until = self.until.clone();
        settings.limit = self.limit;
        settings.speed = self.speed;
        settings.trace = self.trace.clone();
        settings.telnet = self.telnet;
        settings.force = self.force;
        settings.read.card_code = self.card_code;
        settings.read.keep_case = self.keep_case;
        settings.read.truncate = self.truncate;
        settings.read.deck_format = self.deck_format;
        settings.read.tape_format = self.tape_format;
        let mounted = self.attach.iter().chain(&self.write).map(|(_, path)| path);
        let named = [&self.system, &self.script, &self.machine.config, &self.machine.ros]
            .into_iter()
            .flatten();
        settings.inputs = self.files.iter().chain(mounted).chain(named).cloned().collect();
        settings
    }

    pub(crate) fn mount(&self, session: &mut Session) -> Result<(), End> {
        for (access, mounts) in [
            (Access::Attach, &self.attach),
            (Access::Write, &self.write),
            (Access::Create, &self.create),
        ] {
            for (unit, path) in mounts {
                session.obey(&Command::Mount(access, unit.clone(), path.clone()))?;
            }
        }
        Ok(())
    }

    /// Mounts everything, and makes the machine ready to run. Tells whether it has anything to.
    pub(crate) fn start(&self, session: &mut Session, files: &[Input]) -> Result<bool, End> {
        let (snapshots, files): (Vec<&Input>, Vec<&Input>) =
            files.iter().partition(|file| file.is_snapshot());
        snapshots.iter().try_for_each(|snapshot| session.restore_input(snapshot))?;
        let start = files::place(self.machine.entry, session, &files)?;
        self.mount(session)?;
        match (self.boot.clone(), start) {
            (None, _) if !snapshots.is_empty() => Ok(true),
            (Some(unit), _) | (None, Start::Boot(unit)) => {
                session.obey(&Command::Boot(unit)).map(|()| true)
            }
            (None, start) => Ok(start == Start::Loaded),
        }
    }
}
