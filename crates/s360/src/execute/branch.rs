//! Branches. The branch address is formed before any register is changed.

use super::{Interpreter, Step, slot_of};
use crate::decode::Decoded;
use crate::processor::Register;

impl Interpreter<'_> {
    #[inline(always)]
    pub(super) fn branch(&mut self, i: &Decoded, address: u32) -> Step {
        self.branch_if(i, address, true)
    }

    #[inline(always)]
    fn branch_if(&mut self, i: &Decoded, address: u32, taken: bool) -> Step {
        if taken {
            self.slot = slot_of(address);
            self.budget.nanoseconds -= i64::from(i.extra_time);
        }
        Ok(())
    }

    /// Whether the mask has the bit of the present condition code.
    #[inline(always)]
    fn condition_met(&self, i: &Decoded) -> bool {
        (i.r1 as u32) & 8_u32.wrapping_shr(self.processor.condition.into()) != 0
    }

    #[inline(always)]
    pub(super) fn branch_on_condition(&mut self, i: &Decoded, address: u32) -> Step {
        self.branch_if(i, address, self.condition_met(i))
    }

    /// In the RR format, register 0 means that there is to be no branch.
    #[inline(always)]
    pub(super) fn branch_on_condition_to_register(&mut self, i: &Decoded, address: u32) -> Step {
        self.branch_if(i, address, self.condition_met(i) && i.r2 != Register::R0)
    }

    /// Saves the length code, condition code, program mask and next address in R1.
    #[inline(always)]
    fn link(&mut self, i: &Decoded, halfwords: u32) {
        let status = self.processor.condition << 4 | self.processor.program_mask;
        self.processor.general[i.r1] =
            halfwords << 30 | u32::from(status) << 24 | self.next_address();
    }

    #[inline(always)]
    pub(super) fn branch_and_link(&mut self, i: &Decoded, address: u32) -> Step {
        self.link(i, 2);
        self.branch(i, address)
    }

    #[inline(always)]
    pub(super) fn branch_and_link_to_register(&mut self, i: &Decoded, address: u32) -> Step {
        self.link(i, if self.subject { 2 } else { 1 });
        self.branch_if(i, address, i.r2 != Register::R0)
    }

    /// Takes one from R1, and tells whether anything is left.
    #[inline(always)]
    fn count_down(&mut self, i: &Decoded) -> bool {
        let count = &mut self.processor.general[i.r1];
        *count = count.wrapping_sub(1);
        *count != 0
    }

    #[inline(always)]
    pub(super) fn branch_on_count(&mut self, i: &Decoded, address: u32) -> Step {
        let more = self.count_down(i);
        self.branch_if(i, address, more)
    }

    #[inline(always)]
    pub(super) fn branch_on_count_to_register(&mut self, i: &Decoded, address: u32) -> Step {
        let more = self.count_down(i);
        self.branch_if(i, address, more && i.r2 != Register::R0)
    }

    /// The limit is read before the sum is stored, which matters when they are one register.
    #[inline(always)]
    pub(super) fn branch_on_index(&mut self, i: &Decoded, address: u32, if_high: bool) -> Step {
        let general = &mut self.processor.general;
        let limit = general[i.r2.odd()] as i32;
        let sum = general[i.r1].wrapping_add(general[i.r2]);
        general[i.r1] = sum;
        self.branch_if(i, address, (sum as i32 > limit) == if_high)
    }

    #[inline(always)]
    pub(super) fn set_program_mask(&mut self, i: &Decoded) -> Step {
        self.step_over(1);
        let status = (self.processor.general[i.r1] >> 24) as u8;
        self.processor.condition = status >> 4 & 3;
        self.processor.program_mask = status & 15;
        Ok(())
    }
}
