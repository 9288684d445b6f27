//! Reading a file as whichever medium it holds.

use glasshouse_media::card::{CardCode, DeckFormat, DeckOptions, LoadedDeck, read_deck};
use glasshouse_media::ckd::Pack;
use glasshouse_media::print::{ListingFormat, Stroke, read_listing};
use glasshouse_media::tape::TapeFormat::{Aws, E11, Het, Simh};
use glasshouse_media::tape::{LoadedTape, read_tape};
use glasshouse_media::{CharacterCode, Kind, text};
use glasshouse_operator::{End, Input, ReadOptions};

use crate::Format;

/// What a user can say about a file that its contents do not.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// How decks and tapes are read. A format that is named there also says which it is.
    pub options: ReadOptions,
    /// Its format, of any medium, in place of recognizing it.
    pub format: Option<Format>,
    /// The code of the text on a tape or disk, in place of guessing it.
    pub code: Option<CharacterCode>,
}

pub(crate) enum Contents {
    Deck(LoadedDeck),
    Tape(LoadedTape),
    /// With whether it is damaged.
    Pack(Pack, bool),
    /// The file's bytes are all there is to it.
    Flat,
    Listing(Vec<Stroke>),
}

const FORM_FEED: u8 = 0x0C;
/// The keypunches that a text may need if the 029 cannot punch it.
const OTHER_CODES: [CardCode; 3] =
    [CardCode::B5500, CardCode::Honeywell, CardCode::Ibm026Commercial];

impl Reading {
    pub(crate) fn card_code(&self) -> CardCode {
        self.options.card_code.unwrap_or_default()
    }

    /// Reads a file. Text is a deck, unless it is named or looks like a listing or `is_for_paper`.
    pub(crate) fn read(&self, input: &Input, is_for_paper: bool) -> Result<Contents, End> {
        let mut options = self.options.clone();
        let named = options.tape_format.map(Format::Tape).or(options.deck_format.map(Format::Deck));
        match self.format.or(named) {
            None => self.recognize(input, is_for_paper),
            Some(Format::Deck(format)) => {
                options.deck_format = Some(format);
                self.deck(input, &options)
            }
            Some(Format::Tape(format)) => {
                options.tape_format = Some(format);
                input.tape(&options).map(Contents::Tape)
            }
            Some(Format::Pack(_)) => pack(input),
            Some(Format::Flat) => Ok(Contents::Flat),
            Some(Format::Listing(format)) => listing(input, Some(format)),
            Some(Format::Pdf) => Err(no_pdf(input)),
        }
    }

    /// Flat disks and listings have no structure to know them by, so their names count.
    fn recognize(&self, input: &Input, is_for_paper: bool) -> Result<Contents, End> {
        if input.bytes().starts_with(b"%PDF-") {
            return Err(no_pdf(input));
        } else if input.is_snapshot() {
            let remedy = "give it to `glasshouse run` or `glasshouse console`";
            return Err(End::bad_file(input.path(), "it is a snapshot of a machine", remedy));
        }
        let tape = || input.tape(&self.options).map(Contents::Tape);
        let names = Format::of_extension(&input.extension());
        match (input.kind(), names.as_slice()) {
            (Kind::Pack, _) | (Kind::Deck, [Format::Pack(_), ..]) => pack(input),
            (_, [Format::Flat]) if !is_sound_tape(input) => Ok(Contents::Flat),
            (_, [Format::Listing(format)]) if !is_sound_tape(input) => {
                listing(input, Some(*format))
            }
            (Kind::Tape, _) => tape(),
            (_, [Format::Tape(_), ..]) if input.bytes().is_empty() => tape(),
            // If it is no deck either, what matters is why it is no tape.
            (_, [Format::Tape(_)]) => self.deck(input, &self.options).or_else(|_| tape()),
            _ if self.is_listing(input, is_for_paper) => listing(input, None),
            _ => self.deck(input, &self.options),
        }
    }

    fn deck(&self, input: &Input, options: &ReadOptions) -> Result<Contents, End> {
        input.deck(options, self.card_code()).map(Contents::Deck).map_err(|end| {
            match self.other_card_code(input) {
                Some(code) => {
                    End::BadInput(format!("{end}. The whole file fits --card-code {code}"))
                }
                None => end,
            }
        })
    }

    fn reads_in(&self, input: &Input, code: CardCode) -> bool {
        let ReadOptions { keep_case, truncate, .. } = self.options;
        read_deck(input.bytes(), &DeckOptions { code, format: None, keep_case, truncate }).is_ok()
    }

    /// The keypunch that can punch a text, if none was named and the 029 cannot.
    pub(crate) fn other_card_code(&self, input: &Input) -> Option<CardCode> {
        if self.options.card_code.is_some() || self.reads_in(input, CardCode::Ibm029) {
            return None;
        }
        OTHER_CODES.into_iter().find(|&code| self.reads_in(input, code))
    }

    /// Any text that is to be printed is a listing, and so is one with pages that cannot be punched.
    fn is_listing(&self, input: &Input, is_for_paper: bool) -> bool {
        let bytes = input.bytes();
        if !is_for_paper && !bytes.contains(&FORM_FEED) {
            return false;
        }
        let options = DeckOptions { code: self.card_code(), ..DeckOptions::default() };
        match read_deck(bytes, &options) {
            Ok(loaded) => is_for_paper && loaded.format == DeckFormat::Text,
            Err(_) => {
                text::decode(bytes).is_ok() && bytes.iter().any(|byte| b"\n\r ".contains(byte))
            }
        }
    }
}

fn no_pdf(input: &Input) -> End {
    End::bad_file(input.path(), "a PDF cannot be read", "give the listing that it was made from")
}

/// Strong enough evidence to overrule a name. A disk's zeros would pass for tape marks.
fn is_sound_tape(input: &Input) -> bool {
    read_tape(input.bytes(), None).is_ok_and(|loaded| {
        let has_checks = matches!(loaded.layout.format(), Simh | E11 | Aws | Het);
        has_checks
            && !loaded.damaged
            && loaded.tape.blocks().first().is_some_and(|block| block.data().is_some())
    })
}

fn pack(input: &Input) -> Result<Contents, End> {
    input.pack().map(|(pack, damaged)| Contents::Pack(pack, damaged))
}

fn listing(input: &Input, format: Option<ListingFormat>) -> Result<Contents, End> {
    read_listing(input.bytes(), format)
        .map(Contents::Listing)
        .map_err(|problem| input.refuse(&problem))
}
