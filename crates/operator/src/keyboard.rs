//! Standard input, as the keyboard of the typewriter.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};

use glasshouse_media::text;

use crate::End;

const LONGEST_LINE: u64 = 1 << 16;

pub(crate) struct Keyboard {
    /// A person is typing, so the machine must not wait for each line.
    pub(crate) interactive: bool,
    /// What the person types, from when it is first wanted.
    typed: Option<Receiver<Vec<u8>>>,
}

fn read_line() -> Option<Vec<u8>> {
    let mut line = Vec::new();
    io::stdin()
        .lock()
        .take(LONGEST_LINE)
        .read_until(b'\n', &mut line)
        .ok()
        .filter(|&length| length != 0)
        .map(|_| line)
}

impl Keyboard {
    pub(crate) fn new() -> Self {
        Self { interactive: io::stdin().is_terminal(), typed: None }
    }

    /// The next line, or none at the end of the input. Unless `patient`, also none if a person has
    /// not finished one. A file or a pipe is always waited for, which keeps a run repeatable.
    pub(crate) fn line(&mut self, patient: bool) -> Result<Option<String>, End> {
        let bytes = if self.interactive {
            let typed = self.typed.get_or_insert_with(|| {
                let (sender, receiver) = mpsc::sync_channel(0);
                std::thread::spawn(move || {
                    std::iter::from_fn(read_line).try_for_each(|line| sender.send(line))
                });
                receiver
            });
            if patient { typed.recv().ok() } else { typed.try_recv().ok() }
        } else {
            read_line()
        };
        let Some(bytes) = bytes else { return Ok(None) };
        let line = text::decode(&bytes)
            .map_err(|problem| End::in_file(Path::new("standard input"), &problem))?;
        Ok(Some(line.trim_end_matches('\n').replace('\t', " ")))
    }
}
