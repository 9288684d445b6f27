//! The state in a snapshot, with some of its values changed.
//!
//! A snapshot's checksum stops chance damage, and its encoding stops most other changes. So this
//! decodes the state of a machine at work, and lets the input pick values in it and replace them.

use std::path::Path;
use std::sync::LazyLock;

use ciborium::Value;
use glasshouse_machine::{Encoding, Engine, Time};

use super::kinds::{self, KINDS, Kind, mount_media};

/// Lists longer than this are memory or media, which any value fits.
const LONGEST_STRUCTURE: usize = 200;
const TINY_MICROPROGRAM: &str = include_str!("../../examples/ibm360-50/tiny.cas");

/// A state, and the way to each value in it.
struct Original {
    kind: &'static Kind,
    state: Value,
    paths: Vec<Vec<usize>>,
}

static ORIGINALS: LazyLock<Vec<Original>> = LazyLock::new(|| {
    let engines = KINDS.iter().flat_map(|kind| [(kind, Engine::Fast), (kind, Engine::Both)]);
    engines.filter_map(|(kind, engine)| original(kind, engine)).collect()
});

fn original(kind: &'static Kind, engine: Engine) -> Option<Original> {
    let mut machine = kind.small();
    // Only the Model 50 takes it, and needs it.
    let _ = machine.load_microprogram("tiny", TINY_MICROPROGRAM);
    machine.set_engine(engine).ok()?;
    mount_media(machine.as_mut());
    machine.load(&(kind.assemble)(kind.examples[0].source).program).expect("room for an example");
    kinds::run(machine.as_mut(), Time::millis(1));
    let state = Encoding::Lasting.decode(&machine.state(Encoding::Lasting)).expect("CBOR");
    let mut paths = Vec::new();
    explore(&state, &mut Vec::new(), &mut paths);
    Some(Original { kind, state, paths })
}

fn explore(value: &Value, path: &mut Vec<usize>, paths: &mut Vec<Vec<usize>>) {
    paths.push(path.clone());
    let parts: Vec<&Value> = match value {
        Value::Array(items) if items.len() > LONGEST_STRUCTURE => items.iter().take(1).collect(),
        Value::Array(items) => items.iter().collect(),
        Value::Map(fields) => fields.iter().map(|(_, value)| value).collect(),
        _ => Vec::new(),
    };
    for (index, part) in parts.into_iter().enumerate() {
        path.push(index);
        explore(part, path, paths);
        path.pop();
    }
}

fn reach<'a>(state: &'a mut Value, path: &[usize]) -> Option<&'a mut Value> {
    path.iter().try_fold(state, |value, &index| match value {
        Value::Array(items) => items.get_mut(index),
        Value::Map(fields) => fields.get_mut(index).map(|(_, value)| value),
        _ => None,
    })
}

fn change(value: &mut Value, how: u8, amount: u8) {
    match value {
        Value::Integer(_) => {
            let ones = u64::MAX >> (amount % 64);
            *value = [u64::from(amount), ones, !ones >> 1, ones - 1][usize::from(how % 4)].into();
        }
        Value::Bool(flag) => *flag = !*flag,
        Value::Array(items) if how.is_multiple_of(2) => items.truncate(amount.into()),
        Value::Array(items) => items.extend(items.last().cloned()),
        Value::Bytes(bytes) => bytes.truncate(amount.into()),
        Value::Null => *value = amount.into(),
        _ => *value = Value::Null,
    }
}

/// An input is a byte that chooses the state, then four for each change.
pub(super) fn state(data: &[u8]) {
    let Some((&choice, changes)) = data.split_first() else { return };
    let Original { kind, state, paths } = &ORIGINALS[usize::from(choice) % ORIGINALS.len()];
    let mut state = state.clone();
    for &[high, low, how, amount] in changes.as_chunks().0.iter().take(8) {
        let path = &paths[usize::from(u16::from_be_bytes([high, low])) % paths.len()];
        reach(&mut state, path).into_iter().for_each(|value| change(value, how, amount));
    }
    let mut machine = kind.small();
    if machine.set_state(Encoding::Lasting, &Encoding::Lasting.encode(&state)).is_ok() {
        kinds::run(machine.as_mut(), Time::millis(3));
        (0..machine.units().len()).for_each(|unit| _ = machine.medium(unit));
    }
}

pub(super) fn seeds(_: &Path) -> Vec<Vec<u8>> {
    (0..ORIGINALS.len() as u8).map(|choice| vec![choice, 0, 9, 0, 1]).collect()
}
