//! `glasshouse media`

use std::path::PathBuf;

use glasshouse_librarian::{Format, Label, Reading, Selection, Target, View};
use glasshouse_media::CharacterCode;
use glasshouse_operator::{End, tell};

use crate::files::{READING, ReadArguments};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Show the cards, records, labels and text in a file
    List(List),
    /// Copy a file to another format, or a listing to green-bar PDF
    Convert(Convert),
    /// Make a blank tape, a formatted pack, or an empty disk or deck
    Create(Create),
}

#[derive(clap::Args)]
struct List {
    /// A deck, tape, disk or listing
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Show only these cards, records, cylinders, segments or pages
    #[arg(long, value_name = "N[-M]")]
    only: Option<Selection>,
    /// Draw each card with its holes
    #[arg(long)]
    holes: bool,
    /// Show every byte of each record, or every column of each card
    #[arg(long)]
    dump: bool,
    #[command(flatten)]
    source: Source,
}

#[derive(clap::Args)]
struct Convert {
    /// The file to read, which is never changed
    #[arg(value_name = "IN")]
    input: PathBuf,
    #[command(flatten)]
    output: Output,
    /// Write what the format can hold, even if that is not all
    #[arg(long)]
    lossy: bool,
    #[command(flatten)]
    source: Source,
}

#[derive(clap::Args)]
struct Create {
    #[command(flatten)]
    output: Output,
    /// Give a tape IBM's standard label, with this volume serial
    #[arg(long, value_name = "SERIAL")]
    label: Option<String>,
    /// The owner to name in the label
    #[arg(long, value_name = "NAME", requires = "label")]
    owner: Option<String>,
}

#[derive(clap::Args)]
struct Source {
    /// The file's format, if its contents do not show it. The names are those of `convert --to`
    #[arg(long, value_name = "FORMAT", help_heading = READING, conflicts_with_all = ["deck_format", "tape_format"])]
    from: Option<Format>,
    /// The code of the text on a tape or disk: ebcdic, ascii, bcd, bcl, b5500 or honeywell
    #[arg(long, value_name = "CODE", help_heading = READING)]
    code: Option<CharacterCode>,
    #[command(flatten)]
    read: ReadArguments,
}

#[derive(clap::Args)]
struct Output {
    /// The file to write, in the format of its extension, such as .tap, .aws, .txt, .ebc, .ckd or .pdf
    #[arg(value_name = "OUT")]
    path: PathBuf,
    /// Its format. Decks: text, ebcdic, binary, pcd, cbn, bcd, h80. Tapes: simh, e11, tpc, aws, het,
    /// p7b, honeywell. Disks: 2311, 2314, flat. Listings: plain, asa, machine, pdf
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Replace it if it exists
    #[arg(long)]
    force: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result<(), End> {
    match &arguments.action {
        Action::List(arguments) => list(arguments),
        Action::Convert(Convert { input, output, lossy, source }) => {
            glasshouse_librarian::convert(input, &source.reading(), &output.target(), *lossy)
        }
        Action::Create(Create { output, label, owner }) => {
            let label = label.clone().map(|serial| {
                let mut label = Label::default();
                (label.serial, label.owner) = (serial, owner.clone().unwrap_or_default());
                label
            });
            glasshouse_librarian::create(&output.target(), label.as_ref())
        }
    }
}

/// A bad file does not hide the later ones.
fn list(List { files, only, holes, dump, source }: &List) -> Result<(), End> {
    let mut view = View::default();
    (view.only, view.holes, view.dump) = (*only, *holes, *dump);
    let mut outcome = Ok(());
    for file in files {
        match glasshouse_librarian::list(file, &source.reading(), &view) {
            Ok(()) => {}
            Err(End::AsAsked) => break,
            Err(end) => {
                if let Err(earlier) = std::mem::replace(&mut outcome, Err(end)) {
                    tell(format_args!("error: {earlier}"));
                }
            }
        }
    }
    outcome
}

impl Source {
    fn reading(&self) -> Reading {
        let mut reading = Reading::default();
        (reading.options, reading.format, reading.code) =
            (self.read.options(), self.from, self.code);
        reading
    }
}

impl Output {
    fn target(&self) -> Target {
        let mut target = Target::default();
        (target.path, target.format, target.force) = (self.path.clone(), self.to, self.force);
        target
    }
}
