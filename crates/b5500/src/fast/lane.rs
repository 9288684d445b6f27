//! The fast lane of word mode: the plain cases of the commonest syllables.
//!
//! Here nothing interrupts and no state changes, so the compiler can keep the stack and the
//! budget in the host's registers. A syllable that is anything more is left
//! undone, with at most its stack adjusted, for the whole operator to execute in the same time.

use std::cmp::Ordering;

use super::arithmetic::{self, Outcome};
use super::branch::TAKEN;
use super::call::INDEXING;
use super::word_mode::DECODED;
use super::{Budget, Core, READ, REFETCH, WRITE};
use crate::memory::Words;
use crate::operator::WordOperator as Op;
use crate::processor::{Sequence, Stack};
use crate::word::{ADDRESS, Address, FLAG, Field, SIZE, Word};

/// The flag, control and presence bits, and what they are in a present data descriptor.
const KIND: Field = Field::bits(48, 46);
const DATA: u64 = 0b101;

/// What the lane knows of the processor's context.
struct Bounds {
    floor: u32,
    span: u32,
    /// The 64 words in which the stack overflows.
    overflow: u32,
    table: u32,
    /// Whether high relative addresses are from F, and whether that is in its register.
    salf: bool,
    frame: Option<u32>,
}

struct Lane<'a> {
    stack: Stack,
    sequence: Sequence,
    budget: Budget,
    bounds: &'a Bounds,
    words: &'a mut Words,
}

impl Core<'_> {
    /// Executes syllables until the budget is spent, or the next is not for the lane. Tells
    /// whether it was the latter: that syllable has been begun, and must be finished.
    #[inline(never)]
    pub(super) fn run_lane(&mut self) -> bool {
        let Self { stack, sequence, budget, floor, span, ref context, .. } = *self;
        if context.varf {
            return true;
        }
        let bounds = Bounds {
            floor,
            span,
            overflow: context.r.into(),
            table: context.table(0).get(),
            salf: context.salf,
            frame: (context.salf && !context.msff).then_some(context.f.get()),
        };
        // The compiler is to read the bounds from memory, and keep its registers for the rest.
        let bounds = std::hint::black_box(&bounds);
        let mut lane = Lane { stack, sequence, budget, bounds, words: self.words };
        let undone = loop {
            if lane.step().is_none() {
                break true;
            } else if lane.budget.0 < 0 {
                break false;
            }
        };
        (self.stack, self.sequence, self.budget) = (lane.stack, lane.sequence, lane.budget);
        undone
    }
}

