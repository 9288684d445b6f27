//! Decimal arithmetic. The second operand is tested, then the first, then the whole destination,
//! and nothing is stored unless all three pass.

use super::operand::Fields;
use crate::arithmetic::OVERFLOW;
use crate::arithmetic::decimal::{self, Packed};
use crate::{Exception, Processor, Storage};

type Outcome = Result<(), Exception>;

#[inline(always)]
fn first(storage: &Storage, fields: Fields) -> Result<Packed, Exception> {
    Packed::from_field(storage.number(fields.first, fields.first_length())?)
}

#[inline(always)]
fn second(storage: &Storage, fields: Fields) -> Result<Packed, Exception> {
    Packed::from_field(storage.number(fields.second, fields.second_length())?)
}

#[inline(always)]
fn store_sum(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
    augend: Packed,
    addend: Packed,
) -> Outcome {
    let (sum, condition) = decimal::add(augend, addend, fields.first_length());
    storage.store_number(
        fields.first,
        fields.first_length(),
        sum.to_field(processor.ascii),
        processor.key,
    )?;
    processor.condition = condition;
    if condition == OVERFLOW && Exception::DecimalOverflow.allowed_by(processor.program_mask) {
        return Err(Exception::DecimalOverflow);
    }
    Ok(())
}

#[inline(never)]
pub(super) fn add(processor: &mut Processor, storage: &mut Storage, fields: Fields) -> Outcome {
    let addend = second(storage, fields)?;
    store_sum(processor, storage, fields, first(storage, fields)?, addend)
}

#[inline(never)]
pub(super) fn subtract(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    let addend = second(storage, fields)?.negated();
    store_sum(processor, storage, fields, first(storage, fields)?, addend)
}

#[inline(never)]
pub(super) fn zero_and_add(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    store_sum(processor, storage, fields, Packed::ZERO, second(storage, fields)?)
}

#[inline(never)]
pub(super) fn compare(processor: &mut Processor, storage: &mut Storage, fields: Fields) -> Outcome {
    let second = second(storage, fields)?;
    processor.condition = decimal::order(first(storage, fields)?, second);
    Ok(())
}

/// The bytes by which the first operand of MULTIPLY or DIVIDE is longer than the second.
/// The 2050 has already fetched the second's last byte when it tests the lengths.
#[inline(always)]
fn room(storage: &Storage, fields: Fields) -> Result<usize, Exception> {
    storage.byte(fields.second + fields.second_length() as u32 - 1)?;
    if fields.second_length() > 8 || fields.second_length() >= fields.first_length() {
        return Err(Exception::Specification);
    }
    Ok(fields.first_length() - fields.second_length())
}

#[inline(never)]
pub(super) fn multiply(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    let room = room(storage, fields)?;
    let multiplier = second(storage, fields)?;
    let product = decimal::multiply(first(storage, fields)?, multiplier, room)?;
    storage.store_number(
        fields.first,
        fields.first_length(),
        product.to_field(processor.ascii),
        processor.key,
    )
}

/// The quotient goes to the left of the first operand, the remainder to its right.
#[inline(never)]
pub(super) fn divide(processor: &mut Processor, storage: &mut Storage, fields: Fields) -> Outcome {
    let room = room(storage, fields)?;
    let divisor = second(storage, fields)?;
    let (quotient, remainder) = decimal::divide(first(storage, fields)?, divisor, room)?;
    let both = quotient.to_field(processor.ascii) << (8 * fields.second_length())
        | remainder.to_field(processor.ascii);
    storage.store_number(fields.first, fields.first_length(), both, processor.key)
}
