//! `glasshouse get`

use std::path::PathBuf;

use glasshouse_librarian::Software;
use glasshouse_operator::End;

#[derive(clap::Args)]
#[command(
    after_help = "GLASSHOUSE_DATA names another data folder, and GLASSHOUSE_MIRROR another server."
)]
pub(crate) struct Arguments {
    /// bos360 or ibm2050-ros. Without it, list what there is
    #[arg(value_parser = Software::find)]
    name: Option<&'static Software>,
    /// Take this copy, and download nothing
    #[arg(long, value_name = "FILE", requires = "name")]
    from: Option<PathBuf>,
}

pub(crate) fn run(Arguments { name, from }: &Arguments) -> Result<(), End> {
    name.map_or_else(Software::list, |software| software.get(from.as_deref()))
}