impl Lane<'_> {
    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        if self.sequence.next.l() == 0 {
            self.sequence =
                Sequence::at(self.sequence.next, *self.cell(self.sequence.next.c().get())?);
        }
        let syllable = (self.sequence.p >> 52) as u32;
        match DECODED[syllable as usize] {
            Op::Litc => {
                self.empty_a()?;
                (self.stack.a, self.stack.arof) = (Word((syllable / 4).into()), true);
                self.done(Op::Litc, 0)
            }
            Op::Opdc => self.call_relative(self.relative(syllable / 4)?, Op::Opdc),
            Op::Desc => self.call_relative(self.relative(syllable / 4)?, Op::Desc),
            Op::Coc => self.construct_call(Op::Coc),
            Op::Cdc => self.construct_call(Op::Cdc),
            Op::Add => self.calculate(Op::Add, arithmetic::add),
            Op::Sub => self.calculate(Op::Sub, arithmetic::subtract),
            Op::Mul => self.calculate(Op::Mul, arithmetic::multiply),
            Op::Div => self.calculate(Op::Div, arithmetic::divide),
            Op::Geq => self.relate(Op::Geq, Ordering::is_ge),
            Op::Gtr => self.relate(Op::Gtr, Ordering::is_gt),
            Op::Neq => self.relate(Op::Neq, Ordering::is_ne),
            Op::Leq => self.relate(Op::Leq, Ordering::is_le),
            Op::Lss => self.relate(Op::Lss, Ordering::is_lt),
            Op::Eql => self.relate(Op::Eql, Ordering::is_eq),
            Op::Idv => self.calculate(Op::Idv, arithmetic::integer_divide),
            Op::Rdv => self.calculate(Op::Rdv, arithmetic::remainder),
            Op::Std => self.store(Op::Std),
            Op::Snd => self.store(Op::Snd),
            Op::Lod => {
                self.fill_a()?;
                self.stack.a = *self.addressed_by_a()?;
                self.done(Op::Lod, READ)
            }
            Op::Bfw => self.branch(Op::Bfw, 1),
            Op::Bbw => self.branch(Op::Bbw, -1),
            Op::Bfc => self.branch_if_false(Op::Bfc, 1),
            Op::Bbc => self.branch_if_false(Op::Bbc, -1),
            _ => None,
        }
    }

    /// Counts a syllable that has taken so many clocks more than its operator's own.
    #[inline(always)]
    fn done(&mut self, operator: Op, clocks: u32) -> Option<()> {
        self.budget.count(operator.clocks() + clocks);
        self.sequence = Sequence { next: self.sequence.next.moved(1), p: self.sequence.p << 12 };
        Some(())
    }

    #[inline(always)]
    fn cell(&mut self, address: u32) -> Option<&mut Word> {
        let allowed = address.wrapping_sub(self.bounds.floor) < self.bounds.span;
        allowed.then(|| &mut self.words[Address::new(address).index()])
    }

    #[inline(always)]
    fn relative(&self, code: u32) -> Option<u32> {
        match code {
            _ if code < 0o1000 || !self.bounds.salf => Some(self.bounds.table + code),
            ..0o1400 => Some(self.bounds.frame? + code - 0o1000),
            0o1600.. => Some(self.bounds.frame?.wrapping_sub(code - 0o1600)),
            _ => None,
        }
    }

    #[inline(always)]
    fn push_up(&mut self) -> Option<Word> {
        let word = *self.cell(self.stack.s.get())?;
        self.stack.s = self.stack.s.minus(1);
        self.budget.spend(READ);
        Some(word)
    }

    #[inline(always)]
    fn empty_a(&mut self) -> Option<()> {
        if self.stack.arof {
            if self.stack.brof {
                let s = self.stack.s.plus(1);
                if s.get() / 64 == self.bounds.overflow {
                    return None;
                }
                *self.cell(s.get())? = self.stack.b;
                self.stack.s = s;
                self.budget.spend(WRITE);
            }
            (self.stack.b, self.stack.arof, self.stack.brof) = (self.stack.a, false, true);
        }
        Some(())
    }

    #[inline(always)]
    fn fill_a(&mut self) -> Option<()> {
        if !self.stack.arof {
            self.stack.a = if self.stack.brof { self.stack.b } else { self.push_up()? };
            (self.stack.arof, self.stack.brof) = (true, false);
        }
        Some(())
    }

    #[inline(always)]
    fn fill_both(&mut self) -> Option<(Word, Word)> {
        self.fill_a()?;
        if !self.stack.brof {
            (self.stack.b, self.stack.brof) = (self.push_up()?, true);
        }
        Some((self.stack.a, self.stack.b))
    }

    #[inline(always)]
    fn call_relative(&mut self, address: u32, operator: Op) -> Option<()> {
        self.empty_a()?;
        let word = *self.cell(address)?;
        if word.has(FLAG) {
            let index = self.stack.brof.then_some(self.stack.b);
            return self.call_descriptor(word, index, operator, READ);
        }
        self.stack.a =
            if operator == Op::Opdc { word } else { Word::descriptor(Address::new(address)) };
        self.stack.arof = true;
        self.done(operator, READ)
    }

    #[inline(always)]
    fn construct_call(&mut self, operator: Op) -> Option<()> {
        let (index, descriptor) = self.fill_both()?;
        descriptor.has(SIZE).then_some(())?;
        self.call_descriptor(descriptor.with(FLAG, 1), Some(index), operator, 0)
    }

    /// Ends a call that has found a present data descriptor, with a whole number for any index.
    #[inline(always)]
    fn call_descriptor(
        &mut self,
        mut word: Word,
        index: Option<Word>,
        operator: Op,
        mut clocks: u32,
    ) -> Option<()> {
        (word.get(KIND) == DATA).then_some(())?;
        let indexed = word.has(SIZE);
        if indexed {
            let offset = index?.0;
            (offset < word.get(SIZE)).then_some(())?;
            word = word.with(SIZE, 0).with(ADDRESS, word.0 + offset);
            clocks += INDEXING;
        }
        if matches!(operator, Op::Opdc | Op::Coc) {
            word = Some(*self.cell(word.address(ADDRESS).get())?).filter(|word| !word.has(FLAG))?;
            clocks += READ;
        }
        (self.stack.a, self.stack.arof) = (word, true);
        self.stack.brof &= !indexed;
        self.done(operator, clocks)
    }

    #[inline(always)]
    fn calculate(
        &mut self,
        operator: Op,
        operation: impl FnOnce(Word, Word) -> Outcome<Word>,
    ) -> Option<()> {
        let (a, b) = self.fill_both()?;
        let (result, None) = operation(b, a) else {
            return None;
        };
        (self.stack.b, self.stack.arof) = (result, false);
        self.done(operator, 0)
    }

    #[inline(always)]
    fn relate(&mut self, operator: Op, holds: impl FnOnce(Ordering) -> bool) -> Option<()> {
        let (a, b) = self.fill_both()?;
        (self.stack.b, self.stack.arof) = (Word(holds(arithmetic::compare(b, a)).into()), false);
        self.done(operator, 0)
    }

    #[inline(always)]
    fn addressed_by_a(&mut self) -> Option<&mut Word> {
        match self.stack.a {
            a if !a.has(FLAG) => self.cell(self.relative(a.0 as u32 % 0o2000)?),
            a if a.is_absent() => None,
            a => self.cell(a.address(ADDRESS).get()),
        }
    }

    #[inline(always)]
    fn store(&mut self, operator: Op) -> Option<()> {
        let (_, b) = self.fill_both()?;
        *self.addressed_by_a()? = b;
        (self.stack.arof, self.stack.brof) = (false, operator == Op::Snd);
        self.done(operator, WRITE)
    }

    #[inline(always)]
    fn branch(&mut self, operator: Op, direction: i32) -> Option<()> {
        self.fill_a()?;
        let distance = Some(self.stack.a.0).filter(|&distance| distance < 4096)?;
        let target = self.sequence.next.moved(1 + direction * distance as i32);
        self.sequence = Sequence::at(target, *self.cell(target.c().get())?);
        self.stack.arof = false;
        self.budget.count(operator.clocks() + TAKEN + REFETCH);
        Some(())
    }

    #[inline(always)]
    fn branch_if_false(&mut self, operator: Op, direction: i32) -> Option<()> {
        let (_, b) = self.fill_both()?;
        if b.0 % 2 == 1 { self.done(operator, 0) } else { self.branch(operator, direction) }?;
        (self.stack.arof, self.stack.brof) = (false, false);
        Some(())
    }
}
