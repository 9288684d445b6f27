//! The micro-assembler.
//!
//! 1. [`source`] expands macros and gathers labels, with [`clause`] to read each EO.
//! 2. [`placement`] lays the EOs out in blocks, and adds the jumps between them.
//! 3. [`rules`] checks the finished words against the manual's restrictions.

mod clause;
mod placement;
pub(crate) mod rules;
mod source;

use glasshouse_assembler::{Assembly, Diagnostic, Listing};
use glasshouse_machine::Program;

use super::listing::{is_image, read_image};
use super::word::Rom;

/// Why a statement cannot be assembled, and what to do about it.
struct Mistake(String, &'static str);

fn mistake<T>(cause: impl Into<String>, remedy: &'static str) -> Result<T, Mistake> {
    Err(Mistake(cause.into(), remedy))
}

/// The ROM in a file called `name`, which holds source or an image. The error is a whole report.
pub(crate) fn read(name: &str, text: &str) -> Result<Rom, String> {
    let rom = if is_image(text) { read_image(text) } else { assemble(text) };
    let report =
        |errors| Assembly::new(text, Program::default(), &Listing::default(), errors).report(name);
    match rom.map_err(report)? {
        rom if rom.used().next().is_none() => Err(format!("{name}: there is no EO in it")),
        rom => Ok(rom),
    }
}

fn assemble(text: &str) -> Result<Rom, Vec<Diagnostic>> {
    let statements = source::parse(text)?;
    let (rom, spans) = placement::place(&statements).map_err(|error| vec![error])?;
    let errors: Vec<Diagnostic> = rules::breaches(&rom)
        .filter_map(|(address, rule)| {
            Some(Diagnostic::error(*spans.get(&address)?, rule.cause).remedy(rule.remedy))
        })
        .collect();
    if errors.is_empty() { Ok(rom) } else { Err(errors) }
}
