//! A program as it lies in memory.

/// A program ready to be placed in memory and started.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// What is placed in memory. Where segments overlap, the later one wins.
    pub segments: Vec<Segment>,
    /// Where to start. Without it the machine starts as it does after its load key.
    pub entry: Option<u32>,
}

/// A run of consecutive memory cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    /// The address of the first cell.
    pub address: u32,
    /// One value for each addressable cell: a byte, a character or a word.
    pub cells: Vec<u64>,
}
