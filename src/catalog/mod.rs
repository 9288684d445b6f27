//! The machines that this program has, and the options that choose among them.

mod b5500;
mod h200;
mod ibm360_50;
mod rca70_45;

use std::io::Write;
use std::path::PathBuf;

use glasshouse_assembler::Assembly;
use glasshouse_machine::{Configuration, Description, Engine, Example, Machine, Program, Refusal};
use glasshouse_media::Problem;
use glasshouse_media::card::Deck;
use glasshouse_operator::{ConfigFile, End, Input, tell};

pub(crate) type Build = fn(&Configuration) -> Result<Box<dyn Machine>, Refusal>;

/// A kind of machine, and its tools.
pub(crate) struct Entry {
    pub(crate) description: Description,
    pub(crate) build: Build,
    /// Builds the machine of the single-step vectors.
    pub(crate) build_bare: Build,
    pub(crate) examples: &'static [Example],
    /// The extension of its assembler source.
    pub(crate) source_extension: &'static str,
    pub(crate) assemble: fn(&str) -> Assembly,
    pub(crate) disassemble: fn(&Program) -> String,
    pub(crate) self_loading_deck: fn(&Program) -> Result<Deck, Problem>,
    pub(crate) object_program: fn(&Deck) -> Result<Option<Program>, Problem>,
    pub(crate) program_in: fn(&[u8]) -> Result<Program, Problem>,
    pub(crate) micro: Option<MicroTools>,
    /// The layout of its front panel and its data path.
    pub(crate) panel: &'static str,
    /// An example with its microprogram, for a machine whose real one is not built in.
    pub(crate) micro_example: Option<(Example, &'static str)>,
}

/// The tools for a machine's microprograms. Each takes a file's name and text, and gives either
/// the other form, or a report of what is wrong.
pub(crate) struct MicroTools {
    pub(crate) assemble: fn(&str, &str) -> Result<String, String>,
    pub(crate) disassemble: fn(&str, &str) -> Result<String, String>,
}

pub(crate) fn machines() -> impl Iterator<Item = &'static Entry> {
    [&ibm360_50::ENTRY, &rca70_45::ENTRY, &b5500::ENTRY, &h200::ENTRY].into_iter()
}

/// The machine of a name on the command line.
pub(crate) fn find(name: &str) -> Result<&'static Entry, String> {
    machines().find(|entry| entry.description.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<&str> = machines().map(|entry| entry.description.name).collect();
        format!("the machines are: {}", names.join(", "))
    })
}

impl Entry {
    /// Turns a microprogram from one form into the other, with one of the machine's tools.
    pub(crate) fn convert_microprogram(
        &self,
        input: &Input,
        tool: impl Fn(&MicroTools) -> fn(&str, &str) -> Result<String, String>,
    ) -> Result<String, End> {
        let none = || {
            End::BadInput(format!(
                "the {} has no microprogram; leave out --micro",
                self.description.title
            ))
        };
        tool(self.micro.as_ref().ok_or_else(none)?)(
            &input.path().display().to_string(),
            &input.text()?,
        )
        .map_err(End::BadInput)
    }

    /// The program in a file, if its name says that it is assembler source.
    pub(crate) fn source_assembly(&self, input: &Input) -> Result<Option<Assembly>, End> {
        if input.extension() != self.source_extension {
            return Ok(None);
        }
        let assembly = (self.assemble)(&input.text()?);
        judge(&assembly, &input.path().display().to_string())?;
        if assembly.program.segments.is_empty() {
            return Err(End::bad_file(
                input.path(),
                "it has no instruction or constant",
                "check that it is the file you meant",
            ));
        }
        Ok(Some(assembly))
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

/// Which machine, and how it is equipped.
#[derive(Clone, clap::Args)]
pub(crate) struct Choice {
    /// The machine: ibm360-50, rca70-45, b5500 or h200
    #[arg(value_name = "MACHINE", value_parser = find)]
    pub(crate) entry: &'static Entry,
    /// Run whole instructions, the machine's own control logic, or each checked against the other
    #[arg(long, value_name = "fast|micro|both", default_value_t)]
    pub(crate) engine: Engine,
    /// The microprogram for the micro engine
    #[arg(long, value_name = "FILE")]
    pub(crate) ros: Option<PathBuf>,
    /// Memory, features, devices and their media, in TOML
    #[arg(long, value_name = "FILE")]
    pub(crate) config: Option<PathBuf>,
}

impl Choice {
    /// The machine that `build` makes of these options, and the configuration file.
    pub(crate) fn build(&self, build: Build) -> Result<(Box<dyn Machine>, ConfigFile), End> {
        let file =
            self.config.as_deref().map(|path| ConfigFile::read(path, self.entry.description.name));
        let file = file.transpose()?.unwrap_or_default();
        let mut machine =
            build(&file.configuration(|configuration| build(configuration).map(drop))?)?;
        if let Some(path) = &self.ros {
            let notes = machine
                .load_microprogram(&path.display().to_string(), &Input::read(path)?.text()?)?;
            notes.into_iter().for_each(tell);
        }
        machine.set_engine(self.engine)?;
        Ok((machine, file))
    }
}
