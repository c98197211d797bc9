//! Line ends and numbers, many bytes at a time, on any processor.

/// How many bytes are searched at once.
pub(super) const BLOCK: usize = 64;

/// A state has no more digits, unless it is padded with zeroes.
pub(super) const MOST_DIGITS: usize = 10;

const ONES: u64 = 0x0101_0101_0101_0101;

#[derive(Clone, Copy)]
pub(super) struct Number {
    pub value: u64,
    /// At least 1. If more than [`MOST_DIGITS`], the value means nothing.
    pub digits: usize,
}

pub(super) trait Scan: Copy {
    /// Runs `kernel`, compiled with this scan's instructions as far as it is inlined.
    fn enable<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    /// The position of the first LF.
    fn line_feed(self, block: &[u8; BLOCK]) -> Option<usize>;

    /// The number with which `head` starts and the one with which `tail` ends.
    fn numbers(self, head: &[u8; 16], tail: &[u8; 16]) -> Option<[Number; 2]>;
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Scan for Portable {
    #[inline(always)]
    fn line_feed(self, block: &[u8; BLOCK]) -> Option<usize> {
        block.as_chunks().0.iter().enumerate().find_map(|(index, &bytes)| {
            let word = u64::from_le_bytes(bytes) ^ (0x0a * ONES);
            // A borrow can mark a byte wrongly, but only after one that is marked rightly.
            let feeds = word.wrapping_sub(ONES) & !word & (0x80 * ONES);
            (feeds != 0).then(|| 8 * index + feeds.trailing_zeros() as usize / 8)
        })
    }

    #[inline(always)]
    fn numbers(self, head: &[u8; 16], tail: &[u8; 16]) -> Option<[Number; 2]> {
        let (word, others) = digit_values(*head.first_chunk()?);
        let digits = others.trailing_zeros() / 8;
        let value = decimal(word.checked_shl(64 - 8 * digits)?);
        let mut first = Number { value, digits: digits as usize };
        while first.digits <= MOST_DIGITS && head[first.digits].is_ascii_digit() {
            first.value = 10 * first.value + u64::from(head[first.digits] - b'0');
            first.digits += 1;
        }

        let (word, others) = digit_values(*tail.last_chunk()?);
        let digits = others.leading_zeros() / 8;
        let value = decimal(word & u64::MAX.checked_shl(64 - 8 * digits)?);
        let mut last = Number { value, digits: digits as usize };
        while last.digits <= MOST_DIGITS && tail[15 - last.digits].is_ascii_digit() {
            last.value += 10_u64.pow(last.digits as u32) * u64::from(tail[15 - last.digits] - b'0');
            last.digits += 1;
        }
        Some([first, last])
    }
}

/// The bytes with the digits turned into their values, and a mark on each byte that is no digit.
#[inline(always)]
fn digit_values(bytes: [u8; 8]) -> (u64, u64) {
    let word = u64::from_le_bytes(bytes) ^ (0x30 * ONES);
    (word, (((word & (0x7f * ONES)) + 0x76 * ONES) | word) & (0x80 * ONES))
}

/// The value of eight digits, the lowest byte leading: pairs, then fours, then all.
#[inline(always)]
fn decimal(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
