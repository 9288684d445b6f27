//! The fast lane of word mode: the plain cases of the commonest syllables.
//!
//! Each has a handler for each way in which A and B can be occupied, so occupancy is never tested.
//! A syllable that is anything more is left undone, with at most its stack adjusted, for the whole
//! operator to execute in the same time.

use std::cmp::Ordering;

use super::arithmetic::{
    Outcome, add, compare, divide, integer_divide, multiply, plain_difference, plain_product,
    plain_sum, remainder, subtract,
};
use super::branch::TAKEN;
use super::call::INDEXING;
use super::thread::{Handler, by_syllable};
use super::word_mode::dial;
use super::{Budget, Core, READ, REFETCH, WRITE};
use crate::operator::WordOperator as Op;
use crate::processor::{Position, Sequence};
use crate::word::{ADDRESS, Address, EXPONENT, FLAG, Field, SIGN, SIZE, Word};

/// The flag, control and presence bits, and what they are in a present data descriptor.
const KIND: Field = Field::bits(48, 46);
const DATA: u64 = 0b101;
/// The cells that an address relative to R can reach.
const TABLE: u32 = 0o2000;

/// By AROF, BROF and syllable.
static HANDLERS: [[[Handler; 4096]; 2]; 2] = {
    let decoded = Op::DECODED;
    [
        [
            by_syllable!(decoded, handler::<false, false>),
            by_syllable!(decoded, handler::<false, true>),
        ],
        [
            by_syllable!(decoded, handler::<true, false>),
            by_syllable!(decoded, handler::<true, true>),
        ],
    ]
};

/// What a handler returns, unless it leaves its syllable undone.
type Rest = Option<bool>;

const fn handler<const AROF: bool, const BROF: bool>(operator: Op) -> Handler {
    macro_rules! handlers {
        (|$lane:ident| $($name:pat => $action:expr,)*) => {
            match operator {
                $($name => |core, p, next, budget| {
                    execute::<AROF, BROF>(core, p, next, budget, #[inline(always)] |$lane| $action)
                },)*
            }
        };
    }
    // The rest of an action, which must be inlined for its last call to be a jump.
    macro_rules! rest {
        ($method:ident $arguments:tt) => {
            #[inline(always)]
            |lane| lane.$method $arguments
        };
    }
    handlers! { |lane|
        Op::Litc => lane.call_literal(),
        Op::Opdc => lane.call_relative(Op::Opdc, rest!(call_indexed(Op::Opdc))),
        Op::Desc => lane.call_relative(Op::Desc, rest!(call_indexed(Op::Desc))),
        Op::Coc => lane.construct_call(Op::Coc),
        Op::Cdc => lane.construct_call(Op::Cdc),
        Op::Add => lane.calculate(Op::Add, plain_sum, rest!(result(Op::Add, add))),
        Op::Sub => lane.calculate(Op::Sub, plain_difference, rest!(result(Op::Sub, subtract))),
        Op::Mul => lane.calculate(Op::Mul, plain_product, rest!(result(Op::Mul, multiply))),
        Op::Div => lane.result(Op::Div, divide),
        Op::Idv => lane.result(Op::Idv, integer_divide),
        Op::Rdv => lane.result(Op::Rdv, remainder),
        Op::Geq => lane.relate(Op::Geq, Ordering::is_ge),
        Op::Gtr => lane.relate(Op::Gtr, Ordering::is_gt),
        Op::Neq => lane.relate(Op::Neq, Ordering::is_ne),
        Op::Leq => lane.relate(Op::Leq, Ordering::is_le),
        Op::Lss => lane.relate(Op::Lss, Ordering::is_lt),
        Op::Eql => lane.relate(Op::Eql, Ordering::is_eq),
        Op::Std => lane.store(Op::Std),
        Op::Snd => lane.store(Op::Snd),
        Op::Isd => lane.store(Op::Isd),
        Op::Isn => lane.store(Op::Isn),
        Op::Ssp => lane.change_a(Op::Ssp, |a| a.with(SIGN, 0)),
        Op::Dia => lane.dial(Op::Dia),
        Op::Dib => lane.dial(Op::Dib),
        Op::Nop => lane.done(Op::Nop, 0),
        Op::Dup => lane.duplicate(),
        Op::Lod => lane.load(),
        Op::Bfw => lane.branch(Op::Bfw, 1, false),
        Op::Bbw => lane.branch(Op::Bbw, -1, false),
        Op::Bfc => lane.branch_if_false(Op::Bfc, 1),
        Op::Bbc => lane.branch_if_false(Op::Bbc, -1),
        _ => Some(lane.leave(true)),
    }
}

/// The registers that the lane holds, which are stale in the core until it leaves.
struct Lane<'a, 'b> {
    core: &'a mut Core<'b>,
    arof: bool,
    brof: bool,
    sequence: Sequence,
    budget: Budget,
}

#[inline(always)]
fn execute<const AROF: bool, const BROF: bool>(
    core: &mut Core,
    p: u64,
    next: Position,
    budget: Budget,
    action: impl FnOnce(&mut Lane) -> Rest,
) -> bool {
    let mut lane = Lane { core, arof: AROF, brof: BROF, sequence: Sequence { next, p }, budget };
    action(&mut lane).unwrap_or_else(|| lane.leave(true))
}

/// The same out of line, so that the host's registers are saved only on the way that needs them.
#[inline(never)]
fn execute_aside<const AROF: bool, const BROF: bool>(
    core: &mut Core,
    p: u64,
    next: Position,
    budget: Budget,
    action: impl FnOnce(&mut Lane) -> Rest,
) -> bool {
    execute::<AROF, BROF>(core, p, next, budget, action)
}

impl Core<'_> {
    /// Executes syllables until the budget is spent, or the next is not for the lane. Tells
    /// whether it was the latter: that syllable has been begun, and must be finished.
    #[inline(always)]
    pub(super) fn run_lane(&mut self) -> bool {
        let Self { stack, sequence, budget, floor, span, .. } = *self;
        // With the whole table in reach, an address in it needs no check.
        if self.context.varf || self.context.table(0).get().wrapping_sub(floor) > span - TABLE {
            return true;
        }
        Lane { core: self, arof: stack.arof, brof: stack.brof, sequence, budget }.go_on()
    }
}

