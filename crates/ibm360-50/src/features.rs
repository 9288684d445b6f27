//! The features that an installation may lack.

use glasshouse_s360::{Model, Timing};
use serde::{Deserialize, Serialize};

use crate::opcode::{ISK, SSK};
use crate::timing;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Features {
    pub(crate) decimal: bool,
    pub(crate) floating_point: bool,
    pub(crate) protection: bool,
    pub(crate) timer: bool,
}

impl Features {
    pub(crate) const ALL: Self =
        Self { decimal: true, floating_point: true, protection: true, timer: true };
}

impl Model for Features {
    fn is_installed(&self, code: u8) -> bool {
        match code {
            SSK | ISK => self.protection,
            0x20..=0x3F | 0x60..=0x7F => self.floating_point,
            0xDE | 0xDF | 0xF8..=0xFD => self.decimal,
            _ => true,
        }
    }

    fn timing(&self, instruction: [u8; 6]) -> Timing {
        timing::of(instruction)
    }
}
