//! `glasshouse step`

use glasshouse_operator::{End, answer_vectors};

use crate::catalog::Choice;
use crate::get;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    machine: Choice,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    let (machine, _) = get::build(&arguments.machine, arguments.machine.entry.build_bare, false)?;
    answer_vectors(machine)
}
