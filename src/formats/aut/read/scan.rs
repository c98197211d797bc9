//! Line ends and numbers, many bytes at a time, on any processor.

/// How many bytes are searched at once.
pub(super) const BLOCK: usize = 64;

/// How many numbers are read at once.
pub(super) const GROUP: usize = 4;

const ONES: u64 = 0x0101_0101_0101_0101;

/// Eight bytes of text, until a scan puts the number in them in their place: its value in the low
/// half, and the count of its digits in the high half. Without a digit, the value is `u32::MAX`.
pub(super) type Field = u64;

pub(super) trait Scan: Copy {
    /// Runs `kernel`, compiled with this scan's instructions as far as it is inlined.
    fn enable<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    /// A bit for each LF.
    fn line_feeds(self, block: &[u8; BLOCK]) -> u64;

    /// Reads the numbers with which the fields start.
    fn leading_numbers(self, fields: &mut [Field; GROUP]);

    /// Reads the numbers with which the fields end.
    fn trailing_numbers(self, fields: &mut [Field; GROUP]);
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Scan for Portable {
    #[inline(always)]
    fn line_feeds(self, block: &[u8; BLOCK]) -> u64 {
        block.as_chunks().0.iter().rev().fold(0, |feeds, &bytes| {
            let word = u64::from_le_bytes(bytes) ^ (0x0a * ONES);
            let marks = !(((word & (0x7f * ONES)) + 0x7f * ONES) | word) & (0x80 * ONES);
            // The product gathers the eight marks in its highest byte.
            feeds << 8 | marks.wrapping_mul(0x0002_0408_1020_4081) >> 56
        })
    }

    #[inline(always)]
    fn leading_numbers(self, fields: &mut [Field; GROUP]) {
        for field in fields {
            let (values, others) = digit_values(*field);
            let digits = others.trailing_zeros() / 8;
            *field = number(values.checked_shl(64 - 8 * digits), digits);
        }
    }

    #[inline(always)]
    fn trailing_numbers(self, fields: &mut [Field; GROUP]) {
        for field in fields {
            let (values, others) = digit_values(*field);
            let digits = others.leading_zeros() / 8;
            *field =
                number(u64::MAX.checked_shl(64 - 8 * digits).map(|kept| values & kept), digits);
        }
    }
}

/// The bytes with the digits turned into their values, and a mark on each byte that is no digit.
#[inline(always)]
fn digit_values(field: Field) -> (u64, u64) {
    let word = field ^ (0x30 * ONES);
    (word, (((word & (0x7f * ONES)) + 0x76 * ONES) | word) & (0x80 * ONES))
}

/// Adds up eight digits, the lowest byte leading: pairs, then fours, then all.
#[inline(always)]
fn number(values: Option<u64>, digits: u32) -> Field {
    let Some(values) = values else { return u32::MAX.into() };
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    u64::from(digits) << 32 | fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
