//! `glasshouse disasm`

use std::path::PathBuf;

use glasshouse_operator::{End, Input, print};

use crate::catalog::{self, Entry};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The machine: ibm360-50
    #[arg(value_parser = catalog::find)]
    machine: &'static Entry,
    /// A self-loading deck, an object deck, assembler source, or an image of storage
    file: PathBuf,
}

pub(crate) fn run(Arguments { machine, file }: &Arguments) -> Result<(), End> {
    let input = Input::read(file)?;
    let program = match machine.source_program(&input)? {
        Some(program) => program,
        None => (machine.program_in)(input.bytes()).map_err(|problem| input.refuse(&problem))?,
    };
    print((machine.disassemble)(&program))
}
