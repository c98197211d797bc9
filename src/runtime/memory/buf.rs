//! A growable array whose growth can fail.

#![allow(unsafe_code)]

use std::alloc::Layout;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::{fmt, slice};

use super::{limit, raw};
use crate::error::{Error, Result, error};

/// Up to this size a buffer doubles. Beyond it, it grows by a quarter, to stay near its need.
const DOUBLING_BYTES: usize = 4 << 20;

/// So little is not worth a call of the allocator to give back.
const TINY_BYTES: usize = 256;

/// Like `Vec`, except that every call that may allocate returns a [`Result`].
pub(crate) struct Buf<T> {
    /// Room for `capacity` items, of which the first `len` are initialised.
    start: NonNull<T>,
    len: usize,
    capacity: usize,
}

// SAFETY: a buffer owns its items, as a `Vec` does.
unsafe impl<T: Send> Send for Buf<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Buf<T> {}

/// A type whose arrays can be had from the system already filled.
///
/// # Safety
/// All zero bytes are a valid value.
pub(crate) unsafe trait Zeroable {}

macro_rules! zeroable {
    // SAFETY: every bit pattern is a valid integer, and zero is `false`.
    ($($type:ty),+) => { $(unsafe impl Zeroable for $type {})+ };
}
zeroable!(bool, u8, u16, u32, u64, usize, std::sync::atomic::AtomicU32);
// SAFETY: an array consists of its items.
unsafe impl<T: Zeroable, const N: usize> Zeroable for [T; N] {}

