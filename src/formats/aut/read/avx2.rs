//! Line ends and numbers with AVX2.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::scan::{BLOCK, Number, Scan};
use crate::runtime::cpu::Avx2;

/// For each count, the shuffles that move that many first bytes to the end, and that keep that
/// many last bytes. Both clear the rest.
const SHUFFLES: &[[[u8; 16]; 2]; 33] = &{
    let mut shuffles = [[[0x80; _]; _]; _];
    let mut count = 1;
    while count <= 16 {
        let mut at = 16 - count;
        while at < 16 {
            shuffles[count][0][at] = (at + count - 16) as u8;
            shuffles[count][1][at] = at as u8;
            at += 1;
        }
        count += 1;
    }
    shuffles
};

#[target_feature(enable = "avx2")]
#[inline]
fn load(low: &[u8; 16], high: &[u8; 16]) -> __m256i {
    // SAFETY: each half is loaded from 16 bytes of its own.
    unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) }
}

impl Scan for Avx2 {
    #[inline(always)]
    fn enable<T>(self, kernel: impl FnOnce() -> T) -> T {
        self.run(kernel)
    }

    #[inline(always)]
    fn line_feed(self, block: &[u8; BLOCK]) -> Option<usize> {
        let mut feeds = 0;
        for (index, [low, high]) in block.as_chunks().0.as_chunks().0.iter().enumerate() {
            // SAFETY: `self` proves that the processor has AVX2.
            let bits = unsafe {
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(load(low, high), _mm256_set1_epi8(0x0a)))
            };
            feeds |= u64::from(bits as u32) << (32 * index);
        }
        (feeds != 0).then(|| feeds.trailing_zeros() as usize)
    }

    /// Each half of a vector works on one of the numbers.
    #[inline(always)]
    fn numbers(self, head: &[u8; 16], tail: &[u8; 16]) -> Option<[Number; 2]> {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe {
            let values = _mm256_xor_si256(load(head, tail), _mm256_set1_epi8(b'0' as i8));
            let others = _mm256_movemask_epi8(_mm256_adds_epu8(values, _mm256_set1_epi8(0x76)));
            if others & (1 | 1 << 31) != 0 {
                return None;
            }
            let (first, last) = (others.trailing_zeros(), others.leading_zeros());
            let shuffle = load(&SHUFFLES[first as usize][0], &SHUFFLES[last as usize][1]);
            let digits = _mm256_shuffle_epi8(values, shuffle);
            let pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
            let fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
            let fours = _mm256_packus_epi32(fours, fours);
            let eights = _mm256_madd_epi16(fours, _mm256_set1_epi32(1 << 16 | 10_000));
            let high = _mm256_mul_epu32(eights, _mm256_set1_epi64x(100_000_000));
            let both = _mm256_add_epi64(high, _mm256_srli_epi64::<32>(eights));
            Some([
                Number { value: _mm256_extract_epi64::<0>(both) as u64, digits: first as usize },
                Number { value: _mm256_extract_epi64::<2>(both) as u64, digits: last as usize },
            ])
        }
    }
}
