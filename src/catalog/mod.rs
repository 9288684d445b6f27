//! The machines that this program has, with their tools.

mod b5500;
mod h200;
mod ibm360_50;
mod rca70_45;

use std::io::Write;

use clap::builder::PossibleValue;
use glasshouse_assembler::Assembly;
use glasshouse_librarian::Software;
use glasshouse_machine::{Configuration, Description, Example, Machine, Program, Refusal};
use glasshouse_media::Problem;
use glasshouse_media::card::Deck;
use glasshouse_operator::{End, Input};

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
    /// Its maker's microprogram, if that has to be got.
    pub(crate) microprogram: Option<&'static Software>,
    /// A job deck or a compiler's source implies `--os bos`.
    pub(crate) runs_bos: bool,
    /// The layout of its front panel and its data path.
    pub(crate) panel: &'static str,
    /// An example with its microprogram, for a machine whose real one is not built in.
    pub(crate) micro_example: Option<(Example, &'static str)>,
}

/// The tools for a machine's microprograms. Each takes a file's name and text, and gives either
/// the other form, or a report of what is wrong.
pub(crate) struct MicroTools {
    pub(crate) assemble: fn(&str, &str) -> Result<String, Refusal>,
    pub(crate) disassemble: fn(&str, &str) -> Result<String, Refusal>,
}

pub(crate) static MACHINES: [&Entry; 4] =
    [&ibm360_50::ENTRY, &rca70_45::ENTRY, &b5500::ENTRY, &h200::ENTRY];

impl clap::ValueEnum for &'static Entry {
    fn value_variants<'a>() -> &'a [Self] {
        &MACHINES
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.description.name))
    }
}

impl Entry {
    /// Turns a microprogram from one form into the other, with one of the machine's tools.
    pub(crate) fn convert_microprogram(
        &self,
        input: &Input,
        tool: impl Fn(&MicroTools) -> fn(&str, &str) -> Result<String, Refusal>,
    ) -> Result<String, End> {
        let none = || {
            End::BadInput(format!(
                "the {} has no microprogram; leave out --micro",
                self.description.title
            ))
        };
        let convert = tool(self.micro.as_ref().ok_or_else(none)?);
        convert(&input.path().display().to_string(), &input.text()?).map_err(End::from)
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
