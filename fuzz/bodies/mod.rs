//! What each fuzz target does with an input, and the inputs that it starts from.
//!
//! No input may cause a panic, a hang or great use of memory. The bodies assert more where they can.

mod kinds;
mod media;
mod operator;
mod programs;
mod states;
mod tools;

use std::fs;
use std::path::Path;

pub(crate) struct Target {
    pub(crate) body: fn(&[u8]),
    /// Makes the first inputs, given the root of the project.
    pub(crate) seeds: fn(&Path) -> Vec<Vec<u8>>,
}

pub(crate) fn target(name: &str) -> Target {
    let of = |body, seeds| Target { body, seeds };
    match name {
        "tape" => of(media::tape, |root| samples(root, &["tapes", "tapes/bad"])),
        "deck" => of(media::deck, |root| samples(root, &["cards", "cards/same", "cards/bad"])),
        "disk" => of(media::disk, media::disk_seeds),
        "listing" => of(media::listing, |root| samples(root, &["print"])),
        "archive" => of(media::archive, |root| samples(root, &["archives"])),
        "assembler" => of(tools::assembler, tools::assembler_seeds),
        "loader" => of(tools::loader, tools::loader_seeds),
        "microprogram" => of(tools::microprogram, tools::microprogram_seeds),
        "script" => of(operator::script, operator::script_seeds),
        "configuration" => of(operator::configuration, operator::configuration_seeds),
        "snapshot" => of(operator::snapshot, operator::snapshot_seeds),
        "state" => of(states::state, states::seeds),
        "model50" => of(programs::model50, |_| programs::seeds(&kinds::MODEL50)),
        "ibm2050" => of(programs::ibm2050, |_| programs::seeds(&kinds::MODEL50)),
        "spectra70" => of(programs::spectra70, |_| programs::seeds(&kinds::SPECTRA70)),
        "b5500" => of(programs::b5500, |_| programs::seeds(&kinds::B5500)),
        "series200" => of(programs::series200, |_| programs::seeds(&kinds::SERIES200)),
        _ => panic!("there is no target `{name}`"),
    }
}

/// The files in some folders of the media crate's samples, in order of name.
fn samples(root: &Path, folders: &[&str]) -> Vec<Vec<u8>> {
    let samples = root.join("crates/media/tests/samples");
    let entries =
        folders.iter().flat_map(|folder| fs::read_dir(samples.join(folder)).expect(folder));
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths.into_iter().filter_map(|path| fs::read(path).ok()).collect()
}

/// An input whose first byte is a choice, such as of the machine.
fn choosing(choice: usize, rest: impl AsRef<[u8]>) -> Vec<u8> {
    [&[choice as u8], rest.as_ref()].concat()
}
