//! The test that nearly every node of a system with tau steps ends in: are its entries all in a
//! signature? Both are usually short.

use crate::error::Result;
use crate::runtime::sort;
use crate::runtime::word::Word;

/// A signature shorter than this is compared as a whole with each entry.
pub(super) const WINDOW: usize = 16;

pub(super) trait SubsetTest: Copy {
    /// Whether each of `entries` is `extra` or among the first `length` words of `window`, where
    /// `length` is less than all.
    #[inline(always)]
    fn covers<W: Word>(self, window: &[W; WINDOW], length: u32, extra: W, entries: &[W]) -> bool {
        let signature = &window[..length as usize];
        let contains = |entry: W| {
            signature.iter().fold(entry == extra, |found, &word| found | (word == entry))
        };
        entries.iter().all(|&entry| contains(entry))
    }
}

/// [`SubsetTest::covers`] for a sorted signature of any length.
///
/// Bisecting all of it for each of many entries would cost log m apiece. So those are sorted, and
/// each bisects only its own stretch.
#[inline(never)]
pub(super) fn long_signature_covers<W: Word>(
    signature: &[W],
    extra: W,
    entries: &mut [W],
    work: &mut usize,
) -> Result<bool> {
    *work += sort::extra_work(entries.len());
    let (entries, stretch) = match entries.len() {
        0..WINDOW => (&*entries, signature.len()),
        count => (sort::into_set(entries)?, signature.len().div_ceil(count)),
    };
    *work += entries.len() * (stretch.ilog2() as usize + 1);
    let mut stretches = signature.chunks(stretch).peekable();
    Ok(entries.iter().filter(|&&entry| entry != extra).all(|entry| {
        while stretches.next_if(|stretch| stretch.last() < Some(entry)).is_some() {}
        stretches.peek().is_some_and(|stretch| stretch.binary_search(entry).is_ok())
    }))
}

/// The test for any processor.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl SubsetTest for Portable {}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Portable, SubsetTest, WINDOW, Word};
    use crate::runtime::cpu::Avx2;

    impl SubsetTest for Avx2 {
        #[inline(always)]
        fn covers<W: Word>(
            self,
            window: &[W; WINDOW],
            length: u32,
            extra: W,
            entries: &[W],
        ) -> bool {
            if size_of::<W>() != size_of::<u32>() {
                return Portable.covers(window, length, extra, entries);
            }
            // SAFETY: `self` proves AVX2, and the two loads read the window's sixteen 32-bit words.
            unsafe {
                let (length, extra) =
                    (_mm256_set1_epi32(length as i32), _mm256_set1_epi32(extra.low() as i32));
                let in_low = _mm256_cmpgt_epi32(length, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
                let in_high =
                    _mm256_cmpgt_epi32(length, _mm256_setr_epi32(8, 9, 10, 11, 12, 13, 14, 15));
                let halves = window.as_ptr().cast::<__m256i>();
                let low = _mm256_blendv_epi8(extra, _mm256_loadu_si256(halves), in_low);
                let high = _mm256_blendv_epi8(extra, _mm256_loadu_si256(halves.add(1)), in_high);
                for entry in entries {
                    let entry = _mm256_set1_epi32(entry.low() as i32);
                    let hits = _mm256_or_si256(
                        _mm256_cmpeq_epi32(entry, low),
                        _mm256_cmpeq_epi32(entry, high),
                    );
                    if _mm256_movemask_epi8(hits) == 0 {
                        return false;
                    }
                }
            }
            true
        }
    }
}