impl<T> Buf<T> {
    pub const fn new() -> Self {
        const { assert!(size_of::<T>() > 0) };
        Self { start: NonNull::dangling(), len: 0, capacity: 0 }
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Result<Self> {
        Self::allocated(capacity, false)
    }

    /// `len` zeroes. Large buffers take no physical memory until they are written.
    #[inline]
    pub fn zeroed(len: usize) -> Result<Self>
    where
        T: Zeroable,
    {
        let mut buf = Self::allocated(len, true)?;
        buf.len = len;
        Ok(buf)
    }

    #[inline]
    fn allocated(capacity: usize, zeroed: bool) -> Result<Self> {
        if capacity == 0 {
            return Ok(Self::new());
        }
        Ok(Self { start: allocate(Self::layout_of(capacity)?, zeroed)?.cast(), len: 0, capacity })
    }

    pub fn collect(items: impl IntoIterator<Item = T>) -> Result<Self> {
        let mut buf = Self::new();
        buf.extend(items)?;
        Ok(buf)
    }

    /// The memory held, as the limit counts it.
    pub fn bytes(&self) -> usize {
        self.capacity * size_of::<T>()
    }

    /// Makes room for `additional` more items, so that adding them cannot fail.
    #[inline]
    pub fn reserve(&mut self, additional: usize) -> Result<()> {
        if additional > self.capacity - self.len { self.grow(additional) } else { Ok(()) }
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<()> {
        self.reserve(1)?;
        // SAFETY: there is room for one more.
        unsafe { self.start.add(self.len).write(item) };
        self.len += 1;
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the item is initialised, and no longer part of the buffer.
        Some(unsafe { self.start.add(self.len).read() })
    }

    #[inline]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<()> {
        let mut items = items.into_iter();
        let promised = items.size_hint().0;
        self.reserve(promised)?;
        // The promised items need no check each, which lets this loop vectorise.
        let (start, mut len) = (self.start, self.len);
        items.by_ref().take(promised).for_each(|item| {
            // SAFETY: there is room for `promised` more.
            unsafe { start.add(len).write(item) };
            len += 1;
        });
        self.len = len;
        items.try_for_each(|item| self.push(item))
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if let Some(tail) = self.get_mut(len..).map(ptr::from_mut) {
            self.len = len;
            // SAFETY: these items are initialised, and no longer part of the buffer.
            unsafe { tail.drop_in_place() };
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.truncate(0);
    }

    /// Gives spare room back, unless the buffer is tiny.
    pub fn shrink_to_fit(&mut self) -> Result<()> {
        if self.bytes() <= TINY_BYTES { Ok(()) } else { self.set_capacity(self.len) }
    }

    #[cold]
    fn grow(&mut self, additional: usize) -> Result<()> {
        let step = if self.bytes() < DOUBLING_BYTES { self.capacity } else { self.capacity / 4 };
        let least = (64 / size_of::<T>()).max(1);
        let needed = self.len.saturating_add(additional);
        self.set_capacity(needed.max(self.capacity + step).max(least))
    }

    /// `capacity` is at least the length.
    #[inline]
    fn set_capacity(&mut self, capacity: usize) -> Result<()> {
        if capacity == self.capacity {
            return Ok(());
        } else if capacity == 0 || self.capacity == 0 {
            *self = Self::allocated(capacity, false)?;
            return Ok(());
        }
        let (old, new) = (self.layout(), Self::layout_of(capacity)?);
        let growth = new.size().saturating_sub(old.size());
        limit::charge(growth)?;
        // SAFETY: the new size is not zero, and a buffer with capacity owns a block of `old`.
        let block = unsafe { raw::resize(self.start.as_ptr().cast(), old, new) };
        let Some(start) = NonNull::new(block.cast()) else {
            limit::refund(growth);
            return Err(out_of_memory(new.size()));
        };
        limit::refund(old.size().saturating_sub(new.size()));
        (self.start, self.capacity) = (start, capacity);
        Ok(())
    }

    fn layout(&self) -> Layout {
        Layout::array::<T>(self.capacity).expect("the capacity was allocated")
    }

    #[inline]
    fn layout_of(capacity: usize) -> Result<Layout> {
        Layout::array::<T>(capacity).map_err(|_| out_of_memory(usize::MAX))
    }
}

/// A block for `layout`, whose size is not zero, charged to the limit.
fn allocate(layout: Layout, zeroed: bool) -> Result<NonNull<u8>> {
    limit::charge(layout.size())?;
    // SAFETY: the size is not zero.
    NonNull::new(unsafe { raw::allocate(layout, zeroed) }).ok_or_else(|| {
        limit::refund(layout.size());
        out_of_memory(layout.size())
    })
}

impl<T: Copy> Buf<T> {
    pub fn filled(len: usize, value: T) -> Result<Self> {
        let mut buf = Self::with_capacity(len)?;
        buf.resize(len, value)?;
        Ok(buf)
    }

    pub fn copy_of(items: &[T]) -> Result<Self> {
        let mut buf = Self::with_capacity(items.len())?;
        buf.extend_from_slice(items)?;
        Ok(buf)
    }

    #[inline]
    pub fn resize(&mut self, len: usize, value: T) -> Result<()> {
        self.truncate(len);
        let missing = len - self.len;
        self.reserve(missing)?;
        for index in self.len..len {
            // SAFETY: there is room for `len` items.
            unsafe { self.start.add(index).write(value) };
        }
        self.len = len;
        Ok(())
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) -> Result<()> {
        self.reserve(items.len())?;
        // SAFETY: there is room, and `items` cannot be part of a buffer that is borrowed mutably.
        unsafe {
            let end = self.start.add(self.len).as_ptr();
            end.copy_from_nonoverlapping(items.as_ptr(), items.len());
        }
        self.len += items.len();
        Ok(())
    }

    /// Keeps the items that `keep` accepts, in their order.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        let (items, mut kept) = (&mut **self, 0);
        for index in 0..items.len() {
            let item = items[index];
            items[kept] = item;
            kept += usize::from(keep(&item));
        }
        self.truncate(kept);
    }
}

impl Buf<u8> {
    pub fn push_decimal(&mut self, number: u32) -> Result<()> {
        let powers = (0..=number.max(1).ilog10()).rev().map(|exponent| 10_u32.pow(exponent));
        self.extend(powers.map(|power| b'0' + (number / power % 10) as u8))
    }
}

pub(super) fn out_of_memory(bytes: usize) -> Error {
    error!(OutOfMemory, "out of memory: the system refused {bytes} bytes")
}

impl<T> Drop for Buf<T> {
    fn drop(&mut self) {
        self.clear();
        if self.capacity > 0 {
            // SAFETY: a buffer with capacity owns a block of this layout.
            unsafe { raw::release(self.start.as_ptr().cast(), self.layout()) };
            limit::refund(self.bytes());
        }
    }
}

impl<T> Default for Buf<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for Buf<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` items are initialised.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl<T> DerefMut for Buf<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` items are initialised.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}

impl<'a, T> IntoIterator for &'a Buf<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for Buf<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(formatter)
    }
}