impl Lane<'_, '_> {
    #[inline(always)]
    fn go_on(&mut self) -> bool {
        if self.budget.0 < 0 {
            self.leave(false)
        } else if self.sequence.next.l() == 0 {
            self.aside(
                #[inline(always)]
                |lane| {
                    let word = lane.cell(lane.sequence.next.c().get())?;
                    lane.sequence.p = Sequence::at(Position::default(), word).p;
                    Some(lane.dispatch())
                },
            )
        } else {
            self.dispatch()
        }
    }

    #[inline(always)]
    fn dispatch(&mut self) -> bool {
        let handlers = &HANDLERS[usize::from(self.arof)][usize::from(self.brof)];
        self.core.dispatch(handlers, self.sequence, self.budget)
    }

    #[inline(always)]
    fn aside(&mut self, action: impl FnOnce(&mut Lane) -> Rest) -> bool {
        let (Sequence { next, p }, budget) = (self.sequence, self.budget);
        match (self.arof, self.brof) {
            (false, false) => execute_aside::<false, false>(self.core, p, next, budget, action),
            (false, true) => execute_aside::<false, true>(self.core, p, next, budget, action),
            (true, false) => execute_aside::<true, false>(self.core, p, next, budget, action),
            (true, true) => execute_aside::<true, true>(self.core, p, next, budget, action),
        }
    }

    #[inline(always)]
    fn leave(&mut self, undone: bool) -> bool {
        (self.core.stack.arof, self.core.stack.brof) = (self.arof, self.brof);
        self.core.leave_thread(self.sequence, self.budget);
        undone
    }

    /// Counts a syllable that has taken so many clocks more than its operator's own, and goes on.
    #[inline(always)]
    fn done(&mut self, operator: Op, clocks: u32) -> Rest {
        self.budget.count(operator.clocks() + clocks);
        self.sequence = self.sequence.after();
        Some(self.go_on())
    }

    #[inline(always)]
    fn allowed(&self, address: u32) -> Option<Address> {
        (address.wrapping_sub(self.core.floor) < self.core.span).then_some(Address::new(address))
    }

    #[inline(always)]
    fn cell(&self, address: u32) -> Option<Word> {
        self.allowed(address).map(|address| self.core.words[address.index()])
    }

