//! The interval timer: a word in storage that the power line counts down.

use glasshouse_machine::Time;
use glasshouse_s360::Storage;

use crate::low_storage::{LowStorage, TIMER};

/// The surviving microprogram is from a 50 Hz machine. At either frequency the word loses 76,800
/// a second.
pub(crate) const PERIOD: Time = Time::millis(20);
const DECREMENT: i32 = 0x600;

/// About four hours. A supervisor that uses the timer as a clock sets it to nearly twice this.
const HORIZON: i32 = 0x4000_0000;

fn value(storage: &Storage) -> i32 {
    i32::from_be_bytes(storage.get(TIMER))
}

/// Counts one period, and tells whether the timer has just gone negative.
pub(crate) fn tick(storage: &mut Storage) -> bool {
    let before = value(storage);
    let after = before.wrapping_sub(DECREMENT);
    storage.put(TIMER, &after.to_be_bytes());
    before >= 0 && after < 0
}

/// Whether a waiting program may be waiting for the timer. It always interrupts in the end, so
/// without a horizon no machine would ever count as idle.
pub(crate) fn is_running_out(storage: &Storage) -> bool {
    (0..HORIZON).contains(&value(storage))
}
