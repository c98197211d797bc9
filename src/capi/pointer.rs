//! Every cast between the host's pointers and Rust's references, and the life of handles.
//!
//! `name` is the argument's name in the header, for the error message. All `unsafe` functions
//! here require a pointer that is NULL or valid for the use and the lifetime that they give it.

#![deny(unsafe_op_in_unsafe_fn)]

use std::alloc::{self, Layout};
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::ops::Deref;
use std::ptr::NonNull;
use std::slice;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::guard::{Outcome, fail, guard};
use crate::runtime::memory::Buf;

#[inline]
fn checked<T>(pointer: *const T, name: &str) -> Outcome<NonNull<T>> {
    match NonNull::new(pointer.cast_mut()) {
        None => fail!(TAUMIN_ERROR_NULL_ARGUMENT, "`{name}` is NULL"),
        Some(pointer) if pointer.is_aligned() => Ok(pointer),
        Some(_) => fail!(TAUMIN_ERROR_INVALID_ARGUMENT, "`{name}` is not aligned for its type"),
    }
}

#[inline]
fn checked_array<T>(start: *const T, count: usize, name: &str) -> Outcome<NonNull<T>> {
    if Layout::array::<T>(count).is_err() {
        fail!(TAUMIN_ERROR_TOO_LARGE, "`{name}` cannot have {count} items");
    }
    if count == 0 { Ok(NonNull::dangling()) } else { checked(start, name) }
}

#[inline]
pub(super) unsafe fn borrow<'a, T>(pointer: *const T, name: &str) -> Outcome<&'a T> {
    // SAFETY: it is not NULL, so it is valid.
    Ok(unsafe { checked(pointer, name)?.as_ref() })
}

pub(super) unsafe fn optional<'a, T>(pointer: *const T, name: &str) -> Outcome<Option<&'a T>> {
    // SAFETY: as for `borrow`.
    if pointer.is_null() { Ok(None) } else { unsafe { borrow(pointer, name) }.map(Some) }
}

#[inline]
pub(super) unsafe fn borrow_mut<'a, T>(pointer: *mut T, name: &str) -> Outcome<&'a mut T> {
    // SAFETY: it is not NULL, so it is valid and nothing else uses it.
    Ok(unsafe { checked(pointer, name)?.as_mut() })
}

/// An output argument. Check all of them first, and write to them once nothing can fail.
#[inline]
pub(super) unsafe fn output<'a, T>(out: *mut T, name: &str) -> Outcome<&'a mut MaybeUninit<T>> {
    // SAFETY: as for `borrow_mut`; the layout is the same.
    unsafe { borrow_mut(out.cast(), name) }
}

#[inline]
pub(super) unsafe fn array<'a, T>(start: *const T, count: usize, name: &str) -> Outcome<&'a [T]> {
    // SAFETY: the array is empty, or not NULL and so valid.
    Ok(unsafe { slice::from_raw_parts(checked_array(start, count, name)?.as_ptr(), count) })
}

/// Writes `items` to the host's array, which has room for all of them.
pub(super) unsafe fn fill<T>(
    start: *mut T,
    name: &str,
    items: impl ExactSizeIterator<Item = T>,
) -> Outcome {
    let start = checked_array(start, items.len(), name)?.cast::<MaybeUninit<T>>();
    // SAFETY: as for `array`, and nothing else uses it.
    let slots = unsafe { slice::from_raw_parts_mut(start.as_ptr(), items.len()) };
    slots.iter_mut().zip(items).for_each(|(slot, item)| *slot = MaybeUninit::new(item));
    Ok(())
}

/// The bytes of a string, without its NUL.
pub(super) unsafe fn string<'a>(start: *const c_char, name: &str) -> Outcome<&'a [u8]> {
    // SAFETY: it is not NULL, so it ends with a NUL.
    Ok(unsafe { CStr::from_ptr(checked(start, name)?.as_ptr()) }.to_bytes())
}

/// Like [`string`], for a call that changes a handle or runs a callback. The string may be one that
/// the library lent, such as a label's name or the last error, which would then move or change.
pub(super) unsafe fn copied_string(start: *const c_char, name: &str) -> Outcome<Buf<u8>> {
    // SAFETY: as for `string`.
    Ok(Buf::copy_of(unsafe { string(start, name) }?)?)
}

/// Gives the host a handle to what `make` returns, if `out` can take one.
#[inline]
pub(super) unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Outcome<T>) -> Outcome {
    const { assert!(size_of::<T>() > 0) };
    let out = checked(out, "out")?;
    let value = make()?;
    // SAFETY: the size is not zero. `Box::new` would abort where this returns NULL.
    let handle = unsafe { alloc::alloc(Layout::new::<T>()) }.cast::<T>();
    if handle.is_null() {
        fail!(TAUMIN_ERROR_OUT_OF_MEMORY, "out of memory: the system refused a handle");
    }
    // SAFETY: both point to room for their type.
    unsafe {
        handle.write(value);
        out.write(handle);
    }
    Ok(())
}

/// Takes a handle from [`create`] back.
pub(super) unsafe fn take<T>(handle: *mut T, name: &str) -> Outcome<Box<T>> {
    // SAFETY: `create` allocated it as a `Box` would, and the host gives it up.
    Ok(unsafe { Box::from_raw(checked(handle, name)?.as_ptr()) })
}

/// The body of each function that frees a handle.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the host gives it up.
        guard(|| unsafe { take(handle, "handle") }.map(drop));
    }
}

/// Counts the owners of a handle: the host, and the other handles that share it.
pub(super) struct Owners(AtomicUsize);

impl Owners {
    pub fn host_alone() -> Self {
        Self(AtomicUsize::new(1))
    }
}

/// A handle that lives until its last owner is gone.
pub(super) trait Shareable: Send + Sync {
    fn owners(&self) -> &Owners;
}

/// One owner's share of a handle. An `Arc` would abort when memory runs out.
pub(super) struct Share<T: Shareable>(NonNull<T>);

impl<T: Shareable> Share<T> {
    /// Becomes one more owner of a handle from [`create`].
    pub unsafe fn new(handle: *const T, name: &str) -> Outcome<Self> {
        let share = Self(checked(handle, name)?);
        // Each share is an allocation, so the count cannot overflow.
        share.owners().0.fetch_add(1, Ordering::Relaxed);
        Ok(share)
    }

    /// Gives up the host's share, if there is a handle.
    pub unsafe fn release(handle: *mut T) {
        drop(NonNull::new(handle).map(Self));
    }
}

impl<T: Shareable> Deref for Share<T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: this share keeps the handle alive.
        unsafe { self.0.as_ref() }
    }
}

impl<T: Shareable> Drop for Share<T> {
    fn drop(&mut self) {
        if self.owners().0.fetch_sub(1, Ordering::AcqRel) == 1 {
            // SAFETY: this was the last owner, and the others' uses happened before.
            unsafe { free(self.0.as_ptr()) };
        }
    }
}
