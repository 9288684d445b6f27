//! Floating-point instructions. `BITS` is [`SHORT`] or [`LONG`].

use super::{Interpreter, Step};
use crate::Exception;
use crate::arithmetic::floating::{self, LONG, Outcome, SHORT};
use crate::decode::Decoded;

impl Interpreter<'_> {
    /// RR: the long number in R2.
    #[inline(always)]
    pub(super) fn long_register(&mut self, i: &Decoded) -> u64 {
        self.step_over(1);
        self.processor.floating[i.r2.floating()]
    }

    /// RR: the short number in R2.
    #[inline(always)]
    pub(super) fn short_register(&mut self, i: &Decoded) -> u64 {
        self.long_register(i) & SHORT
    }

    /// RX: the short number at the operand address.
    #[inline(always)]
    pub(super) fn short(&mut self, i: &Decoded) -> Result<u64, Exception> {
        Ok(u64::from(self.word(i)?) << 32)
    }

    #[inline(always)]
    fn first<const BITS: u64>(&self, i: &Decoded) -> u64 {
        self.processor.floating[i.r1.floating()] & BITS
    }

    /// A short number leaves the right half of the register alone.
    #[inline(always)]
    pub(super) fn load_floating<const BITS: u64>(&mut self, i: &Decoded, number: u64) -> Step {
        let register = &mut self.processor.floating[i.r1.floating()];
        *register = *register & !BITS | number;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn load_and_test<const BITS: u64>(
        &mut self,
        i: &Decoded,
        number: u64,
        sign: impl Fn(u64) -> u64,
    ) -> Step {
        self.put::<BITS>(i, sign(number), true)
    }

    /// Stores a result, or a true zero in its place if its exception is masked.
    #[inline(always)]
    fn deliver<const BITS: u64>(
        &mut self,
        i: &Decoded,
        outcome: Outcome,
        sets_condition: bool,
    ) -> Step {
        match outcome {
            (number, None) => self.put::<BITS>(i, number, sets_condition),
            (number, Some(exception)) if exception.allowed_by(self.processor.program_mask) => {
                self.put::<BITS>(i, number, sets_condition)?;
                Err(exception.into())
            }
            _ => self.put::<BITS>(i, 0, sets_condition),
        }
    }

    #[inline(always)]
    fn put<const BITS: u64>(&mut self, i: &Decoded, number: u64, sets_condition: bool) -> Step {
        if sets_condition {
            self.processor.condition = floating::condition(number);
        }
        self.load_floating::<BITS>(i, number)
    }

    /// The additions and subtractions, which alone set the condition code.
    #[inline(always)]
    pub(super) fn sum<const BITS: u64>(
        &mut self,
        i: &Decoded,
        operand: u64,
        how: impl Fn(u64, u64) -> Outcome,
    ) -> Step {
        self.deliver::<BITS>(i, how(self.first::<BITS>(i), operand), true)
    }

    #[inline(always)]
    pub(super) fn compare_floating<const BITS: u64>(&mut self, i: &Decoded, operand: u64) -> Step {
        self.processor.condition = floating::order::<BITS>(self.first::<BITS>(i), operand);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn halve<const BITS: u64>(&mut self, i: &Decoded, operand: u64) -> Step {
        self.deliver::<BITS>(i, floating::halve::<BITS>(operand), false)
    }

    #[inline(always)]
    pub(super) fn multiply_short(&mut self, i: &Decoded, operand: u64) -> Step {
        self.deliver::<LONG>(i, floating::multiply_short(self.first::<SHORT>(i), operand), false)
    }

    #[inline(always)]
    pub(super) fn multiply_long(&mut self, i: &Decoded, operand: u64) -> Step {
        self.deliver::<LONG>(i, floating::multiply_long(self.first::<LONG>(i), operand), false)
    }

    #[inline(always)]
    pub(super) fn divide_floating<const BITS: u64>(&mut self, i: &Decoded, operand: u64) -> Step {
        let quotient = floating::divide::<BITS>(self.first::<BITS>(i), operand);
        self.deliver::<BITS>(i, quotient.ok_or(Exception::FloatingPointDivide)?, false)
    }

    #[inline(always)]
    pub(super) fn store_short(&mut self, i: &Decoded, address: u32) -> Step {
        self.store(address, ((self.first::<SHORT>(i) >> 32) as u32).to_be_bytes())
    }

    #[inline(always)]
    pub(super) fn store_long(&mut self, i: &Decoded, address: u32) -> Step {
        self.store(address, self.first::<LONG>(i).to_be_bytes())
    }
}
