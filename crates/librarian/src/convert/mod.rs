//! From one format to another, with an account of what does not survive.

mod cards;
mod paper;
mod tapes;

use std::fmt::Display;
use std::path::Path;

use glasshouse_media::Problem;
use glasshouse_operator::{End, Input, tell};

use crate::contents::Contents;
use crate::{Format, Reading, Target, counted};

/// Copies the medium in a file to a new file of another format.
///
/// If the target cannot hold all of it, each kind of loss is reported, and nothing is written
/// unless the conversion may be `lossy`.
pub fn convert(path: &Path, reading: &Reading, target: &Target, lossy: bool) -> Result<(), End> {
    let (input, formats) = (Input::read(path)?, target.formats()?);
    let contents = reading.read(&input, formats[0].medium() == "listing")?;
    let (medium, model) = match &contents {
        Contents::Deck(_) => ("deck", None),
        Contents::Tape(_) => ("tape", None),
        Contents::Pack(pack, _) => ("pack", Some(Format::Pack(pack.model()))),
        Contents::Flat => ("disk", None),
        Contents::Listing(_) => ("listing", None),
    };
    let is_alike =
        |format: &&Format| model.map_or(format.medium() == medium, |own| own == **format);
    let format = *formats.iter().find(is_alike).unwrap_or(&formats[0]);

    let mut report = Report::default();
    let bytes = encode(&input, contents, reading, format, &mut report).ok_or_else(|| {
        let what = model.map_or(medium.to_owned(), |model| format!("{model} pack"));
        let cause = format_args!("a {what} cannot become a {} in {format} format", format.medium());
        target.refuse(cause, "choose another extension, or name a format with --to")
    })?;
    let bytes = bytes.map_err(|problem| End::in_file(&target.path, &problem))?;
    report.judge(path, target, lossy)?;
    target.write(&bytes, Some(path))?;
    report
        .notes
        .iter()
        .for_each(|note| tell(format_args!("note: {}: {note}", target.path.display())));
    tell(format_args!("{}: {} in {format} format", target.path.display(), report.summary));
    Ok(())
}

/// The new file, or `None` if there is no such conversion.
fn encode(
    input: &Input,
    contents: Contents,
    reading: &Reading,
    format: Format,
    report: &mut Report,
) -> Option<Result<Vec<u8>, Problem>> {
    let code = reading.card_code();
    Some(match (contents, format) {
        (Contents::Deck(loaded), Format::Deck(format)) => {
            cards::write(&loaded.deck, format, code, report)
        }
        (Contents::Deck(loaded), Format::Tape(format)) => {
            tapes::write(&tapes::of_cards(&loaded.deck, format, report), format, report)
        }
        (Contents::Deck(loaded), Format::Listing(_) | Format::Pdf) => {
            Ok(paper::write(&paper::of_cards(&loaded.deck, code, report), format, report))
        }
        (Contents::Tape(loaded), Format::Tape(format)) => {
            tapes::note_hidden_bytes(&loaded, input.bytes().len(), report);
            tapes::write(&loaded.tape, format, report)
        }
        (Contents::Tape(loaded), Format::Deck(format)) => {
            cards::write(&cards::of_tape(&loaded.tape, reading.code, report), format, code, report)
        }
        (Contents::Listing(strokes), Format::Listing(_) | Format::Pdf) => {
            Ok(paper::write(&strokes, format, report))
        }
        (Contents::Pack(pack, damaged), Format::Pack(model)) if model == pack.model() => {
            if damaged {
                report.lose("the damaged parts of the pack", "left out", "the warnings above");
            }
            report.summary = format!("a pack of {}", counted(pack.cylinders().into(), "cylinder"));
            pack.to_image()
        }
        (Contents::Flat, Format::Flat) => {
            report.summary = format!("a disk of {}", counted(input.bytes().len(), "byte"));
            Ok(input.bytes().to_vec())
        }
        _ => return None,
    })
}

/// One kind of thing that the target cannot hold.
struct Loss {
    what: String,
    /// What becomes of it in a lossy conversion.
    fate: &'static str,
    first: String,
    count: usize,
}

/// What the user is to be told of a conversion.
#[derive(Default)]
struct Report {
    losses: Vec<Loss>,
    /// Changes that lose nothing which a machine could see.
    notes: Vec<String>,
    /// What was written, such as `a deck of 7 cards`.
    summary: String,
}

impl Report {
    fn lose(&mut self, what: &str, fate: &'static str, place: impl Display) {
        match self.losses.iter_mut().find(|loss| loss.what == what) {
            Some(loss) => loss.count += 1,
            None => self.losses.push(Loss {
                what: what.into(),
                fate,
                first: place.to_string(),
                count: 1,
            }),
        }
    }

    fn judge(&self, source: &Path, target: &Target, lossy: bool) -> Result<(), End> {
        for Loss { what, fate, first, count } in &self.losses {
            let more = if *count > 1 { format!(" and {} more", count - 1) } else { String::new() };
            let (source, target) = (source.display(), target.path.display());
            let fate = if lossy { fate.to_string() } else { format!("with --lossy, {fate}") };
            tell(format_args!(
                "warning: {source}: {first}{more}: {target} cannot hold {what} ({fate})"
            ));
        }
        if lossy || self.losses.is_empty() {
            return Ok(());
        }
        let remedy = "choose another format, or give --lossy to write what it can hold";
        Err(target.refuse("it was not written, since something would be lost", remedy))
    }
}
