//! `glasshouse get`

use glasshouse_operator::End;

#[derive(clap::Args)]
pub(crate) struct Arguments {}

pub(crate) fn run(_: &Arguments) -> Result<(), End> {
    Err(End::BadInput("`get` is not built yet".to_owned()))
}
