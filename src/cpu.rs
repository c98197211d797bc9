//! What the processor offers beyond portable code.

#![allow(unsafe_code)]

/// Starts loading `items[index]` into the cache. The index may be out of range.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing and never faults, and SSE is part of x86-64.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch reads nothing and never faults.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, preserves_flags));
    }
    let _ = address;
}

/// Runs `kernel` with wider vectors than the build may assume, if this processor has them.
///
/// That reaches only the code which is inlined, so `kernel` and its callees are `inline(always)`.
#[inline(always)]
pub(crate) fn vectorised<T>(portable: bool, kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if !portable && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
        #[target_feature(enable = "avx2,bmi2")]
        fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: the processor has both features.
        return unsafe { with_avx2(kernel) };
    }
    let _ = portable;
    kernel()
}
