//! Walking along fields, from their right ends to their word marks.
//!
//! The hardware takes a character at a time. Here a step takes a stretch of up to eight, as
//! [lanes](crate::lanes), and is cut short wherever that could make a difference. Most fields are one
//! stretch, which has code of its own.

use super::{Done, Exit, Processor};
use crate::character::{DATA, WORD_MARK};
use crate::lanes::{self, LANES, Span};
use crate::memory::{BANK, Stretch};

/// The characters that an instruction took from its two fields.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub(super) a: u32,
    pub(super) b: u32,
}

/// The fields that a walk deals with. Apart, the code for near ones needs few of the host's registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Those that one stretch holds. Others are left untouched.
    Near,
    /// Any, but they are likely to be long.
    Far,
    Any,
}

/// A word mark that stands for the end of a stretch with `more` characters after its first.
#[inline(always)]
fn edge(more: u32) -> u64 {
    u64::from(WORD_MARK) << (8 * more.min(LANES - 1))
}

impl Processor {
    /// The edge of the next stretch of both fields. It stays in one bank, where neither wrapping
    /// nor the barricade can fall. And if A is just right of B, it stops before A reaches what is
    /// being stored, so that overlapping fields propagate.
    #[inline(always)]
    fn common_edge(&self) -> u64 {
        let overlap = self.aar.wrapping_sub(self.bar).wrapping_sub(1);
        edge((self.aar % BANK).min(self.bar % BANK).min(overlap))
    }

    /// Steps the address registers past two fields, if one stretch holds both without being cut short.
    #[inline(always)]
    fn pass_in_one_stretch(&mut self, a: Span, b: Span) -> bool {
        let (aar, bar) = (self.aar.wrapping_sub(a.count), self.bar.wrapping_sub(b.count));
        let is_clear = b.count <= LANES
            && (aar ^ self.aar | bar ^ self.bar) < BANK
            && self.aar.wrapping_sub(self.bar).wrapping_sub(1) >= b.count - 1;
        if is_clear {
            (self.aar, self.bar) = (aar, bar);
        }
        is_clear
    }

    /// The stretches that the two fields can be walked by with no edge to cut one short.
    #[inline(always)]
    fn clear_stretches(&mut self) -> Option<impl Iterator<Item = (Stretch<'_>, Stretch<'_>)>> {
        let overlaps = self.aar.wrapping_sub(self.bar).wrapping_sub(1) < LANES - 1;
        if overlaps { None } else { self.memory.stretches(self.aar, self.bar) }
    }

    /// Fails a field that has been all round the addresses that its register can reach.
    #[inline(always)]
    pub(super) fn check_length(&self, length: u32) -> Done {
        if length > self.mode.mask() { Err(Exit::EndlessField) } else { Ok(()) }
    }

    /// Walks to B's word mark. After its own, A supplies zeros and AAR stands still.
    ///
    /// `combine` is given the characters of a stretch, with zeros beyond it, and returns any new
    /// data bits for B.
    #[inline(always)]
    pub(super) fn walk_to_end_of_b(
        &mut self,
        reach: Reach,
        mut combine: impl FnMut(u64, u64, Span) -> Option<u64>,
    ) -> Done<Lengths> {
        if reach == Reach::Far {
            return self.walk_far_to_end_of_b(combine);
        }
        let end = self.bar;
        let (a, b) = (self.memory.window(self.aar)?, self.memory.window(end)?);
        let (a_span, span) = (Span::through_word_mark(a | b), Span::through_word_mark(b));
        if !self.pass_in_one_stretch(a_span, span) {
            return if reach == Reach::Near {
                Err(Exit::Far)
            } else {
                self.walk_far_to_end_of_b(combine)
            };
        }
        if let Some(result) = combine(a & a_span.mask, b & span.mask, span) {
            self.memory.set_window(end, span.count, span.merge(b, result, DATA));
        }
        Ok(Lengths { a: a_span.count, b: span.count })
    }