    /// The ten bits of a literal or a relative address.
    #[inline(always)]
    fn field(&self) -> u32 {
        (self.sequence.p >> 54) as u32
    }

    /// The address for ten bits, if it may be used.
    #[inline(always)]
    fn relative(&mut self, code: u32) -> Option<Address> {
        let context = &self.core.context;
        let address = match code {
            _ if code < 0o1000 || !context.salf => return Some(context.table(code)),
            _ if context.msff => return None,
            ..0o1400 => context.f.get() + code - 0o1000,
            0o1600.. => context.f.get().wrapping_sub(code - 0o1600),
            _ => return None,
        };
        self.allowed(address)
    }

    #[inline(always)]
    fn push_up(&mut self) -> Option<Word> {
        let s = self.core.stack.s;
        let word = self.cell(s.get())?;
        self.core.stack.s = s.minus(1);
        self.budget.spend(READ);
        Some(word)
    }

    #[inline(always)]
    fn empty_a(&mut self) -> Option<()> {
        if self.arof {
            if self.brof {
                let s = self.core.stack.s.get() + 1;
                if s / 64 == u32::from(self.core.context.r) {
                    return None;
                }
                self.core.stack.s = self.allowed(s)?;
                self.core.put(self.core.stack.s, self.core.stack.b);
                self.budget.spend(WRITE);
            }
            (self.core.stack.b, self.arof, self.brof) = (self.core.stack.a, false, true);
        }
        Some(())
    }

    #[inline(always)]
    fn fill_a(&mut self) -> Option<Word> {
        if !self.arof {
            self.core.stack.a = if self.brof { self.core.stack.b } else { self.push_up()? };
            (self.arof, self.brof) = (true, false);
        }
        Some(self.core.stack.a)
    }

    #[inline(always)]
    fn fill_both(&mut self) -> Option<(Word, Word)> {
        let a = self.fill_a()?;
        if !self.brof {
            (self.core.stack.b, self.brof) = (self.push_up()?, true);
        }
        Some((a, self.core.stack.b))
    }

    #[inline(always)]
    fn call_literal(&mut self) -> Rest {
        self.empty_a()?;
        (self.core.stack.a, self.arof) = (Word(self.field().into()), true);
        self.done(Op::Litc, 0)
    }

    #[inline(always)]
    fn call_relative(&mut self, operator: Op, flagged: impl FnOnce(&mut Lane) -> Rest) -> Rest {
        self.empty_a()?;
        let address = self.relative(self.field())?;
        let word = self.core.words[address.index()];
        if word.has(FLAG) {
            // The whole operator would put it there too.
            self.core.stack.a = word;
            return Some(self.aside(flagged));
        }
        self.core.stack.a = if operator == Op::Opdc { word } else { Word::descriptor(address) };
        self.arof = true;
        self.done(operator, READ)
    }

    /// Ends an operand or descriptor call that has read a word with a flag.
    #[inline(always)]
    fn call_indexed(&mut self, operator: Op) -> Rest {
        let (word, index) = (self.core.stack.a, self.core.stack.b);
        if word.has(SIZE) {
            self.brof.then_some(())?;
            return self.index(word, index, operator, READ);
        }
        (word.get(KIND) == DATA).then_some(())?;
        let (word, clocks) = self.called(word, operator)?;
        (self.core.stack.a, self.arof) = (word, true);
        self.done(operator, READ + clocks)
    }

    #[inline(always)]
    fn construct_call(&mut self, operator: Op) -> Rest {
        let (index, descriptor) = self.fill_both()?;
        self.index(descriptor.with(FLAG, 1), index, operator, 0)
    }

    /// Ends a call that has found a present data descriptor, and a whole number within its size.
    #[inline(always)]
    fn index(&mut self, descriptor: Word, index: Word, operator: Op, clocks: u32) -> Rest {
        (descriptor.get(KIND) == DATA && index.0 < descriptor.get(SIZE)).then_some(())?;
        let indexed = descriptor.with(SIZE, 0).with(ADDRESS, descriptor.0 + index.0);
        let (word, reading) = self.called(indexed, operator)?;
        (self.core.stack.a, self.arof, self.brof) = (word, true, false);
        self.done(operator, clocks + INDEXING + reading)
    }

