//! A machine's state in the form of the single-step vectors, for comparing. The benchmarks use it too.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Register(String),
    Cell(u64),
}

/// The registers and cells that are not zero.
#[derive(Clone, Default)]
pub(crate) struct State(BTreeMap<Place, u64>);

/// How a machine's vectors write their numbers.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    pub(crate) radix: u32,
    pub(crate) cell_digits: usize,
}

pub(crate) const BYTES: Notation = Notation { radix: 16, cell_digits: 2 };

impl Notation {
    fn number(self, text: &str) -> u64 {
        u64::from_str_radix(text, self.radix).expect("a number in the machine's radix")
    }

    /// The state of a case at its start, with `changes` made to it.
    pub(crate) fn state(self, case: &Value, changes: &Value) -> State {
        let mut state = State::default();
        for layer in [&case["initial"], changes] {
            let entries = |part: &str| layer[part].as_object().into_iter().flatten();
            for (name, value) in entries("regs") {
                state.set(
                    Place::Register(name.clone()),
                    self.number(value.as_str().unwrap_or_default()),
                );
            }
            for (start, run) in entries("mem") {
                let run = run.as_str().unwrap_or_default();
                for (address, at) in
                    (self.number(start)..).zip((0..run.len()).step_by(self.cell_digits))
                {
                    state.set(Place::Cell(address), self.number(&run[at..at + self.cell_digits]));
                }
            }
        }
        state
    }

    /// Where `got` is not what a case expects, leaving out what the case says to ignore.
    pub(crate) fn differences(self, case: &Value, got: &State) -> Vec<String> {
        let wanted = self.state(case, &case["final"]);
        let ignored = |place: &Place| match place {
            Place::Register(name) => {
                case["ignore"].as_array().is_some_and(|names| names.contains(&name.as_str().into()))
            }
            Place::Cell(address) => {
                case["ignore_mem"].as_object().into_iter().flatten().any(|(start, count)| {
                    (self.number(start)..self.number(start) + count.as_u64().unwrap_or(0))
                        .contains(address)
                })
            }
        };
        let places: BTreeSet<&Place> = wanted.0.keys().chain(got.0.keys()).collect();
        let wrong = places
            .into_iter()
            .filter(|place| wanted.get(place) != got.get(place) && !ignored(place));
        wrong
            .map(|place| {
                format!("{place:x?}: want {:x}, got {:x}", wanted.get(place), got.get(place))
            })
            .collect()
    }
}

impl State {
    pub(crate) fn get(&self, place: &Place) -> u64 {
        self.0.get(place).copied().unwrap_or(0)
    }

    pub(crate) fn set(&mut self, place: Place, value: u64) {
        match value {
            0 => self.0.remove(&place),
            _ => self.0.insert(place, value),
        };
    }
}