    #[inline(always)]
    fn walk_far_to_end_of_b(
        &mut self,
        mut combine: impl FnMut(u64, u64, Span) -> Option<u64>,
    ) -> Done<Lengths> {
        let (whole, mut lengths) = (Span::of(LANES), Lengths { a: 0, b: 0 });
        let (mut a_has_ended, mut b_has_ended) = (false, false);
        if let Some(stretches) = self.clear_stretches() {
            for (in_a, in_b) in stretches {
                let (mut a, b) = (0, in_b.get());
                if !a_has_ended {
                    a = in_a.get();
                    a_has_ended = whole.is_marked(a | b);
                    let span = if a_has_ended { Span::through_word_mark(a | b) } else { whole };
                    a &= span.mask;
                    lengths.a += span.count;
                }
                let mut step = |span: Span| {
                    if let Some(result) = combine(a, b & span.mask, span) {
                        in_b.set(span.merge(b, result, DATA));
                    }
                    lengths.b += span.count;
                };
                if whole.is_marked(b) {
                    step(Span::through_word_mark(b));
                    b_has_ended = true;
                    break;
                }
                step(whole);
            }
        }
        (self.aar, self.bar) = (self.aar - lengths.a, self.bar - lengths.b);
        if b_has_ended {
            return Ok(lengths);
        }
        self.walk_past_edges_to_end_of_b(lengths, a_has_ended, combine)
    }

    #[cold]
    #[inline(never)]
    fn walk_past_edges_to_end_of_b(
        &mut self,
        mut lengths: Lengths,
        mut a_has_ended: bool,
        mut combine: impl FnMut(u64, u64, Span) -> Option<u64>,
    ) -> Done<Lengths> {
        loop {
            let b = self.memory.window(self.bar)?;
            let (mut a, mut ends) = (0, b);
            if a_has_ended {
                ends |= edge(self.bar % BANK);
            } else {
                ends |= self.common_edge();
                a = self.memory.window(self.aar)?;
                let span = Span::through_word_mark(a | ends);
                a &= span.mask;
                a_has_ended = span.is_marked(a);
                self.aar = self.mode.down(self.aar, span.count);
                lengths.a += span.count;
            }
            let span = Span::through_word_mark(ends);
            if let Some(result) = combine(a, b & span.mask, span) {
                self.memory.set_window(self.bar, span.count, span.merge(b, result, DATA));
            }
            self.bar = self.mode.down(self.bar, span.count);
            lengths.b += span.count;
            if span.is_marked(b) {
                return Ok(lengths);
            }
            self.check_length(lengths.b)?;
        }
    }

    /// Walks both fields in step, to the first word mark in what `marks` makes of them, and returns
    /// the length. `combine` returns any new characters for B, whole.
    #[inline(always)]
    pub(super) fn walk_in_step(
        &mut self,
        reach: Reach,
        marks: impl Fn(u64, u64) -> u64,
        mut combine: impl FnMut(u64, u64, Span) -> Option<u64>,
    ) -> Done<u32> {
        if reach == Reach::Far {
            return self.walk_far_in_step(marks, combine);
        }
        let end = self.bar;
        let (a, b) = (self.memory.window(self.aar)?, self.memory.window(end)?);
        let span = Span::through_word_mark(marks(a, b));
        if !self.pass_in_one_stretch(span, span) {
            return if reach == Reach::Near {
                Err(Exit::Far)
            } else {
                self.walk_far_in_step(marks, combine)
            };
        }
        if let Some(result) = combine(a, b, span) {
            self.memory.set_window(end, span.count, result);
        }
        Ok(span.count)
    }

