//! Programs on cards: making a self-loading deck, and finding the program in a file.

mod ccw;
mod image;
mod ipl;
mod object;
mod punch;
mod starter;
#[cfg(test)]
mod tests;

use glasshouse_machine::{Program, Segment};

pub(crate) use object::is_object_deck;
pub(crate) use punch::self_loading_deck;

const CARD: usize = 80;
/// One more than the highest address.
const STORAGE: usize = 1 << 24;

type Card = [u8; CARD];

/// The program in an object deck or a self-loading deck. Any other file is taken for an image of
/// storage from address 0.
pub(crate) fn program_in(bytes: &[u8]) -> Result<Program, String> {
    let (cards, rest) = bytes.as_chunks::<CARD>();
    if is_object_deck(bytes) {
        return match rest.len() {
            0 => object::program(cards),
            length => Err(format!("the last card of the object deck has only {length} columns")),
        };
    }
    if rest.is_empty() && ipl::is_self_loading(cards) {
        return ipl::program(cards);
    }
    match bytes.len() {
        0 => Err("the file is empty".to_owned()),
        1..=STORAGE => {
            let cells = bytes.iter().map(|&byte| u64::from(byte)).collect();
            Ok(Program { segments: vec![Segment { address: 0, cells }], entry: None })
        }
        _ => Err("the file is larger than the 16 megabytes that addresses reach".to_owned()),
    }
}

/// The value of a big-endian field of a card.
fn number(bytes: &[u8]) -> usize {
    bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
}
