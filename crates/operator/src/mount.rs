//! From a file and a kind of unit to a medium, and to a recorder if the guest may change it.

use std::path::Path;

use glasshouse_machine::{Medium, Unit, UnitKind};
use glasshouse_media::card::{Card, CardCode, DeckFormat, DeckWriter, Entry};
use glasshouse_media::ckd::{Pack, read_pack};
use glasshouse_media::flat::Image;
use glasshouse_media::print::{ListingFormat, ListingWriter};
use glasshouse_media::tape::{Tape, TapeFormat, TapeLayout};

use crate::host_file::HostFile;
use crate::input::{extension, is_compression};
use crate::recorder::{Format, Recorder};
use crate::{Access, End, Input, ReadOptions};

/// A file made ready for a unit. Printers and punches have no medium, only a recorder.
pub(crate) struct Mounting {
    pub(crate) medium: Option<Medium>,
    pub(crate) recorder: Option<Recorder>,
}

/// All that decides how a file is mounted.
pub(crate) struct Request<'a> {
    pub(crate) unit: &'a Unit,
    pub(crate) path: &'a Path,
    pub(crate) options: &'a ReadOptions,
    pub(crate) code: CardCode,
    /// `create` may replace a file.
    pub(crate) force: bool,
}

impl Request<'_> {
    pub(crate) fn prepare(&self, access: Access) -> Result<Mounting, End> {
        match (access, self.unit.kind) {
            (_, UnitKind::Lines(_)) => {
                Err(self.refuse("takes no file", "connect to it with --telnet PORT"))
            }
            (_, UnitKind::Typewriter) => {
                Err(self.refuse("takes no file", "type at it on standard input, or from a script"))
            }
            (Access::Attach, UnitKind::Printer | UnitKind::Punch) => {
                Err(self
                    .refuse("only writes", "use `create` for a new file, or `write` to add to one"))
            }
            (Access::Write | Access::Create, UnitKind::Reader) => {
                Err(self.refuse("only reads", "use `attach`"))
            }
            (Access::Attach, _) => self.attach(&Input::read(self.path)?),
            (Access::Write, _) => self.write(&Input::read(self.path)?),
            (Access::Create, _) => self.create(),
        }
    }

    fn refuse(&self, cause: &str, remedy: &str) -> End {
        End::bad_file(
            self.path,
            format_args!("the {} at {} {cause}", self.unit.kind.word(), self.unit.name),
            remedy,
        )
    }

    pub(crate) fn attach(&self, input: &Input) -> Result<Mounting, End> {
        let medium = match self.unit.kind {
            UnitKind::Tape => {
                Medium::Tape { tape: input.tape(self.options)?.tape, write_ring: false }
            }
            UnitKind::Disk(_) => Medium::Pack(pack(input)?),
            UnitKind::FlatDisk(size) | UnitKind::Drum(size) => image(input, size)?,
            _ => Medium::Deck(input.deck(self.options, self.code)?.deck),
        };
        Ok(Mounting { medium: Some(medium), recorder: None })
    }

    fn write(&self, input: &Input) -> Result<Mounting, End> {
        if input.is_compressed() {
            return Err(End::bad_file(
                self.path,
                "a compressed file cannot be written",
                "unpack it first, or use `attach`",
            ));
        }
        let mut file = HostFile::open(self.path)?;
        let (medium, format) = match self.unit.kind {
            UnitKind::Tape => {
                let loaded = input.tape(self.options)?;
                if loaded.damaged {
                    return Err(End::bad_file(
                        self.path,
                        "a damaged tape cannot be written",
                        "use `attach` to read it",
                    ));
                }
                (
                    Some(Medium::Tape { tape: loaded.tape, write_ring: true }),
                    Format::Tape(loaded.layout),
                )
            }
            UnitKind::Disk(model) => (Some(Medium::Pack(pack(input)?)), Format::Pack(model)),
            UnitKind::FlatDisk(size) | UnitKind::Drum(size) => {
                (Some(image(input, size)?), Format::Image)
            }
            UnitKind::Punch => (None, Format::Deck(self.continue_deck(input, &mut file)?)),
            _ => (None, self.listing()),
        };
        Ok(Mounting { medium, recorder: Some(Recorder { file, format }) })
    }

    /// A writer that adds cards to a deck in the deck's own format.
    fn continue_deck(&self, input: &Input, file: &mut HostFile) -> Result<DeckWriter, End> {
        if input.bytes().is_empty() {
            return Ok(self.new_deck());
        }
        let format = input.deck(self.options, self.code)?.format;
        if format == DeckFormat::Text && !input.bytes().ends_with(b"\n") {
            file.append(b"\n");
        }
        // The file has its heading already, if its format has one; this card takes the new one.
        let mut writer = DeckWriter::new(format, self.code);
        writer
            .write(&Entry::Card(Card::from_ebcdic(&[])))
            .map_err(|problem| input.refuse(&problem))?;
        Ok(writer)
    }

    fn new_deck(&self) -> DeckWriter {
        DeckWriter::new(
            DeckFormat::from_extension(&extension(self.path)).unwrap_or(DeckFormat::Text),
            self.code,
        )
    }

    fn listing(&self) -> Format {
        Format::Listing(ListingWriter::new(
            ListingFormat::from_extension(&extension(self.path)).unwrap_or_default(),
        ))
    }

    fn create(&self) -> Result<Mounting, End> {
        let extension = extension(self.path);
        if is_compression(&extension) || extension == "pdf" {
            let cause = format_args!("a .{extension} file cannot be written");
            return Err(End::bad_file(
                self.path,
                cause,
                "leave that extension off, and convert the file afterwards",
            ));
        }
        let mut file = HostFile::create(self.path, self.force)?;
        let (medium, format) = match self.unit.kind {
            UnitKind::Tape => {
                let format = TapeFormat::from_extension(&extension).unwrap_or(TapeFormat::Simh);
                (
                    Some(Medium::Tape { tape: Tape::blank(format), write_ring: true }),
                    Format::Tape(TapeLayout::new(format)),
                )
            }
            UnitKind::Disk(model) => {
                let pack = Pack::formatted(model);
                file.append(&pack.to_image().map_err(|problem| End::in_file(self.path, &problem))?);
                (Some(Medium::Pack(pack)), Format::Pack(model))
            }
            UnitKind::FlatDisk(_) | UnitKind::Drum(_) => {
                (Some(Medium::Image(Image::default())), Format::Image)
            }
            UnitKind::Punch => (None, Format::Deck(self.new_deck())),
            _ => (None, self.listing()),
        };
        Ok(Mounting { medium, recorder: Some(Recorder { file, format }) })
    }
}

fn pack(input: &Input) -> Result<Pack, End> {
    read_pack(input.bytes()).map_err(|problem| input.refuse(&problem))
}

fn image(input: &Input, size: u64) -> Result<Medium, End> {
    if input.bytes().len() as u64 > size {
        let cause = format_args!("it is longer than the {size} bytes that this unit holds");
        return Err(End::bad_file(
            input.path(),
            cause,
            "check that it is an image of this type of unit",
        ));
    }
    Ok(Medium::Image(Image::from_bytes(input.bytes())))
}