    #[inline(always)]
    fn walk_far_in_step(
        &mut self,
        marks: impl Fn(u64, u64) -> u64,
        mut combine: impl FnMut(u64, u64, Span) -> Option<u64>,
    ) -> Done<u32> {
        let (whole, mut length, mut has_ended) = (Span::of(LANES), 0, false);
        if let Some(stretches) = self.clear_stretches() {
            for (in_a, in_b) in stretches {
                let (a, b) = (in_a.get(), in_b.get());
                let mut step = |span: Span| {
                    if let Some(result) = combine(a, b, span) {
                        in_b.set(result);
                    }
                    length += span.count;
                };
                if whole.is_marked(marks(a, b)) {
                    step(Span::through_word_mark(marks(a, b)));
                    has_ended = true;
                    break;
                }
                step(whole);
            }
        }
        (self.aar, self.bar) = (self.aar - length, self.bar - length);
        if has_ended { Ok(length) } else { self.walk_past_edges_in_step(length, marks, combine) }
    }

    #[cold]
    #[inline(never)]
    fn walk_past_edges_in_step(
        &mut self,
        mut length: u32,
        marks: impl Fn(u64, u64) -> u64,
        mut combine: impl FnMut(u64, u64, Span) -> Option<u64>,
    ) -> Done<u32> {
        loop {
            let (a, b) = (self.memory.window(self.aar)?, self.memory.window(self.bar)?);
            let span = Span::through_word_mark(marks(a, b) | self.common_edge());
            if let Some(result) = combine(a, b, span) {
                self.memory.set_window(self.bar, span.count, result);
            }
            self.aar = self.mode.down(self.aar, span.count);
            self.bar = self.mode.down(self.bar, span.count);
            length += span.count;
            if span.is_marked(marks(a, b)) {
                return Ok(length);
            }
            self.check_length(length)?;
        }
    }

    /// The length of the field that ends at an address.
    #[inline(always)]
    pub(super) fn field_length(&self, end: u32) -> Done<u32> {
        let first = Span::through_word_mark(self.memory.window(end)?).count;
        if first <= LANES.min(end % BANK) {
            return Ok(first);
        }
        let mut length = 0;
        loop {
            let address = self.mode.down(end, length);
            let characters = self.memory.window(address)?;
            let span = Span::through_word_mark(characters | edge(address % BANK));
            length += span.count;
            if span.is_marked(characters) {
                return Ok(length);
            }
            self.check_length(length)?;
        }
    }

    /// Up to eight characters that end at an address, whatever their punctuation.
    #[inline(always)]
    pub(super) fn read_lanes(&self, end: u32, count: u32) -> Done<u64> {
        if end % BANK >= count - 1 {
            return Ok(self.memory.window(end)? & Span::of(count).mask);
        }
        self.read_across_banks(end, count)
    }

    #[cold]
    fn read_across_banks(&self, end: u32, count: u32) -> Done<u64> {
        (0..count).rev().try_fold(0, |lanes, lane| {
            Ok(lanes << 8 | u64::from(self.memory.read(self.mode.down(end, lane))?))
        })
    }

    /// Replaces the data bits of up to eight characters that end at an address.
    #[inline(always)]
    pub(super) fn write_lanes(&mut self, end: u32, count: u32, lanes: u64) -> Done {
        if end % BANK >= count - 1 {
            let old = self.memory.window(end)?;
            self.memory.set_window(end, count, Span::of(count).merge(old, lanes, DATA));
            return Ok(());
        }
        self.write_across_banks(end, count, lanes)
    }

    #[cold]
    fn write_across_banks(&mut self, end: u32, count: u32, lanes: u64) -> Done {
        for (lane, character) in (0..count).zip(lanes.to_le_bytes()) {
            self.memory.write(self.mode.down(end, lane), character, DATA)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn read_binary(&self, end: u32, count: u32) -> Done<u64> {
        self.read_lanes(end, count).map(lanes::pack)
    }

    #[inline(always)]
    pub(super) fn write_binary(&mut self, end: u32, count: u32, number: u64) -> Done {
        self.write_lanes(end, count, lanes::unpack(number))
    }

    /// Steps both address registers left by so many characters.
    #[inline(always)]
    pub(super) fn step_down(&mut self, count: u32) {
        self.aar = self.mode.down(self.aar, count);
        self.bar = self.mode.down(self.bar, count);
    }
}
