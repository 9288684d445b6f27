//! `glasshouse get`, and the use of what it has got.

use std::path::PathBuf;

use glasshouse_librarian::Software;
use glasshouse_machine::{Engine, Machine};
use glasshouse_operator::{ConfigFile, End, Input};

use crate::catalog::{Build, Choice};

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

/// Whether the machine is the one that all this software is for.
pub(crate) fn is_model50(choice: &Choice) -> bool {
    choice.entry.description.name == glasshouse_ibm360_50::DESCRIPTION.name
}

/// The chosen machine. Without `--ros`, a Model 50 gets the kept microprogram if its engine needs
/// one, or if there is one and its engine `may_change`.
pub(crate) fn build(
    choice: &Choice,
    build: Build,
    may_change: bool,
) -> Result<(Box<dyn Machine>, ConfigFile), End> {
    if !is_model50(choice) || choice.ros.is_some() {
        return choice.build(build);
    } else if choice.engine != Engine::Fast {
        let ros = Some(Software::IBM2050_ROS.needed("--ros")?);
        return Choice { ros, ..choice.clone() }.build(build);
    }
    let (mut machine, config_file) = choice.build(build)?;
    if let Some(path) = Software::IBM2050_ROS.kept().filter(|_| may_change) {
        // A damaged copy is no reason to stop the fast engine. `engine micro` will say to get one.
        let text = Input::read(&path).and_then(|file| file.text()).unwrap_or_default();
        let _ = machine.load_microprogram(&path.display().to_string(), &text);
    }
    Ok((machine, config_file))
}
