//! Lets threads share plain numbers for a while.

#![allow(unsafe_code)]

use std::sync::atomic::AtomicU32;

#[inline]
pub(crate) fn as_atomic(numbers: &mut [u32]) -> &[AtomicU32] {
    const { assert!(align_of::<u32>() == align_of::<AtomicU32>()) };
    // SAFETY: the two types have one layout, and the borrow keeps any other access away.
    unsafe { &*(std::ptr::from_mut(numbers) as *const [AtomicU32]) }
}
