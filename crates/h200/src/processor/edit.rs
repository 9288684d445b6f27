//! Move Characters and Edit: the digits of A go into the edit word at B.

use super::{Done, Processor};
use crate::character::{BLANK, DATA, DIGIT, WORD_MARK};

const ZERO: u8 = 0o00;
const PERIOD: u8 = 0o33;
const COMMA: u8 = 0o73;
const DOLLAR: u8 = 0o53;
const ASTERISK: u8 = 0o54;
/// Stands for a blank that takes no digit.
const SPACER: u8 = 0o37;
/// C, R, the credit sign and the minus, which stay only beside a negative number.
const CREDIT: [u8; 4] = [0o23, 0o51, 0o75, 0o40];

/// What the first scan found out about suppressing zeros.
struct Suppression {
    /// How far the leftmost zero of the edit word is from its right end.
    limit: u32,
    /// A dollar or an asterisk just left of a zero.
    fill: Option<u8>,
}

impl Processor {
    #[inline(never)]
    pub(super) fn edit(&mut self) -> Done {
        let negative = self.is_minus_at(self.aar)?;
        let (mut suppression, mut a_has_ended) = (None::<Suppression>, false);
        let (mut length, mut previous) = (0, BLANK);
        let (mode, mut aar, mut bar, mut digits) = (self.mode, self.aar, self.bar, 0);
        loop {
            let cell = self.memory.read(bar)?;
            let character = cell & DATA;
            let takes_digit = match character {
                BLANK => true,
                ZERO => {
                    let fill = suppression.and_then(|earlier| earlier.fill);
                    suppression = Some(Suppression { limit: length, fill });
                    true
                }
                DOLLAR | ASTERISK if previous == ZERO => {
                    suppression = Some(Suppression { limit: length - 1, fill: Some(character) });
                    true
                }
                _ => false,
            };
            let edited = if takes_digit && !a_has_ended {
                let digit = self.memory.read(aar)?;
                a_has_ended = digit & WORD_MARK != 0;
                aar = mode.down(aar, 1);
                digits += 1;
                digit & DIGIT
            } else if takes_digit
                || character == SPACER
                || (!negative && CREDIT.contains(&character))
            {
                BLANK
            } else {
                character
            };
            self.memory.write(bar, edited, DATA)?;
            bar = mode.down(bar, 1);
            (length, previous) = (length + 1, character);
            if cell & WORD_MARK != 0 {
                break;
            }
            self.check_length(length)?;
        }
        (self.aar, self.bar) = (aar, bar);
        self.charge(1 + digits + 2 * length);
        suppression.map_or(Ok(()), |found| self.suppress_zeros(length - found.limit, found.fill))
    }

    /// The second scan, rightward over at most `count` characters.
    #[inline(always)]
    fn suppress_zeros(&mut self, count: u32, fill: Option<u8>) -> Done {
        for _ in 0..count {
            let next = self.mode.up(self.bar, 1);
            match self.memory.read(next)? & DATA {
                1..=9 | PERIOD => break,
                _ if fill == Some(ASTERISK) => self.memory.write(next, ASTERISK, DATA)?,
                ZERO | COMMA => self.memory.write(next, BLANK, DATA)?,
                _ => {}
            }
            self.bar = next;
            self.charge(2);
        }
        if fill == Some(DOLLAR) {
            self.memory.write(self.bar, DOLLAR, DATA)?;
        }
        Ok(())
    }
}
