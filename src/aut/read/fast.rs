//! The usual line, `(12,LABEL,34)` or `(12,LABEL, 34)`, parsed a word at a time.
//!
//! The source is read forwards from the start of the line and the target backwards from its end,
//! which leaves the label without a look at its commas. Nothing here branches on the length of a
//! number, and nothing reports a fault: a line in any doubt is left to the grammar.

use super::grammar::Line;

/// How many bytes are searched at once, and so may be read beyond the text.
pub(super) const PADDING: usize = 32;

const ONES: u64 = 0x0101_0101_0101_0101;

/// A way to look for line ends.
pub(super) trait Scan: Copy {
    /// The position of the first CR or LF.
    fn line_end(self, block: &[u8; PADDING]) -> Option<usize>;
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Scan for Portable {
    #[inline(always)]
    fn line_end(self, block: &[u8; PADDING]) -> Option<usize> {
        // A borrow can mark a byte wrongly, but only above one that is marked rightly.
        let zeroes = |word: u64| word.wrapping_sub(ONES) & !word & (0x80 * ONES);
        block.as_chunks().0.iter().enumerate().find_map(|(index, &bytes)| {
            let word = u64::from_le_bytes(bytes);
            let ends = zeroes(word ^ (0x0a * ONES)) | zeroes(word ^ (0x0d * ONES));
            (ends != 0).then(|| 8 * index + ends.trailing_zeros() as usize / 8)
        })
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    /// Proof that the processor has AVX2 and the bit instructions of its generation.
    #[derive(Clone, Copy)]
    pub struct Avx2(());

    impl Avx2 {
        pub fn detect() -> Option<Self> {
            let present = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("lzcnt");
            present.then_some(Self(()))
        }

        /// Runs `body`, compiled with these instructions as far as it is inlined.
        pub fn enable<T>(self, body: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
            fn enabled<T>(body: impl FnOnce() -> T) -> T {
                body()
            }
            // SAFETY: `self` proves that the processor has the features.
            unsafe { enabled(body) }
        }
    }

    impl super::Scan for Avx2 {
        #[inline(always)]
        fn line_end(self, block: &[u8; 32]) -> Option<usize> {
            // SAFETY: `self` proves that the processor has AVX2, and the load is of `block`.
            let ends = unsafe {
                let bytes = _mm256_loadu_si256(block.as_ptr().cast());
                let feeds = _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(0x0a));
                let returns = _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(0x0d));
                _mm256_movemask_epi8(_mm256_or_si256(feeds, returns))
            };
            (ends != 0).then(|| ends.trailing_zeros() as usize)
        }
    }
}

/// The line at `start` of the padded `text`, and where the next one starts. Its label may be blank.
#[inline(always)]
pub(super) fn usual_line(
    scan: impl Scan,
    text: &[u8],
    start: usize,
    states: u32,
) -> Option<(Line, usize)> {
    let head = text.get(start..)?.first_chunk()?;
    let end = match scan.line_end(head) {
        Some(offset) => start + offset,
        None => far_line_end(scan, text, start + PADDING)?,
    };
    // Up to ten digits with `, ` before them, `)` and two bytes of line end.
    let tail: &[u8; 15] = text.get(end.wrapping_sub(13)..)?.first_chunk()?;
    let (source, source_digits) = leading_number(head)?;
    let (target, target_digits) = trailing_number(tail)?;
    let mut comma = 11 - target_digits;
    if tail[comma] != b',' {
        (tail[comma - 1..=comma] == *b", ").then_some(())?;
        comma -= 1;
    }
    let label = start + source_digits + 2..end - 13 + comma;
    let is_usual = head[0] == b'('
        && tail[12] == b')'
        && label.start < label.end
        && source.max(target) < u64::from(states);
    is_usual.then_some(())?;
    let line = Line { source: source as u32, label, target: target as u32 };
    if tail[13] == b'\n' {
        return Some((line, end + 1));
    }
    Some((line, end + 1 + usize::from(tail[14] == b'\n')))
}

#[inline(always)]
fn far_line_end(scan: impl Scan, text: &[u8], mut start: usize) -> Option<usize> {
    loop {
        match scan.line_end(text.get(start..)?.first_chunk()?) {
            Some(offset) => return Some(start + offset),
            None => start += PADDING,
        }
    }
}

/// The number from `head[1]` up to a comma, and how many digits it has.
#[inline(always)]
fn leading_number(head: &[u8; PADDING]) -> Option<(u64, usize)> {
    let (word, others) = digit_values(&head[1..])?;
    let mut count = others.trailing_zeros() as usize / 8;
    let mut value = decimal(word.checked_shl(64 - 8 * count as u32)?);
    while head[1 + count] != b',' {
        (count < 10 && head[1 + count].is_ascii_digit()).then_some(())?;
        value = 10 * value + u64::from(head[1 + count] - b'0');
        count += 1;
    }
    Some((value, count))
}

/// The number that ends with `tail[11]`, and how many digits it has.
#[inline(always)]
fn trailing_number(tail: &[u8; 15]) -> Option<(u64, usize)> {
    let (word, others) = digit_values(&tail[4..])?;
    let mut count = others.leading_zeros() as usize / 8;
    let mut value = decimal(word & u64::MAX.checked_shl(64 - 8 * count as u32)?);
    if tail[11 - count].is_ascii_digit() {
        (count == 8).then_some(())?;
        value += 100_000_000 * u64::from(tail[3] - b'0');
        count += 1;
        if tail[2].is_ascii_digit() {
            value += 1_000_000_000 * u64::from(tail[2] - b'0');
            count += 1;
        }
    }
    Some((value, count))
}

/// Eight bytes with the digits turned into their values, and a mark on each byte that is no digit.
/// A 9 is marked as well if it follows a byte that is not ASCII.
#[inline(always)]
fn digit_values(bytes: &[u8]) -> Option<(u64, u64)> {
    let word = u64::from_le_bytes(*bytes.first_chunk()?) ^ (0x30 * ONES);
    Some((word, (word.wrapping_add(0x76 * ONES) | word) & (0x80 * ONES)))
}

/// The value of eight digits, the lowest byte leading: pairs, then fours, then all.
#[inline(always)]
fn decimal(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
