//! One line for each instruction.

use std::ops::{BitAnd, BitOr, BitXor, Shl, Shr};

use super::{Break, Interpreter, Step, decimal, field, zoned};
use crate::arithmetic::floating::{LONG, SHORT, SIGN};
use crate::arithmetic::{fixed, floating};
use crate::decode::Decoded;
use crate::opcode::Operation::*;

impl Interpreter<'_> {
    /// Executes one instruction.
    #[inline(always)]
    pub(super) fn dispatch(&mut self, i: &Decoded) -> Step {
        // `with!(word?, compare)` is `self.compare(i, self.word(i)?)`, which the borrow checker
        // would refuse: first how the second operand is got, then what is done with it.
        macro_rules! with {
            ($operand:ident?, $action:ident $(::<$bits:ident>)? $(, $how:expr)?) => {{
                let operand = self.$operand(i)?;
                self.$action$(::<$bits>)?(i, operand $(, $how)?)
            }};
            ($operand:ident, $action:ident $(::<$bits:ident>)? $(, $how:expr)?) => {{
                let operand = self.$operand(i);
                self.$action$(::<$bits>)?(i, operand $(, $how)?)
            }};
        }

        match i.operation {
            // Fixed point
            LR => with!(rr, load),
            L => with!(word?, load),
            LH => with!(halfword?, load),
            LA => with!(rx, load),
            LTR => with!(rr, signed, fixed::test),
            LCR => with!(rr, signed, fixed::complement),
            LPR => with!(rr, signed, fixed::positive),
            LNR => with!(rr, signed, fixed::negative),
            AR => with!(rr, signed, fixed::add),
            A => with!(word?, signed, fixed::add),
            AH => with!(halfword?, signed, fixed::add),
            SR => with!(rr, signed, fixed::subtract),
            S => with!(word?, signed, fixed::subtract),
            SH => with!(halfword?, signed, fixed::subtract),
            ALR => with!(rr, unsigned, fixed::add_logical),
            AL => with!(word?, unsigned, fixed::add_logical),
            SLR => with!(rr, unsigned, fixed::subtract_logical),
            SL => with!(word?, unsigned, fixed::subtract_logical),
            CR => with!(rr, compare),
            C => with!(word?, compare),
            CH => with!(halfword?, compare),
            MR => with!(rr, multiply),
            M => with!(word?, multiply),
            MH => with!(halfword?, multiply_halfword),
            DR => with!(rr, divide),
            D => with!(word?, divide),
            ST => with!(rx, store_word),
            STH => with!(halfword_address?, store_halfword),
            LM => with!(rs, load_multiple),
            STM => with!(rs, store_multiple),
            CVB => with!(doubleword?, convert_to_binary),
            CVD => with!(rx, convert_to_decimal),
            SLA => with!(places, shift_left),
            SRA => with!(places, shift_right),
            SLDA => with!(places, shift_left_double),
            SRDA => with!(places, shift_right_double),

            // Logical
            CLR => with!(rr, compare_logical),
            CL => with!(word?, compare_logical),
            NR => with!(rr, connect, u32::bitand),
            N => with!(word?, connect, u32::bitand),
            OR => with!(rr, connect, u32::bitor),
            O => with!(word?, connect, u32::bitor),
            XR => with!(rr, connect, u32::bitxor),
            X => with!(word?, connect, u32::bitxor),
            IC => with!(rx, insert_character),
            STC => with!(rx, store_character),
            MVI => with!(rs, move_immediate),
            CLI => with!(rs, compare_immediate),
            TM => with!(rs, test_under_mask),
            NI => with!(rs, connect_immediate, u8::bitand),
            OI => with!(rs, connect_immediate, u8::bitor),
            XI => with!(rs, connect_immediate, u8::bitxor),
            SLL => with!(places, shift_logical, u64::shl),
            SRL => with!(places, shift_logical, u64::shr),
            SLDL => with!(places, shift_double_logical, u64::shl),
            SRDL => with!(places, shift_double_logical, u64::shr),
            MVC => self.ss(i, field::move_characters),
            MVN => self.ss(i, field::move_numerics),
            MVZ => self.ss(i, field::move_zones),
            NC => self.ss(i, field::and),
            OC => self.ss(i, field::or),
            XC => self.ss(i, field::exclusive_or),
            TR => self.ss(i, field::translate),
            CLC => self.scan(i, field::compare_logical),
            TRT => self.scan(i, field::translate_and_test),

            // Branching
            B => with!(rx, branch),
            BC => with!(rx, branch_on_condition),
            BCR => with!(rr, branch_on_condition_to_register),
            BAL => with!(rx, branch_and_link),
            BALR => with!(rr, branch_and_link_to_register),
            BCT => with!(rx, branch_on_count),
            BCTR => with!(rr, branch_on_count_to_register),
            BXH => with!(rs, branch_on_index, true),
            BXLE => with!(rs, branch_on_index, false),
            SPM => self.set_program_mask(i),

            // Decimal
            AP => self.ss(i, decimal::add),
            SP => self.ss(i, decimal::subtract),
            ZAP => self.ss(i, decimal::zero_and_add),
            CP => self.ss(i, decimal::compare),
            MP => self.ss(i, decimal::multiply),
            DP => self.ss(i, decimal::divide),
            PACK => self.ss(i, zoned::pack),
            UNPK => self.ss(i, zoned::unpack),
            MVO => self.ss(i, zoned::move_with_offset),
            ED => self.ss(i, zoned::edit),
            EDMK => self.ss(i, zoned::edit_and_mark),

            // Floating point, short
            LER => with!(short_register, load_floating::<SHORT>),
            LE => with!(short?, load_floating::<SHORT>),
            LTER => with!(short_register, load_and_test::<SHORT>, |number| number),
            LCER => with!(short_register, load_and_test::<SHORT>, |number| number ^ SIGN),
            LPER => with!(short_register, load_and_test::<SHORT>, |number| number & !SIGN),
            LNER => with!(short_register, load_and_test::<SHORT>, |number| number | SIGN),
            AER => with!(short_register, sum::<SHORT>, floating::add::<SHORT>),
            AE => with!(short?, sum::<SHORT>, floating::add::<SHORT>),
            SER => with!(short_register, sum::<SHORT>, floating::subtract::<SHORT>),
            SE => with!(short?, sum::<SHORT>, floating::subtract::<SHORT>),
            AUR => with!(short_register, sum::<SHORT>, floating::add_unnormalized::<SHORT>),
            AU => with!(short?, sum::<SHORT>, floating::add_unnormalized::<SHORT>),
            SUR => with!(short_register, sum::<SHORT>, floating::subtract_unnormalized::<SHORT>),
            SU => with!(short?, sum::<SHORT>, floating::subtract_unnormalized::<SHORT>),
            CER => with!(short_register, compare_floating::<SHORT>),
            CE => with!(short?, compare_floating::<SHORT>),
            MER => with!(short_register, multiply_short),
            ME => with!(short?, multiply_short),
            DER => with!(short_register, divide_floating::<SHORT>),
            DE => with!(short?, divide_floating::<SHORT>),
            HER => with!(short_register, halve::<SHORT>),
            STE => with!(rx, store_short),

            // Floating point, long
            LDR => with!(long_register, load_floating::<LONG>),
            LD => with!(doubleword?, load_floating::<LONG>),
            LTDR => with!(long_register, load_and_test::<LONG>, |number| number),
            LCDR => with!(long_register, load_and_test::<LONG>, |number| number ^ SIGN),
            LPDR => with!(long_register, load_and_test::<LONG>, |number| number & !SIGN),
            LNDR => with!(long_register, load_and_test::<LONG>, |number| number | SIGN),
            ADR => with!(long_register, sum::<LONG>, floating::add::<LONG>),
            AD => with!(doubleword?, sum::<LONG>, floating::add::<LONG>),
            SDR => with!(long_register, sum::<LONG>, floating::subtract::<LONG>),
            SD => with!(doubleword?, sum::<LONG>, floating::subtract::<LONG>),
            AWR => with!(long_register, sum::<LONG>, floating::add_unnormalized::<LONG>),
            AW => with!(doubleword?, sum::<LONG>, floating::add_unnormalized::<LONG>),
            SWR => with!(long_register, sum::<LONG>, floating::subtract_unnormalized::<LONG>),
            SW => with!(doubleword?, sum::<LONG>, floating::subtract_unnormalized::<LONG>),
            CDR => with!(long_register, compare_floating::<LONG>),
            CD => with!(doubleword?, compare_floating::<LONG>),
            MDR => with!(long_register, multiply_long),
            MD => with!(doubleword?, multiply_long),
            DDR => with!(long_register, divide_floating::<LONG>),
            DD => with!(doubleword?, divide_floating::<LONG>),
            HDR => with!(long_register, halve::<LONG>),
            STD => with!(rx, store_long),

            // Left to the outer loop
            EX => Err(Break::Execute),
            Foreign => Err(Break::Foreign),
            Undecoded => Err(Break::Undecoded),
        }
    }
}
