//! Character mode: the dispatch, and the operators on addresses, loops and the tally (section 4).

use std::cmp::Ordering;

use super::{Core, Request};
use crate::operator::CharacterOperator as Op;
use crate::processor::{Cause, Position};
use crate::word::{ADDRESS, Address, FLAG, FRAME, MANTISSA, Word, saved};

static DECODED: [Op; 4096] = Op::DECODED;

impl Core<'_> {
    /// Executes syllables until the burst ends, or word mode begins.
    #[inline(never)]
    pub(super) fn run_characters(&mut self) {
        while self.budget.0 >= 0 {
            let syllable = self.next_syllable();
            self.execute_character(syllable);
        }
    }

    /// Executes a syllable. Only the common operators are here.
    #[inline(always)]
    fn execute_character(&mut self, syllable: u16) {
        let operator = DECODED[usize::from(syllable)];
        let count = (syllable >> 6) as u8;
        dispatch! { self, operator,
            Trs => self.transfer(count, |source, _| source),
            Trw => self.transfer_words(count),
            Ceq => self.compare(count, Ordering::is_eq),
            Cne => self.compare(count, Ordering::is_ne),
            Ceg => self.compare(count, Ordering::is_ge),
            Cgr => self.compare(count, Ordering::is_gt),
            Cel => self.compare(count, Ordering::is_le),
            Cls => self.compare(count, Ordering::is_lt),
            Teq => self.test(count, Ordering::is_eq),
            Tne => self.test(count, Ordering::is_ne),
            Teg => self.test(count, Ordering::is_ge),
            Tgr => self.test(count, Ordering::is_gt),
            Tel => self.test(count, Ordering::is_le),
            Tls => self.test(count, Ordering::is_lt),
            Tan => self.test_alphanumeric(count),
            Sfs => self.skip_source(count.into()),
            Srs => self.skip_source(-i32::from(count)),
            Sfd => self.skip_destination(count.into()),
            Srd => self.skip_destination(-i32::from(count)),
            Rsa => self.recall_source(count),
            Rda => self.recall_destination(count),
            Ses => self.set_source(Word::descriptor(self.below_f(count))),
            Sed => self.set_destination(Word::descriptor(self.below_f(count))),
            Ssa => self.store_source(count),
            Stc => self.store_tally(count),
            Sec => self.context.r = count.into(),
            Inc => self.context.r = (self.context.r % 64 + u16::from(count)) % 64,
            Bns => self.begin_loop(count),
            Ens => self.end_loop(),
            Jns => self.jump_out(count),
            Jfw => self.jump_by(count.into()),
            Jrv => self.jump_by(-i32::from(count)),
            Jnc => if !self.context.msff { self.jump_out(count) },
            Jfc => if !self.context.msff { self.jump_by(count.into()) },
            Jrc => if !self.context.msff { self.jump_by(-i32::from(count)) },
            _ => self.execute_rare_character(operator, syllable),
        }
    }

    #[inline(never)]
    fn execute_rare_character(&mut self, operator: Op, syllable: u16) {
        let count = (syllable >> 6) as u8;
        match operator {
            Op::Trp => self.transfer_program(count),
            Op::Trz => self.transfer_zones(count),
            Op::Trn => self.transfer_numerics(count),
            Op::Tbn => self.blank_non_numerics(count),
            Op::Bit => self.test_bit(count),
            Op::Bis => self.set_bits(count, true),
            Op::Bir => self.set_bits(count, false),
            Op::Bss => self.skip_source_bits(count),
            Op::Bsd => self.skip_destination_bits(count),
            Op::Fad => self.add_fields(count, false),
            Op::Fsu => self.add_fields(count, true),
            Op::Icv => self.input_convert(count),
            Op::Ocv => self.output_convert(count),
            Op::Sda => self.store_destination(count),
            Op::Sca => self.store_below_f(count, self.control_address()),
            Op::Rca => self.recall_control(count),
            Op::Tsa => self.transfer_source_address(),
            Op::Tda => self.transfer_destination_address(),
            Op::Crf => self.call_repeat_field(count),
            Op::Zp1 => self.request(Request::ConditionalHalt),
            Op::Sfi => self.store_for_interrupt_by_program(),
            Op::Sft => self.store_for_test(),
            // Only the lowest bit of the count tells the two exits apart.
            _ if syllable.is_multiple_of(64) => self.exit_character_mode(count % 2 == 1),
            _ => {}
        }
    }

    #[inline(always)]
    fn below_f(&self, count: u8) -> Address {
        self.context.f.minus(count.into())
    }

    /// The hardware parks B in A while it does this, so A is left empty.
    #[inline(always)]
    fn read_below_f(&mut self, count: u8) -> Word {
        self.stack.arof = false;
        self.read(self.below_f(count))
    }

    #[inline(always)]
    fn store_below_f(&mut self, count: u8, word: Word) {
        self.stack.arof = false;
        self.write(self.below_f(count), word);
    }

    /// The word and the character that a descriptor or a character address points at.
    #[inline(always)]
    fn pointer(&mut self, word: Word) -> (Address, u8) {
        if word.is_absent() {
            self.interrupt(Cause::Presence);
        }
        (word.address(ADDRESS), if word.has(FLAG) { 0 } else { word.small(saved::CHARACTER) })
    }

    #[inline(always)]
    fn set_source(&mut self, word: Word) {
        (self.context.m, self.context.g) = self.pointer(word);
        (self.context.h, self.stack.arof) = (0, false);
    }

    #[inline(always)]
    pub(super) fn set_destination(&mut self, word: Word) {
        self.put_back_b();
        (self.stack.s, self.context.k) = self.pointer(word);
        self.context.v = 0;
    }

    #[inline(always)]
    fn recall_source(&mut self, count: u8) {
        let word = self.read_below_f(count);
        self.set_source(word);
    }

    #[inline(always)]
    fn recall_destination(&mut self, count: u8) {
        self.put_back_b();
        let word = self.read(self.below_f(count));
        self.set_destination(word);
    }

    #[inline(always)]
    fn store_source(&mut self, count: u8) {
        self.align_source();
        self.store_below_f(count, character_address(self.context.m, self.context.g));
    }

    fn store_destination(&mut self, count: u8) {
        self.align_destination();
        self.store_below_f(count, character_address(self.stack.s, self.context.k));
    }

    #[inline(always)]
    fn store_tally(&mut self, count: u8) {
        self.put_back_b();
        self.store_below_f(count, Word(u64::from(self.context.r % 64)));
    }

    fn control_address(&self) -> Word {
        self.sequence.next.save_in(Word::ZERO).with_address(FRAME, self.context.f)
    }

    /// RCA. It passes over the jump that follows the SCA which stored the address.
    fn recall_control(&mut self, count: u8) {
        let word = self.read_below_f(count);
        if word.is_absent() {
            self.interrupt_unfetched(Cause::Presence);
        } else if word.has(FLAG) {
            self.jump(Position::new(word.address(ADDRESS), 0));
        } else {
            self.jump(Position::saved_in(word).moved(1));
        }
    }

    fn transfer_source_address(&mut self) {
        self.align_source();
        self.put_back_b();
        let address = (0..3).fold(0, |bits, _| bits << 6 | u64::from(self.take_source()));
        self.set_source(Word(address));
    }

    fn transfer_destination_address(&mut self) {
        self.align_destination();
        let address = (0..3).fold(0, |bits, _| {
            let character = self.destination_character();
            self.move_destination(1);
            bits << 6 | u64::from(character)
        });
        self.set_destination(Word(address));
        self.stack.arof = false;
    }

    #[inline(always)]
    fn jump_by(&mut self, syllables: i32) {
        if syllables != 0 {
            self.jump(self.sequence.next.moved(syllables));
        }
    }

    /// BNS. The F field of X stands in for the stack pointer.
    #[inline(always)]
    fn begin_loop(&mut self, count: u8) {
        let outer = self.context.x;
        let top = outer.address(FRAME).plus(1);
        self.write(top, Word::CONTROL.with(MANTISSA, outer.0));
        let repeats = count.saturating_sub(1).into();
        self.context.x = self
            .sequence
            .next
            .save_in(outer)
            .with(saved::REPEATS, repeats)
            .with_address(FRAME, top);
        self.stack.arof = false;
    }

    #[inline(always)]
    fn end_loop(&mut self) {
        let x = self.context.x;
        if x.has(saved::REPEATS) {
            self.context.x = x.with(saved::REPEATS, x.get(saved::REPEATS) - 1);
            self.stack.arof = false;
            self.jump(Position::saved_in(x));
        } else {
            self.jump_out(0);
        }
    }

    #[inline(always)]
    fn jump_out(&mut self, count: u8) {
        let outer = self.read(self.context.x.address(FRAME));
        (self.context.x, self.stack.arof) = (Word(outer.get(MANTISSA)), false);
        self.jump_by(count.into());
    }

    /// CRF gives the next syllable its count, or makes it a jump if that is zero. No interrupt can
    /// come between the two, and so none in a chain of them.
    fn call_repeat_field(&mut self, mut count: u8) {
        for _ in 0..4 * Address::COUNT {
            let repeats = (self.read_below_f(count).0 % 64) as u16;
            let next = self.next_syllable();
            if repeats == 0 {
                return self.jump_by((next / 64).into());
            }
            let syllable = repeats * 64 + next % 64;
            if DECODED[usize::from(syllable)] != Op::Crf {
                // The two count as one syllable.
                self.budget.0 -= 1;
                return self.execute_character(syllable);
            }
            count = repeats as u8;
        }
        self.hang();
    }

    /// EXC, and CMX, which goes on with the next syllable.
    fn exit_character_mode(&mut self, in_line: bool) {
        self.put_back_b();
        let Some(word) = self.read_return(self.context.f) else {
            return;
        };
        if !in_line {
            self.jump(Position::saved_in(word));
        }
        self.unmark(word.address(FRAME));
        let context = &mut self.context;
        (context.cwmf, context.x, context.m) = (false, Word::ZERO, Address::default());
        self.stack.arof = false;
        self.leave_loop();
    }
}

fn character_address(word: Address, character: u8) -> Word {
    Word::ZERO.with_address(ADDRESS, word).with(saved::CHARACTER, character.into())
}