    /// What a call makes of the descriptor of one word, and in how many clocks.
    #[inline(always)]
    fn called(&mut self, descriptor: Word, operator: Op) -> Option<(Word, u32)> {
        if matches!(operator, Op::Desc | Op::Cdc) {
            return Some((descriptor, 0));
        }
        let word = self.cell(descriptor.address(ADDRESS).get())?;
        (!word.has(FLAG)).then_some((word, READ))
    }

    #[inline(always)]
    fn calculate(
        &mut self,
        operator: Op,
        plain: impl FnOnce(Word, Word) -> Option<Word>,
        whole: impl FnOnce(&mut Lane) -> Rest,
    ) -> Rest {
        let (a, b) = self.fill_both()?;
        match plain(b, a) {
            Some(result) => self.result(operator, |_, _| (result, None)),
            None => Some(self.aside(whole)),
        }
    }

    #[inline(always)]
    fn result(
        &mut self,
        operator: Op,
        operation: impl FnOnce(Word, Word) -> Outcome<Word>,
    ) -> Rest {
        let (a, b) = self.fill_both()?;
        let (result, None) = operation(b, a) else {
            return None;
        };
        (self.core.stack.b, self.arof) = (result, false);
        self.done(operator, 0)
    }

    #[inline(always)]
    fn relate(&mut self, operator: Op, holds: impl FnOnce(Ordering) -> bool) -> Rest {
        self.result(operator, |b, a| (Word(holds(compare(b, a)).into()), None))
    }

    #[inline(always)]
    fn addressed_by(&mut self, a: Word) -> Option<Address> {
        if !a.has(FLAG) {
            self.relative(a.0 as u32 % 0o2000)
        } else if a.is_absent() {
            None
        } else {
            self.allowed(a.address(ADDRESS).get())
        }
    }

    #[inline(always)]
    fn change_a(&mut self, operator: Op, change: impl FnOnce(Word) -> Word) -> Rest {
        self.core.stack.a = change(self.fill_a()?);
        self.done(operator, 0)
    }

    #[inline(always)]
    fn dial(&mut self, operator: Op) -> Rest {
        let (context, setting) = (&mut self.core.context, dial(self.sequence.syllable()));
        if operator == Op::Dia {
            (context.g, context.h) = setting;
        } else {
            (context.k, context.v) = setting;
        }
        self.done(operator, 0)
    }

    #[inline(always)]
    fn duplicate(&mut self) -> Rest {
        self.empty_a()?;
        self.brof.then_some(())?;
        (self.core.stack.a, self.arof) = (self.core.stack.b, true);
        self.done(Op::Dup, 0)
    }

    #[inline(always)]
    fn load(&mut self) -> Rest {
        let a = self.fill_a()?;
        let address = self.addressed_by(a)?;
        self.core.stack.a = self.core.words[address.index()];
        self.done(Op::Lod, READ)
    }

    #[inline(always)]
    fn store(&mut self, operator: Op) -> Rest {
        let (a, b) = self.fill_both()?;
        (matches!(operator, Op::Std | Op::Snd) || !b.has(EXPONENT)).then_some(())?;
        let address = self.addressed_by(a)?;
        self.core.put(address, b);
        (self.arof, self.brof) = (false, matches!(operator, Op::Snd | Op::Isn));
        self.done(operator, WRITE)
    }

    #[inline(always)]
    fn branch(&mut self, operator: Op, direction: i32, conditional: bool) -> Rest {
        let distance = Some(self.fill_a()?.0).filter(|&distance| distance < 4096)?;
        let target = self.sequence.next.moved(1 + direction * distance as i32);
        self.sequence = Sequence::at(target, self.cell(target.c().get())?);
        (self.arof, self.brof) = (false, self.brof && !conditional);
        self.budget.count(operator.clocks() + TAKEN + REFETCH);
        Some(if self.budget.0 < 0 { self.leave(false) } else { self.dispatch() })
    }

    #[inline(always)]
    fn branch_if_false(&mut self, operator: Op, direction: i32) -> Rest {
        let (_, b) = self.fill_both()?;
        if b.0 % 2 == 0 {
            return self.branch(operator, direction, true);
        }
        (self.arof, self.brof) = (false, false);
        self.done(operator, 0)
    }
}
