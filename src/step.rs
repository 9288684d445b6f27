//! `glasshouse step`

use glasshouse_operator::{End, answer_vectors};

use crate::choice::Choice;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    machine: Choice,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    let (machine, _) = arguments.machine.build(arguments.machine.entry.build_bare)?;
    answer_vectors(machine)
}
