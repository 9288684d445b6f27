//! The statements that are not instructions.

use std::mem::take;

use glasshouse_assembler::{Cursor, Diagnostic, Span};

use super::card::{COLUMNS, Card, Form, Marks};
use super::constant::{QUOTES, count};
use super::layout::{Checked, Layout, finish, is_over};
use super::operand::{Context, Operand, Symbol, index_register, is_in_name};
use super::statement::{Action, Piece, Repetition, Text};
use crate::address::{Mode, Modifier};
use crate::character::{self, BLANK, RECORD_MARK};
use crate::memory::LARGEST;

/// The column of the PROG card, from 0, in which `A` chooses the alternate form.
const FORM_COLUMN: usize = 74;
/// A chain of EQU cards that each name a later one may be this long.
const DEEPEST_EQUATE: usize = 100;

/// The records that a DA has reserved.
#[derive(Clone, Copy)]
pub(super) struct Area {
    start: u32,
    records: u32,
    length: u32,
    /// The length with any record mark.
    stride: u32,
    index: Modifier,
}

pub(super) struct Equate {
    name: String,
    span: Span,
    operand: Operand,
    context: Context,
    statement: usize,
}

impl Layout<'_> {
    pub(super) fn directive(&mut self, card: &Card) -> Checked {
        let mut cursor = card.operands.cursor();
        let is_bare = is_over(&cursor);
        // Where an operand is needed, it is forgiven for beginning late.
        cursor.take_while(char::is_whitespace);
        let cursor = &mut cursor;
        match card.operation.0.as_str() {
            "DCW" => self.constant(card, cursor, Marks::WORD),
            "DC" => self.constant(card, cursor, Marks::NONE),
            "DSA" => self.address_constant(card, cursor),
            "RESV" => self.reservation(card, cursor, None),
            "DA" => self.define_area(card, cursor),
            "LITORG" if is_bare => {
                self.tag(card, self.context.location.into()).and(self.place_literals())
            }
            "LITORG" => self.origin(card, cursor).and(self.place_literals()),
            "ORG" => self.origin(card, cursor),
            "MORG" => self.modular_origin(card, cursor),
            "ADMODE" => self.addressing_mode(cursor),
            "EQU" => self.equate(card, cursor),
            "CEQU" => self.control_equate(card, cursor),
            "REP" | "GEN" => self.repeat(cursor),
            "CLEAR" => self.clear(cursor),
            "RANGE" => self.range(cursor),
            "EX" | "XFR" => self.end_unit(Some(Operand::parse(cursor)?)),
            "END" => self.end(cursor, is_bare),
            "PROG" => self.program(card, cursor),
            "SEG" => self.names(cursor, 6..8),
            "SFX" => self.suffix(card),
            "XBASE" => self.known(cursor).map(|base| self.context.index_base = base.into()),
            "SKIP" | "SETLIN" => Ok(()),
            "" => self.tag(card, self.context.location.into()),
            other => match other.strip_prefix("RESV,").map(character::encode) {
                Some(Ok(fill)) => {
                    self.reservation(card, cursor, Some(fill.first().copied().unwrap_or(BLANK)))
                }
                _ => {
                    Err(Diagnostic::error(card.operation.1, format!("`{other}` is not an op code"))
                        .remedy(COLUMNS))
                }
            },
        }
    }

    /// An address or a length that the first pass needs, and whose tags must so be defined already.
    fn known(&mut self, cursor: &mut Cursor) -> Checked<u32> {
        let operand = Operand::parse(cursor)?;
        let symbol = self.scope.evaluate(&operand, self.context);
        let symbol = symbol.map_err(|error| match self.scope.knows(&operand, self.context) {
            true => error,
            false => error.remedy("define it on an earlier card"),
        })?;
        finish(cursor)?;
        u32::try_from(symbol.value).ok().filter(|&value| value <= LARGEST).ok_or_else(|| {
            Diagnostic::error(
                operand.span(),
                format!("this is {}, and must be from 0 to {LARGEST}", symbol.value),
            )
        })
    }

    fn constant(&mut self, card: &Card, cursor: &mut Cursor, usual: Marks) -> Checked {
        let kind =
            cursor.rest().trim_start_matches(|next: char| next == '#' || next.is_ascii_digit());
        let is_text = kind.starts_with(QUOTES)
            || (cursor.peek() == Some('#') && kind.starts_with(['A', 'a']));
        let piece = self.constant_piece(cursor)?;
        // Remarks may follow text with no blank between.
        if !is_text && !is_over(cursor) {
            return Err(cursor.expected("a blank after the constant"));
        }
        self.place(card, vec![piece], usual, false)
    }

    fn address_constant(&mut self, card: &Card, cursor: &mut Cursor) -> Checked {
        if is_over(cursor) {
            return Err(cursor.expected("an address"));
        }
        let pieces = self.operands(cursor, 2)?;
        self.place(card, pieces, Marks::WORD, false)
    }

    /// Loads one character at the start of each of `count` stretches of `stride`.
    fn dot(&mut self, card: &Card, location: u32, cell: u8, count: u32, stride: u32) -> Checked {
        let text = Text {
            context: Context { location, ..self.context },
            pieces: vec![Piece::Characters(vec![cell & !RECORD_MARK])],
            marks: Marks { left: cell & RECORD_MARK, right: 0 },
            is_instruction: false,
            repetition: Repetition::times(count),
            stride,
        };
        self.load(text, card.span())
    }

    fn reservation(&mut self, card: &Card, cursor: &mut Cursor, fill: Option<u8>) -> Checked {
        let (length, marks) = (self.known(cursor)?, card.marks(Marks::NONE)?);
        let start = self.reserve(length.into(), card.span())?;
        let last = start + length.saturating_sub(1);
        self.show(start);
        if let Some(fill) = fill {
            self.dot(card, start, fill, length, 1)?;
        }
        let right = marks.right | if length == 1 { marks.left } else { 0 };
        for (address, mark) in [(start, marks.left), (last, right)] {
            if mark != 0 && length > 0 {
                self.dot(card, address, mark | fill.unwrap_or(0), 1, 1)?;
            }
        }
        self.tag(card, if card.indented { start } else { last }.into())
    }

    /// `DA 3X80,X1,R`: three records of 80, whose tags are indexed, each with a record mark after it.
    fn define_area(&mut self, card: &Card, cursor: &mut Cursor) -> Checked {
        let first = count(cursor)?;
        let (records, length) =
            if cursor.accept('X') { (first, count(cursor)?) } else { (1, first) };
        let (mut index, mut stride) = (Modifier::Direct, length);
        while cursor.accept(',') {
            let start = *cursor;
            match cursor.take_while(is_in_name) {
                "R" | "r" => stride = length + 1,
                name => {
                    index = index_register(name)
                        .ok_or_else(|| start.expected("an index register or `R`"))?
                }
            }
        }
        finish(cursor)?;
        let start = self.reserve(u64::from(records) * u64::from(stride), card.span())?;
        self.show(start);
        if stride > length {
            self.dot(card, start + length, RECORD_MARK, records, stride)?;
        }
        self.area = Some(Area { start, records, length, stride, index });
        self.tag(card, Symbol { value: start.into(), modifier: index })
    }

    /// The first and last position of a field in each record, or the one position of a subfield.
    pub(super) fn define_field(&mut self, card: &Card, area: Area) -> Checked {
        let mut cursor = card.operands.cursor();
        let first = count(&mut cursor)?;
        let last = cursor.accept(',').then(|| count(&mut cursor)).transpose()?;
        finish(&cursor)?;
        if !(first..=area.length).contains(&last.unwrap_or(first)) {
            let message =
                format!("these positions are not in order within the record's {}", area.length);
            return Err(Diagnostic::error(card.operands.span(), message));
        }
        let (left, right) = (area.start + first - 1, area.start + last.unwrap_or(first) - 1);
        self.show(left);
        if last.is_some() {
            self.dot(card, left, card.marks(Marks::WORD)?.left, area.records, area.stride)?;
        }
        self.tag(
            card,
            Symbol { value: if card.indented { left } else { right }.into(), modifier: area.index },
        )
    }

    /// An indented tag keeps the location that is being left.
    fn move_to(&mut self, card: &Card, location: u32) -> Checked {
        let left = std::mem::replace(&mut self.context.location, location);
        self.show(location);
        self.tag(card, if card.indented { left } else { location }.into())
    }

    fn origin(&mut self, card: &Card, cursor: &mut Cursor) -> Checked {
        let location = self.known(cursor)?;
        self.move_to(card, location)
    }

    fn modular_origin(&mut self, card: &Card, cursor: &mut Cursor) -> Checked {
        let multiple = self.known(cursor)?;
        if !multiple.is_power_of_two() {
            return Err(Diagnostic::error(
                card.operands.span(),
                format!("{multiple} is not a power of two"),
            ));
        }
        self.move_to(card, self.context.location.next_multiple_of(multiple))
    }

    fn addressing_mode(&mut self, cursor: &mut Cursor) -> Checked {
        let start = *cursor;
        let mode = cursor.take_while(is_in_name).parse().ok().and_then(Mode::of_length);
        self.context.mode = mode.ok_or_else(|| start.expected("2, 3 or 4"))?;
        Ok(())
    }

    fn equate(&mut self, card: &Card, cursor: &mut Cursor) -> Checked {
        let Some((tag, span)) = &card.tag else {
            return Err(
                Diagnostic::error(card.operation.1, "there is no tag to define").remedy(COLUMNS)
            );
        };
        let (operand, context) = (Operand::parse(cursor)?, self.context);
        finish(cursor)?;
        let statement = self.statements.len() - 1;
        let equate =
            Equate { name: context.full_name(tag), span: *span, operand, context, statement };
        if self.scope.knows(&equate.operand, context) {
            return self.settle(equate);
        }
        self.equates.push(equate);
        Ok(())
    }

    fn settle(&mut self, equate: Equate) -> Checked {
        let symbol = self.scope.evaluate(&equate.operand, equate.context);
        let value = symbol.clone().unwrap_or_default();
        self.statements[equate.statement].address = Some(value.value);
        self.define(equate.name, equate.span, value).and(symbol.map(drop))
    }

    /// Defines the tags that had to wait for later ones. In the last round, what is unknown is an error.
    pub(super) fn settle_equates(&mut self) {
        for round in 0..=DEEPEST_EQUATE {
            for equate in take(&mut self.equates) {
                if round == DEEPEST_EQUATE || self.scope.knows(&equate.operand, equate.context) {
                    let settled = self.settle(equate);
                    self.diagnostics.extend(settled.err());
                } else {
                    self.equates.push(equate);
                }
            }
        }
    }

    /// One character, written as a variant is.
    fn one_character(&mut self, cursor: &mut Cursor) -> Checked<u8> {
        let start = *cursor;
        match self.variant(cursor)? {
            Piece::Characters(characters) if characters.len() == 1 => {
                finish(cursor).map(|()| characters[0])
            }
            _ => Err(start.expected("one character, such as 15 or #1C15")),
        }
    }

    fn control_equate(&mut self, card: &Card, cursor: &mut Cursor) -> Checked {
        let value = self.one_character(cursor)?;
        self.show(value);
        self.tag(card, u32::from(value).into())
    }

    /// A count, and for GEN what each copy adds to each operand.
    fn repeat(&mut self, cursor: &mut Cursor) -> Checked {
        cursor.accept('+');
        let mut repetition = Repetition::times(count(cursor)?);
        while cursor.accept(',') {
            repetition
                .increments
                .push(self.scope.evaluate(&Operand::parse(cursor)?, self.context)?.value);
        }
        self.repetition = Some(repetition);
        finish(cursor)
    }

    fn bounds(cursor: &mut Cursor) -> Checked<[Operand; 2]> {
        let first = Operand::parse(cursor)?;
        cursor.expect(',')?;
        Ok([first, Operand::parse(cursor)?])
    }

    fn clear(&mut self, cursor: &mut Cursor) -> Checked {
        let (bounds, mut fill) = (Self::bounds(cursor)?, 0);
        if cursor.accept(',') {
            let mut after = *cursor;
            let alone = character::code(after.take().unwrap_or(' '))
                .filter(|_| is_over(&after) || is_over(cursor));
            fill = alone.map_or_else(|| self.one_character(cursor), Ok)?;
        } else {
            finish(cursor)?;
        }
        self.act(Action::Clear(self.context, bounds, fill));
        Ok(())
    }

    fn range(&mut self, cursor: &mut Cursor) -> Checked {
        let bounds = Self::bounds(cursor)?;
        self.act(Action::Range(self.context, bounds));
        finish(cursor)
    }

    pub(super) fn end_unit(&mut self, entry: Option<Operand>) -> Checked {
        let placed = self.place_literals();
        self.act(Action::Start(self.context, entry, self.name));
        placed
    }

    fn end(&mut self, cursor: &mut Cursor, is_bare: bool) -> Checked {
        self.has_ended = true;
        let entry = (!is_bare).then(|| Operand::parse(cursor)).transpose();
        self.end_unit(entry.clone().unwrap_or_default()).and(entry.map(drop))
    }

    fn program(&mut self, card: &Card, cursor: &mut Cursor) -> Checked {
        let columns: Vec<char> = card.line.text.chars().skip(FORM_COLUMN - 1).take(3).collect();
        if matches!(columns[..], [' ', 'A' | 'a'] | [' ', 'A' | 'a', ' ']) {
            self.form = Form::ALTERNATE;
        }
        self.names(cursor, 0..6)
    }

    /// Sets the program's name or the segment's. What is too long is cut.
    fn names(&mut self, cursor: &mut Cursor, part: std::ops::Range<usize>) -> Checked {
        let mut given = cursor
            .take_while(|character| !character.is_whitespace())
            .chars()
            .filter_map(character::code);
        self.name[part].fill_with(|| given.next().unwrap_or(BLANK));
        Ok(())
    }

    fn suffix(&mut self, card: &Card) -> Checked {
        let given =
            card.operands.text().chars().next().filter(|character| !character.is_whitespace());
        if given.is_some_and(|character| !is_in_name(character)) {
            return Err(card.operands.cursor().expected("a letter or a digit"));
        }
        self.context.suffix = given.map(|character| character.to_ascii_uppercase());
        Ok(())
    }
}
