//! Finds the values in a machine's state, and changes them where they lie.
//!
//! Decoding a whole memory for each change would take most of a fuzzer's time. RFC 8949 has the
//! encoding: each value begins with a major type in three bits, and a number.

use std::ops::Range;

const UNSIGNED: u8 = 0;
const BYTES: u8 = 2;
const TEXT: u8 = 3;
const LIST: u8 = 4;
const MAP: u8 = 5;
const SIMPLE: u8 = 7;
const FALSE: u64 = 20;
const TRUE: u64 = 21;
const NULL: u64 = 22;

/// A longer list is memory or a medium, and its first item stands for the rest.
const LONGEST_STRUCTURE: u64 = 70;

/// A value in a state.
pub(crate) struct Field {
    /// The names of the fields and variants that lead to it, such as `.io.units[].Tape.reel`.
    pub(crate) path: String,
    pub(crate) span: Range<usize>,
}

/// The major type and the number at `at`, and where they end.
fn head(state: &[u8], at: usize) -> (u8, u64, usize) {
    let (major, small) = (state[at] >> 5, state[at] & 31);
    if small < 24 {
        return (major, small.into(), at + 1);
    }
    let end = at + 1 + (1 << (small - 24));
    (major, state[at + 1..end].iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)), end)
}

fn encoded(major: u8, number: u64) -> Vec<u8> {
    match number {
        ..24 => vec![major << 5 | number as u8],
        _ => [&[major << 5 | 27][..], &number.to_be_bytes()].concat(),
    }
}

/// Where so many values from `at` on end.
fn skip(state: &[u8], mut at: usize, mut count: u64) -> usize {
    while count != 0 {
        let (major, number, end) = head(state, at);
        (at, count) = match major {
            BYTES | TEXT => (end + number as usize, count - 1),
            LIST => (end, count - 1 + number),
            MAP => (end, count - 1 + 2 * number),
            _ => (end, count - 1),
        };
    }
    at
}

/// Every value of a state, each after its parts.
pub(crate) fn fields(state: &[u8]) -> Vec<Field> {
    let mut fields = Vec::new();
    explore(state, 0, String::new(), &mut fields);
    fields
}

fn explore(state: &[u8], start: usize, path: String, fields: &mut Vec<Field>) -> usize {
    let (major, count, mut at) = head(state, start);
    match major {
        LIST if count > LONGEST_STRUCTURE => {
            at = skip(state, explore(state, at, format!("{path}[]"), fields), count - 1);
        }
        LIST => (0..count).for_each(|_| at = explore(state, at, format!("{path}[]"), fields)),
        MAP => {
            for _ in 0..count {
                let ((major, _, name), value) = (head(state, at), skip(state, at, 1));
                let name = String::from_utf8_lossy(&state[name..value]);
                if major != TEXT {
                    explore(state, at, format!("{path}.key"), fields);
                }
                let name = if major == TEXT { &name } else { "value" };
                at = explore(state, value, format!("{path}.{name}"), fields);
            }
        }
        _ => at = skip(state, start, 1),
    }
    fields.push(Field { path, span: start..at });
    at
}

/// What might be put in the place of a value: the extremes of each width of number, the other
/// truth, a list that is empty or one item out, and nothing.
pub(crate) fn extremes(value: &[u8]) -> Vec<Vec<u8>> {
    let (major, number, body) = head(value, 0);
    let numbers = |all: &[u64]| all.iter().map(|&number| encoded(UNSIGNED, number)).collect();
    let resized = |count, items: &[&[u8]]| [encoded(major, count), items.concat()].concat();
    let mut changes: Vec<Vec<u8>> = match (major, number) {
        (UNSIGNED, _) => numbers(&[0, 0xFF, 0xFFFF, 0xFFFF_FFFF, u64::MAX >> 2, u64::MAX]),
        (SIMPLE, NULL) => numbers(&[0, 0xFF, 0xFFFF_FFFF, u64::MAX]),
        (SIMPLE, FALSE | TRUE) => vec![encoded(SIMPLE, FALSE + TRUE - number)],
        (BYTES | LIST, 1..) => {
            let second = if major == LIST { skip(value, body, 1) } else { body + 1 };
            let (first, rest) = (&value[body..second], &value[second..]);
            let longer = resized(number + 1, &[first, first, rest]);
            vec![resized(0, &[]), resized(number - 1, &[rest]), longer]
        }
        _ => Vec::new(),
    };
    changes.push(encoded(SIMPLE, NULL));
    changes.retain(|change| change != value);
    changes
}

pub(crate) fn number(number: u64) -> Vec<u8> {
    encoded(UNSIGNED, number)
}
