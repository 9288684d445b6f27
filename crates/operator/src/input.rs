//! Reading a user's file, without changing it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use glasshouse_media::card::{CardCode, DeckFormat, DeckOptions, LoadedDeck, read_deck};
use glasshouse_media::tape::{LoadedTape, TapeFormat, read_tape};
use glasshouse_media::{Problem, archive, text};

use crate::{End, tell};

/// More than any reel or pack holds. It also stops a file that never ends.
const LARGEST_FILE: u64 = 256 << 20;

/// What a user can say about files that their contents do not.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The keypunch code of text decks, if it is not the machine's usual one.
    pub card_code: Option<CardCode>,
    /// The format of every deck, in place of recognizing each.
    pub deck_format: Option<DeckFormat>,
    /// The format of every tape, likewise.
    pub tape_format: Option<TapeFormat>,
    /// Punch lower-case letters as such.
    pub keep_case: bool,
    /// Drop text past column 80.
    pub truncate: bool,
}

/// The contents of a file, taken out of any compression.
#[derive(Clone, Debug)]
pub struct Input {
    path: PathBuf,
    bytes: Vec<u8>,
    compressed: bool,
}

impl Input {
    /// Reads a whole file.
    pub fn read(path: &Path) -> Result<Self, End> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes))
            .map_err(|error| End::cannot("read", path, &error))?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(End::bad_file(
                path,
                "it is larger than 256 MiB",
                "check that it is the file you meant",
            ));
        }
        let unpacked = archive::unpack(bytes).map_err(|problem| End::in_file(path, &problem))?;
        Ok(Self { path: path.to_owned(), bytes: unpacked.bytes, compressed: unpacked.compressed })
    }

    /// Where it came from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What it holds.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The extension of its name in lower case, passing over one that only names a compression.
    pub fn extension(&self) -> String {
        let outer = extension(&self.path);
        match self.path.file_stem() {
            Some(stem) if is_compression(&outer) => extension(Path::new(stem)),
            _ => outer,
        }
    }

    /// What it holds, as text with LF line ends.
    pub fn text(&self) -> Result<String, End> {
        text::decode(&self.bytes).map_err(|problem| self.refuse(&problem))
    }

    /// An error in this file.
    pub fn refuse(&self, problem: &Problem) -> End {
        End::in_file(&self.path, problem)
    }

    pub(crate) fn is_compressed(&self) -> bool {
        self.compressed
    }

    pub(crate) fn deck(&self, options: &ReadOptions, code: CardCode) -> Result<LoadedDeck, End> {
        let ReadOptions { deck_format: format, keep_case, truncate, .. } = *options;
        let loaded = read_deck(&self.bytes, &DeckOptions { code, format, keep_case, truncate });
        loaded
            .inspect(|loaded| self.warn(&loaded.warnings))
            .map_err(|problem| self.refuse(&problem))
    }

    /// An empty file is a blank tape, in the format of its extension.
    pub(crate) fn tape(&self, options: &ReadOptions) -> Result<LoadedTape, End> {
        let by_name =
            || TapeFormat::from_extension(&self.extension()).filter(|_| self.bytes.is_empty());
        let loaded = read_tape(&self.bytes, options.tape_format.or_else(by_name));
        loaded
            .inspect(|loaded| self.warn(&loaded.warnings))
            .map_err(|problem| self.refuse(&problem))
    }

    fn warn(&self, warnings: &[Problem]) {
        for warning in warnings {
            tell(format_args!("warning: {}", self.refuse(warning)));
        }
    }
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn is_compression(extension: &str) -> bool {
    matches!(extension, "gz" | "xz" | "bz2" | "zip")
}
