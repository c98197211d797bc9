//! Line ends and numbers with AVX2.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::scan::{BLOCK, Field, GROUP, Scan};
use crate::runtime::cpu::Avx2;

impl Scan for Avx2 {
    #[inline(always)]
    fn enable<T>(self, kernel: impl FnOnce() -> T) -> T {
        self.run(kernel)
    }

    #[inline(always)]
    fn line_feeds(self, block: &[u8; BLOCK]) -> u64 {
        block.as_chunks::<32>().0.iter().rev().fold(0, |feeds, half| {
            // SAFETY: `self` proves that the processor has AVX2, and the half has 32 bytes.
            let bits = unsafe {
                let bytes = _mm256_loadu_si256(half.as_ptr().cast());
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(0x0a)))
            };
            feeds << 32 | u64::from(bits as u32)
        })
    }

    #[inline(always)]
    fn leading_numbers(self, fields: &mut [Field; GROUP]) {
        // SAFETY: `self` proves that the processor has AVX2.
        unsafe {
            let (values, others) = digit_values(fields);
            let run = _mm256_andnot_si256(others, _mm256_add_epi64(others, _mm256_set1_epi64x(-1)));
            let digits = count_bytes(run);
            let shift = _mm256_sub_epi64(_mm256_set1_epi64x(64), _mm256_slli_epi64::<3>(digits));
            store_numbers(fields, _mm256_sllv_epi64(values, shift), digits);
        }
    }

    #[inline(always)]
    fn trailing_numbers(self, fields: &mut [Field; GROUP]) {
        // SAFETY: as above.
        unsafe {
            let (values, mut before) = digit_values(fields);
            before = _mm256_or_si256(before, _mm256_srli_epi64::<8>(before));
            before = _mm256_or_si256(before, _mm256_srli_epi64::<16>(before));
            before = _mm256_or_si256(before, _mm256_srli_epi64::<32>(before));
            let run = _mm256_xor_si256(before, _mm256_set1_epi8(-1));
            store_numbers(fields, _mm256_and_si256(values, run), count_bytes(run));
        }
    }
}

/// The bytes with the digits turned into their values, and all ones for each byte that is no digit.
#[target_feature(enable = "avx2")]
#[inline]
fn digit_values(fields: &[Field; GROUP]) -> (__m256i, __m256i) {
    // SAFETY: the fields have the 32 bytes.
    let bytes = unsafe { _mm256_loadu_si256(fields.as_ptr().cast()) };
    let values = _mm256_xor_si256(bytes, _mm256_set1_epi8(b'0' as i8));
    (values, _mm256_cmpeq_epi8(values, _mm256_max_epu8(values, _mm256_set1_epi8(10))))
}

/// How many bytes of each field are all ones.
#[target_feature(enable = "avx2")]
#[inline]
fn count_bytes(mask: __m256i) -> __m256i {
    _mm256_sad_epu8(_mm256_and_si256(mask, _mm256_set1_epi8(1)), _mm256_setzero_si256())
}

/// Adds up eight digits in each field, the lowest byte leading: pairs, then fours, then all.
#[target_feature(enable = "avx2")]
#[inline]
fn store_numbers(fields: &mut [Field; GROUP], values: __m256i, digits: __m256i) {
    let pairs = _mm256_maddubs_epi16(values, _mm256_set1_epi16(1 << 8 | 10));
    let fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
    let high = _mm256_mul_epu32(fours, _mm256_set1_epi64x(10_000));
    let value = _mm256_add_epi64(high, _mm256_srli_epi64::<32>(fours));
    let if_none = _mm256_srli_epi64::<32>(_mm256_cmpeq_epi64(digits, _mm256_setzero_si256()));
    let numbers = _mm256_or_si256(_mm256_or_si256(value, if_none), _mm256_slli_epi64::<32>(digits));
    // SAFETY: the fields have the 32 bytes.
    unsafe { _mm256_storeu_si256(fields.as_mut_ptr().cast(), numbers) }
}
