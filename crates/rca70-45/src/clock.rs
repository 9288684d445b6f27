//! The elapsed time clock: a signed word in memory that counts down.

use glasshouse_machine::Time;
use glasshouse_s360::Storage;

/// Sixty ticks a second.
pub(crate) const PERIOD: Time = Time::nanos(16_666_667);

const WORD: u32 = 0x50;
const STEP: u32 = 0x500;

fn reading(storage: &Storage) -> u32 {
    storage.fetch(WORD).map_or(0, u32::from_be_bytes)
}

/// Whether the clock has yet to go negative.
pub(crate) fn is_running_out(storage: &Storage) -> bool {
    reading(storage) as i32 >= 0
}

/// The fast engine's tick. Tells whether the clock has just gone negative.
pub(crate) fn tick(storage: &mut Storage) -> bool {
    let (reading, ran_out) = reading(storage).overflowing_sub(STEP);
    storage.store(WORD, &reading.to_be_bytes(), 0).is_ok() && ran_out
}
