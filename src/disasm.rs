//! `glasshouse disasm`

use std::path::PathBuf;

use glasshouse_operator::{End, Input, print};

use crate::catalog::Entry;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The machine
    #[arg(ignore_case = true)]
    machine: &'static Entry,
    /// A self-loading deck, an object deck, assembler source, or an image of storage
    file: PathBuf,
    /// The file is a microprogram
    #[arg(long)]
    micro: bool,
}

pub(crate) fn run(Arguments { machine, file, micro }: &Arguments) -> Result<(), End> {
    let input = Input::read(file)?;
    if *micro {
        return print(machine.convert_microprogram(&input, |tools| tools.disassemble)?);
    }
    let program = match machine.source_assembly(&input)? {
        Some(assembly) => assembly.program,
        None => (machine.program_in)(input.bytes()).map_err(|problem| input.refuse(&problem))?,
    };
    print((machine.disassemble)(&program))
}
