//! `glasshouse asm`

use std::path::{Path, PathBuf};

use glasshouse_machine::Program;
use glasshouse_media::card::{DeckFormat, DeckWriter};
use glasshouse_operator::{End, Input, replace_files};

use crate::catalog::{self, Entry};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The machine: ibm360-50
    #[arg(value_parser = catalog::find)]
    machine: &'static Entry,
    /// The assembler source
    source: PathBuf,
    /// The deck to write, in the format of its extension. Without it the source is only checked
    #[arg(short, long, value_name = "DECK")]
    output: Option<PathBuf>,
    /// The listing to write, errors included
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    let assembly = (arguments.machine.assemble)(&Input::read(&arguments.source)?.text()?);
    let verdict = catalog::judge(&assembly, &arguments.source.display().to_string());
    let output = arguments.output.as_deref().filter(|_| verdict.is_ok());
    let deck = output.map(|path| punch(arguments, &assembly.program, path)).transpose()?;

    let listing = arguments.listing.as_deref().map(|path| (path, assembly.listing.as_bytes()));
    let files: Vec<(&Path, &[u8])> =
        output.zip(deck.as_deref()).into_iter().chain(listing).collect();
    replace_files(&files, std::slice::from_ref(&arguments.source)).and(verdict)
}

fn punch(
    Arguments { machine, source, .. }: &Arguments,
    program: &Program,
    path: &Path,
) -> Result<Vec<u8>, End> {
    let deck =
        (machine.self_loading_deck)(program).map_err(|problem| End::in_file(source, &problem))?;
    let format =
        path.extension().and_then(|extension| DeckFormat::from_extension(extension.to_str()?));
    let mut writer =
        DeckWriter::new(format.unwrap_or(DeckFormat::Ebcdic), machine.description.card_code);
    let cards: Result<Vec<_>, _> = deck.entries.iter().map(|entry| writer.write(entry)).collect();
    Ok(cards.map_err(|problem| End::in_file(path, &problem))?.concat())
}
