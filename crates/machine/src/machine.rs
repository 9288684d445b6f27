//! The trait through which any machine is operated.

use crate::{Description, Medium, Output, Program, Register, Time, Unit};

/// A machine with its peripherals and their media.
pub trait Machine {
    /// What kind of machine it is.
    fn description(&self) -> Description;

    /// Its peripheral units. The other methods name one by its index here.
    fn units(&self) -> Vec<Unit>;

    /// The simulated time since power-on.
    fn now(&self) -> Time;

    /// The instructions executed since power-on.
    fn instructions(&self) -> u64;

    /// Runs until `limit`, or until the operator is needed.
    ///
    /// It returns between instructions, with any interruption that is due already taken. How a run
    /// is cut into calls makes no difference to the machine.
    fn run(&mut self, limit: Limit) -> Stop;

    /// Hands over what the units have done since the last call, in order, each with its unit.
    fn take_output(&mut self) -> Vec<(usize, Output)>;

    /// Puts a medium into a unit.
    fn mount(&mut self, unit: usize, medium: Medium) -> Result<(), Refusal>;

    /// Empties a unit.
    fn unmount(&mut self, unit: usize);

    /// Presses the load key, with the switches set to `unit`.
    fn boot(&mut self, unit: usize) -> Result<(), Refusal>;

    /// Resets the machine, places a program in memory and makes it ready to run.
    fn load(&mut self, program: &Program) -> Result<(), Refusal>;

    /// Presses a key of the control panel or of the typewriter, named in lower case.
    fn press(&mut self, key: &str) -> Result<(), Refusal>;

    /// Whether the guest is waiting for a line from the typewriter's keyboard.
    fn awaits_line(&self) -> bool;

    /// Types the line that the guest is waiting for.
    fn enter_line(&mut self, line: &str) -> Result<(), Refusal>;

    /// Every register that a program can see.
    fn registers(&self) -> Vec<Register>;

    /// Sets one of [`Machine::registers`].
    fn set_register(&mut self, name: &str, value: u64) -> Result<(), Refusal>;

    /// All of memory, one value for each addressable cell.
    fn memory(&self) -> Vec<u64>;

    /// The address, contents and meaning of the next instruction, on one line.
    fn next_instruction(&self) -> String;
}

/// How far [`Machine::run`] may go. Both are counted from power-on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit {
    /// No instruction is begun from this instant on.
    pub time: Time,
    /// No instruction is begun once so many have been executed. A machine that is waiting goes on
    /// until it has one to begin.
    pub instructions: u64,
}

impl Limit {
    /// A limit on time alone.
    pub const fn at(time: Time) -> Self {
        Self { time, instructions: u64::MAX }
    }

    /// The same limit, with one on instructions too.
    pub const fn or_after(self, instructions: u64) -> Self {
        Self { instructions, ..self }
    }
}

/// Why [`Machine::run`] returned.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The limit on time was reached.
    Time,
    /// The limit on instructions was reached, and the next is ready to begin.
    Instructions,
    /// The typewriter has typed, or has unlocked its keyboard.
    Typewriter,
    /// The machine is waiting, and only the operator can end the wait.
    Idle,
    /// The machine has stopped for good, in the way described.
    Halted(String),
    /// The machine cannot get anywhere, for the reason given.
    Fault(String),
}

/// Why a machine will not do what it was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}; {remedy}")]
pub struct Refusal {
    cause: String,
    remedy: String,
}

impl Refusal {
    /// A refusal that says what is wrong, and what to do about it.
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { cause: cause.into(), remedy: remedy.into() }
    }
}
