//! The trace: a line for each instruction.
//!
//! It drives the machine one instruction at a time, so a run without it pays nothing.

use std::fmt::Write;

use glasshouse_machine::{Limit, Machine, Register, Stop};

use crate::host_file::HostFile;

/// The instructions traced before the host is attended to.
const BATCH: u64 = 10_000;

/// Runs as [`Machine::run`] does, but may stop with [`Stop::Time`] before the limit.
pub(crate) fn run(machine: &mut dyn Machine, limit: Limit, file: &mut HostFile) -> Stop {
    let radix = machine.description().radix;
    // This passes any wait, so that the next instruction is the one that will be executed.
    let mut stop = machine.run(limit.or_after(machine.instructions()));
    let mut before = machine.registers();
    for _ in 0..BATCH {
        let count = machine.instructions();
        if stop != Stop::Instructions || count >= limit.instructions {
            return stop;
        }
        let mut line =
            format!("{:>14}  {:48}", machine.now().to_string(), machine.next_instruction());
        stop = machine.run(limit.or_after(count + 1));
        if machine.instructions() == count {
            return stop;
        }
        let after = machine.registers();
        for (Register { name, digits, value, .. }, _) in
            after.iter().zip(&before).filter(|(new, old)| new.value != old.value)
        {
            let _ = write!(line, " {name}={}", radix.format(*value, *digits));
        }
        file.append(line.trim_end().as_bytes());
        file.append(b"\n");
        before = after;
    }
    if stop == Stop::Instructions { Stop::Time } else { stop }
}
