//! Making decks.

use glasshouse_media::card::{
    COLUMNS, Card, CardCode, Deck, DeckFormat, DeckOptions, DeckWriter, Entry, read_deck,
};
use glasshouse_media::tape::{Block, Tape};
use glasshouse_media::{CharacterCode, Problem};

use super::Report;
use crate::counted;
use crate::list::guess_tape_code;

pub(super) fn write(
    deck: &Deck,
    format: DeckFormat,
    code: CardCode,
    report: &mut Report,
) -> Result<Vec<u8>, Problem> {
    let (mut writer, mut file, mut cards) = (DeckWriter::new(format, code), Vec::new(), 0);
    for (number, entry) in (1_usize..).zip(&deck.entries) {
        let place = format_args!("card {number}");
        match (writer.write(entry), entry) {
            (Ok(bytes), _) => file.extend(bytes),
            (Err(_), Entry::EndOfFile) => report.lose("an end of file", "left out", place),
            (Err(_), Entry::Card(card)) => {
                report.lose("holes that are outside its code", "those columns are blank", place);
                file.extend(writer.write(&Entry::Card(holdable(card, format)))?);
            }
        }
        cards += usize::from(*entry != Entry::EndOfFile);
    }
    let found = read_deck(&file, &DeckOptions { code, ..DeckOptions::default() });
    if cards > 0 && !found.is_ok_and(|found| found.format == format) {
        report.notes.push(format!(
            "its contents do not show its format, so read it with --deck-format {format}"
        ));
    }
    report.summary = format!("a deck of {}", counted(cards, "card"));
    Ok(file)
}

/// A card without the columns that a format has no code for.
fn holdable(card: &Card, format: DeckFormat) -> Card {
    let mut writer = DeckWriter::new(format, CardCode::default());
    let mut is_held = |holes| writer.write(&Entry::Card(Card::from(vec![holes]))).is_ok();
    Card::from_columns(card.columns().map(|holes| if is_held(holes) { holes } else { 0 }))
}

/// The cards on a tape of card images, blocked or not. Marks between files become ends of file.
pub(super) fn of_tape(tape: &Tape, code: Option<CharacterCode>, report: &mut Report) -> Deck {
    let code = code.unwrap_or_else(|| guess_tape_code(tape));
    report.notes.push(format!("the tape was read as {code}; --code names another"));
    let blocks = tape.blocks();
    let used = blocks.iter().rposition(|block| *block != Block::Mark).map_or(0, |last| last + 1);
    let mut entries = Vec::new();
    for (number, block) in (1_usize..).zip(&blocks[..used]) {
        let place = format_args!("record {number}");
        match block {
            Block::Mark => entries.push(Entry::EndOfFile),
            Block::Unreadable => report.lose("an unreadable block", "left out", place),
            Block::Record { data, error } => {
                if *error {
                    report.lose("a record's error flag", "the flag is dropped", place);
                }
                if data.len() > COLUMNS && !data.len().is_multiple_of(COLUMNS) {
                    report.lose(
                        "a record that is not whole cards",
                        "its last card is filled with blanks",
                        place,
                    );
                }
                for image in data.chunks(COLUMNS) {
                    let (card, is_whole) = punch(image, code);
                    if !is_whole {
                        report.lose("a byte that is no character", "its column is blank", place);
                    }
                    entries.push(Entry::Card(card));
                }
            }
        }
    }
    Deck { entries }
}

/// The card for up to 80 bytes, and whether each of them has holes.
fn punch(image: &[u8], code: CharacterCode) -> (Card, bool) {
    let keypunch = match code {
        CharacterCode::Ebcdic => return (Card::from_ebcdic(image), true),
        CharacterCode::Bcl | CharacterCode::B5500 => CardCode::B5500,
        CharacterCode::Honeywell => CardCode::Honeywell,
        _ => CardCode::Ibm029,
    };
    let holes = || image.iter().map(|&byte| keypunch.holes(code.character(byte)?));
    (
        Card::from(Vec::from_iter(holes().map(Option::unwrap_or_default))),
        holes().all(|holes| holes.is_some()),
    )
}
