//! As much of a channel command word as loading from cards needs.

use super::number;

pub(super) const LENGTH: usize = 8;

const READ: u8 = 0x02;
const TRANSFER_IN_CHANNEL: u8 = 0x08;

pub(super) const CHAIN_DATA: u8 = 0x80;
pub(super) const CHAIN_COMMAND: u8 = 0x40;
pub(super) const SUPPRESS_LENGTH: u8 = 0x20;
pub(super) const SKIP: u8 = 0x10;

#[derive(Clone, Copy)]
pub(super) struct Ccw {
    pub(super) command: u8,
    pub(super) address: usize,
    pub(super) flags: u8,
    pub(super) count: usize,
}

impl Ccw {
    /// What the load key does by itself: read a PSW and two CCWs, and go on with the first of them.
    pub(super) const INITIAL: Self = Self::read(0, 24);

    /// Reads the first `count` columns of a card and goes on to the next CCW.
    pub(super) const fn read(address: usize, count: usize) -> Self {
        Self { command: READ, address, flags: CHAIN_COMMAND | SUPPRESS_LENGTH, count }
    }

    pub(super) const fn transfer(address: usize) -> Self {
        Self { command: TRANSFER_IN_CHANNEL, address, flags: 0, count: 1 }
    }

    pub(super) fn from_bytes(bytes: [u8; LENGTH]) -> Self {
        let (address, count) = (number(&bytes[1..4]), number(&bytes[6..]));
        Self { command: bytes[0], address, flags: bytes[4], count }
    }

    pub(super) fn to_bytes(self) -> [u8; LENGTH] {
        let [.., high, middle, low] = self.address.to_be_bytes();
        let [.., count_high, count_low] = self.count.to_be_bytes();
        [self.command, high, middle, low, self.flags, 0, count_high, count_low]
    }

    /// Whether it reads a card as EBCDIC and feeds the next, into any of the three stackers.
    pub(super) fn is_read(self) -> bool {
        matches!(self.command, READ | 0x42 | 0x82)
    }

    pub(super) fn is_transfer(self) -> bool {
        self.command & 0x0F == TRANSFER_IN_CHANNEL
    }

    pub(super) fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}
