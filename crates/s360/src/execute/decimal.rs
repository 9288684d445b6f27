//! Decimal arithmetic. The second operand is tested, then the first, then the whole destination,
//! and nothing is stored unless all three pass. Neither field is longer than `BYTES`.

use super::operand::Fields;
use crate::arithmetic::OVERFLOW;
use crate::arithmetic::decimal::{self, Packed};
use crate::{Exception, Processor, Storage};

type Outcome = Result<(), Exception>;

/// The remainder changes no length. It lets the compiler drop the code for longer fields.
#[inline(always)]
fn first_length<const BYTES: usize>(fields: Fields) -> usize {
    (fields.first_length() - 1) % BYTES + 1
}

#[inline(always)]
fn second_length<const BYTES: usize>(fields: Fields) -> usize {
    (fields.second_length() - 1) % BYTES + 1
}

#[inline(always)]
fn first<const BYTES: usize>(
    storage: &Storage,
    fields: Fields,
) -> Result<Packed<BYTES>, Exception> {
    Packed::from_field(storage.number(fields.first, first_length::<BYTES>(fields))?)
}

#[inline(always)]
fn second<const BYTES: usize>(
    storage: &Storage,
    fields: Fields,
) -> Result<Packed<BYTES>, Exception> {
    Packed::from_field(storage.number(fields.second, second_length::<BYTES>(fields))?)
}

#[inline(always)]
fn store_sum<const BYTES: usize>(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
    sum: Packed<BYTES>,
) -> Outcome {
    let (sum, condition) = decimal::settle(sum, first_length::<BYTES>(fields));
    storage.store_number(
        fields.first,
        first_length::<BYTES>(fields),
        sum.to_field(processor.ascii),
        processor.key,
    )?;
    processor.condition = condition;
    if condition == OVERFLOW && Exception::DecimalOverflow.allowed_by(processor.program_mask) {
        return Err(Exception::DecimalOverflow);
    }
    Ok(())
}

#[inline(always)]
pub(super) fn add<const BYTES: usize>(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    let addend = second::<BYTES>(storage, fields)?;
    store_sum(processor, storage, fields, decimal::add(first::<BYTES>(storage, fields)?, addend))
}

#[inline(always)]
pub(super) fn subtract<const BYTES: usize>(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    let addend = second::<BYTES>(storage, fields)?.negated();
    store_sum(processor, storage, fields, decimal::add(first::<BYTES>(storage, fields)?, addend))
}

#[inline(always)]
pub(super) fn zero_and_add<const BYTES: usize>(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    store_sum(processor, storage, fields, second::<BYTES>(storage, fields)?)
}

#[inline(always)]
pub(super) fn compare<const BYTES: usize>(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    let second = second::<BYTES>(storage, fields)?;
    processor.condition = decimal::order(first::<BYTES>(storage, fields)?, second);
    Ok(())
}

/// The bytes by which the first operand of MULTIPLY or DIVIDE is longer than the second.
/// The 2050 has already fetched the second's last byte when it tests the lengths.
#[inline(always)]
fn room<const BYTES: usize>(storage: &Storage, fields: Fields) -> Result<usize, Exception> {
    storage.byte(fields.second + second_length::<BYTES>(fields) as u32 - 1)?;
    if second_length::<BYTES>(fields) > 8
        || second_length::<BYTES>(fields) >= first_length::<BYTES>(fields)
    {
        return Err(Exception::Specification);
    }
    Ok(first_length::<BYTES>(fields) - second_length::<BYTES>(fields))
}

#[inline(always)]
pub(super) fn multiply<const BYTES: usize>(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    let room = room::<BYTES>(storage, fields)?;
    let multiplier = second::<BYTES>(storage, fields)?;
    let product = decimal::multiply(first::<BYTES>(storage, fields)?, multiplier, room)?;
    storage.store_number(
        fields.first,
        first_length::<BYTES>(fields),
        product.to_field(processor.ascii),
        processor.key,
    )
}

/// The quotient goes to the left of the first operand, the remainder to its right.
#[inline(always)]
pub(super) fn divide<const BYTES: usize>(
    processor: &mut Processor,
    storage: &mut Storage,
    fields: Fields,
) -> Outcome {
    let room = room::<BYTES>(storage, fields)?;
    let divisor = second::<BYTES>(storage, fields)?;
    let (quotient, remainder) = decimal::divide(first::<BYTES>(storage, fields)?, divisor, room)?;
    let both = quotient.to_field(processor.ascii) << (8 * second_length::<BYTES>(fields))
        | remainder.to_field(processor.ascii);
    storage.store_number(fields.first, first_length::<BYTES>(fields), both, processor.key)
}
