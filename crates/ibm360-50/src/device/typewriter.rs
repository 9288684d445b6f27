//! The 1052 printer-keyboard.

use glasshouse_machine::{Output, Refusal, Time};
use glasshouse_media::ebcdic;
use serde::{Deserialize, Serialize};

use super::status::UNIT_EXCEPTION;
use super::{Ending, NO_OPERATION, Peripheral, Response, Transfer, graphic, sense};

const WRITE: u8 = 0x01;
const WRITE_LINE: u8 = 0x09;
const READ: u8 = 0x0A;
const ALARM: u8 = 0x0B;

const NEW_LINE: u8 = 0x15;
/// About fifteen characters a second.
const CHARACTER: Time = Time::millis(65);
/// More than one CCW can hold. It bounds a write whose data chain is a loop.
const LONGEST_WRITE: usize = 1 << 16;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Typewriter {
    /// The write in progress ends with a carrier return.
    returns: bool,
}

impl Peripheral for Typewriter {
    fn command(&mut self, command: u8, _: &mut Vec<Output>) -> Response {
        self.returns = command == WRITE_LINE;
        match command {
            WRITE | WRITE_LINE => Transfer::output(CHARACTER).of_any_length().into(),
            READ => Response::Keyboard,
            ALARM | NO_OPERATION => Ending::DONE.into(),
            _ => Ending::refusal(sense::COMMAND_REJECT).into(),
        }
    }

    fn appetite(&self, _: &[u8]) -> usize {
        LONGEST_WRITE
    }

    fn accept(&mut self, received: Vec<u8>, output: &mut Vec<Output>) -> Ending {
        let bytes = received.into_iter().chain(self.returns.then_some(NEW_LINE));
        output.push(Output::Typed(
            bytes.map(|byte| if byte == NEW_LINE { '\n' } else { graphic(byte) }).collect(),
        ));
        Ending::DONE
    }
}

/// The bytes that the keyboard sends for a line.
pub(crate) fn encode(line: &str) -> Result<Vec<u8>, Refusal> {
    let key = |character: char| {
        ebcdic::from_char(character).filter(|&byte| graphic(byte) == character).ok_or_else(|| {
            Refusal::new(
                format!("the 1052 has no key for {character:?}"),
                "type the line in ASCII, with ¢ and ¬ if need be",
            )
        })
    };
    line.chars().map(key).collect()
}

/// How a read ends: with a line and END OF BLOCK, or with CANCEL and no line.
pub(crate) fn reply(line: Option<Vec<u8>>) -> Transfer {
    let ending = Ending::DONE.with_if(line.is_none(), UNIT_EXCEPTION);
    Transfer::input(line.unwrap_or_default(), ending, CHARACTER).of_any_length()
}
