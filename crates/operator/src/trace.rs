//! The trace: a line for each instruction, or for each cycle of the micro engine.
//!
//! It drives the machine one step at a time, so a run without it pays nothing.

use std::fmt::Write;

use glasshouse_machine::{Engine, Limit, Machine, Register, Stop};

use crate::host_file::HostFile;

/// The steps traced before the host is attended to.
const BATCH: u64 = 10_000;

/// The registers that a step can change.
pub(crate) fn all_registers(machine: &dyn Machine) -> Vec<Register> {
    let control = (machine.engine() != Engine::Fast).then(|| machine.control_registers());
    control.into_iter().flatten().chain(machine.registers()).collect()
}

/// ` name=value` for each register that is not as it was `before`.
pub(crate) fn changes(machine: &dyn Machine, before: &[Register], after: &[Register]) -> String {
    let mut text = String::new();
    for (Register { name, digits, value, .. }, _) in
        after.iter().zip(before).filter(|(new, old)| new.value != old.value)
    {
        let _ = write!(text, " {name}={}", machine.description().radix.format(*value, *digits));
    }
    text
}

/// Runs as [`Machine::run`] does, but may stop with [`Stop::Time`] before the limit.
pub(crate) fn run(machine: &mut dyn Machine, limit: Limit, file: &mut HostFile) -> Stop {
    let by_cycle = machine.engine() != Engine::Fast;
    let count =
        |machine: &dyn Machine| if by_cycle { machine.cycles() } else { machine.instructions() };
    let (last, ready) = if by_cycle {
        (limit.cycles, Stop::Cycles)
    } else {
        (limit.instructions, Stop::Instructions)
    };
    let up_to = |count| if by_cycle { limit.or_at_cycle(count) } else { limit.or_after(count) };

    // This passes any wait, so that the next step is the one that will be taken.
    let mut stop = machine.run(up_to(count(machine)));
    let mut before = all_registers(machine);
    for _ in 0..BATCH {
        let done = count(machine);
        if stop != ready || done >= last {
            return stop;
        }
        let what = if by_cycle { machine.next_cycle() } else { machine.next_instruction() };
        let line = format!(
            "{:>15}  {what:48}",
            format!("{:.*}", if by_cycle { 7 } else { 6 }, machine.now())
        );
        stop = machine.run(up_to(done + 1));
        if count(machine) == done {
            return stop;
        }
        let after = all_registers(machine);
        file.append((line + &changes(machine, &before, &after)).trim_end().as_bytes());
        file.append(b"\n");
        before = after;
    }
    if stop == ready { Stop::Time } else { stop }
}
