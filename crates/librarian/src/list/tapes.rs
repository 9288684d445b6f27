//! A tape, record by record.

use glasshouse_media::CharacterCode;
use glasshouse_media::tape::{Block, LoadedTape, Parity};
use glasshouse_operator::End;

use super::{Page, characters, labels};
use crate::counted;

/// The longest record that can be a label.
const LONGEST_LABEL: usize = 120;

pub(super) fn list(
    loaded: &LoadedTape,
    given: Option<CharacterCode>,
    page: &mut Page,
) -> Result<(), End> {
    let (tape, blocks) = (&loaded.tape, loaded.tape.blocks());
    let code = given.unwrap_or_else(|| characters::guess_tape_code(tape));
    let is_six_bit = !matches!(code, CharacterCode::Ebcdic | CharacterCode::Ascii);
    let shows_parity = is_six_bit && tape.has_parity() && characters::has_seven_tracks(tape);
    page.heading(format_args!(
        "a {}tape in {} format; {}; {}; {}",
        if loaded.damaged { "damaged " } else { "" },
        loaded.layout.format(),
        summary(blocks),
        counted(blocks.iter().filter(|block| **block == Block::Mark).count(), "mark"),
        characters::describe(code, given),
    ))?;
    page.line(format_args!(
        " record    bytes{}  text",
        if shows_parity { "  parity" } else { "" }
    ))?;

    let (mut files, mut file_start) = (0, 0);
    for (index, block) in blocks.iter().enumerate() {
        let (number, file) = (index + 1, &blocks[file_start..index]);
        if *block == Block::Mark {
            (files, file_start) = (files + 1, number);
        }
        match block {
            _ if !page.shows(number) => {}
            Block::Mark => page
                .line(format_args!("{number:7}     mark  ends file {files}: {}", summary(file)))?,
            Block::Unreadable => page.line(format_args!("{number:7}  unreadable"))?,
            Block::Record { data, error } => {
                let parity = shows_parity.then(|| characters::parity(data));
                // Even parity is the mode for BCD, whatever the binary records hold.
                let code = match (given, parity, code) {
                    (None, Some((Parity::Even, _)), CharacterCode::B5500) => CharacterCode::Bcl,
                    (None, Some((Parity::Even, _)), _) => CharacterCode::Bcd,
                    _ => code,
                };
                record(number, data, parity, code, page)?;
                if *error {
                    remark("the original tape gave an error here", page)?;
                }
            }
        }
    }
    Ok(())
}

fn record(
    number: usize,
    data: &[u8],
    parity: Option<(Parity, usize)>,
    code: CharacterCode,
    page: &mut Page,
) -> Result<(), End> {
    let mode = match parity {
        Some((Parity::Odd, _)) => "  odd   ",
        Some((Parity::Even, _)) => "  even  ",
        None => "",
    };
    page.record(format_args!("{number:7} {:8}{mode}", data.len()), data, code)?;
    let text = (data.len() <= LONGEST_LABEL).then(|| characters::text(data, code));
    if let Some(label) = text.as_deref().and_then(labels::describe) {
        remark(&label, page)?;
    }
    match parity {
        Some((_, strays @ 1..)) => {
            remark(&format!("wrong parity in {}", counted(strays, "frame")), page)
        }
        _ => Ok(()),
    }
}

fn remark(text: &str, page: &mut Page) -> Result<(), End> {
    page.line(format_args!("{:18}^ {text}", ""))
}

fn summary(blocks: &[Block]) -> String {
    let lengths = || blocks.iter().filter_map(Block::data).map(<[u8]>::len);
    let records = counted(lengths().count(), "record");
    match (lengths().min(), lengths().max()) {
        (Some(least), Some(most)) if least < most => {
            format!("{records} of {least} to {most} bytes")
        }
        (Some(length), _) => format!("{records} of {}", counted(length, "byte")),
        _ => "no records".to_owned(),
    }
}
