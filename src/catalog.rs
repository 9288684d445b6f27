//! The machines that this program has, and the options that choose among them.

use std::io::Write;
use std::path::PathBuf;

use glasshouse_assembler::Assembly;
use glasshouse_ibm360_50 as ibm360_50;
use glasshouse_machine::{Configuration, Description, Example, Machine, Program, Refusal};
use glasshouse_media::Problem;
use glasshouse_media::card::Deck;
use glasshouse_operator::{ConfigFile, End, Input};

pub(crate) type Build = fn(&Configuration) -> Result<Box<dyn Machine>, Refusal>;

/// A kind of machine, and its tools.
pub(crate) struct Entry {
    pub(crate) description: Description,
    pub(crate) build: Build,
    /// Builds the machine of the single-step vectors.
    pub(crate) build_bare: Build,
    pub(crate) examples: &'static [Example],
    /// The extension of its assembler source.
    source_extension: &'static str,
    pub(crate) assemble: fn(&str) -> Assembly,
    pub(crate) disassemble: fn(&Program) -> String,
    pub(crate) self_loading_deck: fn(&Program) -> Result<Deck, Problem>,
    pub(crate) object_program: fn(&Deck) -> Result<Option<Program>, Problem>,
    pub(crate) program_in: fn(&[u8]) -> Result<Program, Problem>,
}

pub(crate) static MACHINES: &[Entry] = &[Entry {
    description: ibm360_50::DESCRIPTION,
    build: |configuration| Ok(Box::new(ibm360_50::Model50::new(configuration)?)),
    build_bare: |configuration| Ok(Box::new(ibm360_50::Model50::bare(configuration)?)),
    examples: ibm360_50::EXAMPLES,
    source_extension: "asm",
    assemble: ibm360_50::assemble,
    disassemble: ibm360_50::disassemble,
    self_loading_deck: ibm360_50::self_loading_deck,
    object_program: ibm360_50::object_program,
    program_in: ibm360_50::program_in,
}];

/// The machine of a name on the command line.
pub(crate) fn find(name: &str) -> Result<&'static Entry, String> {
    MACHINES.iter().find(|entry| entry.description.name.eq_ignore_ascii_case(name)).ok_or_else(
        || {
            let names: Vec<&str> = MACHINES.iter().map(|entry| entry.description.name).collect();
            format!("the machines are: {}", names.join(", "))
        },
    )
}

impl Entry {
    /// The program in a file, if its name says that it is assembler source.
    pub(crate) fn source_program(&self, input: &Input) -> Result<Option<Program>, End> {
        if input.extension() != self.source_extension {
            return Ok(None);
        }
        let assembly = (self.assemble)(&input.text()?);
        judge(&assembly, &input.path().display().to_string())?;
        Ok(Some(assembly.program))
    }
}

/// Shows an assembly's errors and warnings, and fails if there are errors.
pub(crate) fn judge(assembly: &Assembly, name: &str) -> Result<(), End> {
    // If standard error is gone, the exit status still tells.
    let _ = std::io::stderr().write_all(assembly.report(name).as_bytes());
    if assembly.failed() {
        return Err(End::BadInput(format!(
            "{name}: it did not assemble; correct the errors above"
        )));
    }
    Ok(())
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Engine {
    /// An instruction at a time
    #[default]
    Fast,
}

/// Which machine, and how it is equipped.
#[derive(clap::Args)]
pub(crate) struct Choice {
    /// The machine: ibm360-50
    #[arg(value_name = "MACHINE", value_parser = find)]
    pub(crate) entry: &'static Entry,
    /// How the machine is emulated
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    /// Memory, features, devices and their media, in TOML
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
}

impl Choice {
    /// The configuration file, and what it asks of the machine that `build` makes.
    pub(crate) fn configure(&self, build: Build) -> Result<(ConfigFile, Configuration), End> {
        let file =
            self.config.as_deref().map(|path| ConfigFile::read(path, self.entry.description.name));
        let file = file.transpose()?.unwrap_or_default();
        let configuration = file.configuration(|configuration| build(configuration).map(drop))?;
        Ok((file, configuration))
    }
}
