//! `glasshouse step`

use glasshouse_operator::{End, answer_vectors};

use crate::catalog::Choice;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    machine: Choice,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    let build = arguments.machine.entry.build_bare;
    let (_, configuration) = arguments.machine.configure(build)?;
    answer_vectors(|| build(&configuration))
}
