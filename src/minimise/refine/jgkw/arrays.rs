//! Arrays that are indexed by the 32-bit numbers with which the structures point at each other.

use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

use crate::error::{Result, error};
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;

/// No index. There are at most 2^32 - 2 transitions, so no position or end of a range equals it.
pub(super) const NONE: u32 = u32::MAX;

/// So many items are prefetched together.
pub(super) const BATCH: u32 = 32;

/// Cuts a range into batches.
#[inline]
pub(super) fn batches(range: Range<u32>) -> impl DoubleEndedIterator<Item = Range<u32>> {
    let Range { start, end } = range;
    (0..(end - start).div_ceil(BATCH)).map(move |index| front(start + index * BATCH..end, BATCH))
}

/// The first `most` of a range, or all of it.
#[inline]
pub(super) fn front(Range { start, end }: Range<u32>, most: u32) -> Range<u32> {
    start..start + most.min(end - start)
}

#[derive(Default)]
pub(super) struct Array<T>(Buf<T>);

impl<T: Copy> Array<T> {
    pub fn filled(len: usize, value: T) -> Result<Self> {
        Buf::filled(len, value).map(Self)
    }

    /// The index that the next item gets.
    #[inline]
    pub fn end(&self) -> u32 {
        self.0.len() as u32
    }

    /// Adds an item and returns its index.
    #[inline]
    pub fn add(&mut self, item: T) -> Result<u32> {
        let index = self.end();
        if index == NONE {
            return Err(error!(TooLarge, "refinement needs more than {NONE} slices"));
        }
        self.0.push(item)?;
        Ok(index)
    }

    #[inline]
    pub fn range(&self, range: Range<u32>) -> &[T] {
        &self.0[range.start as usize..range.end as usize]
    }

    #[inline]
    pub fn range_mut(&mut self, range: Range<u32>) -> &mut [T] {
        &mut self.0[range.start as usize..range.end as usize]
    }

    /// Starts to load an item. The index may be out of range.
    #[inline]
    pub fn prefetch(&self, index: u32) {
        prefetch(&self.0, index as usize);
    }
}

impl<T> Index<u32> for Array<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        &self.0[index as usize]
    }
}

impl<T> IndexMut<u32> for Array<T> {
    #[inline]
    fn index_mut(&mut self, index: u32) -> &mut T {
        &mut self.0[index as usize]
    }
}

impl<T> Deref for Array<T> {
    type Target = Buf<T>;

    #[inline]
    fn deref(&self) -> &Buf<T> {
        &self.0
    }
}

impl<T> DerefMut for Array<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Buf<T> {
        &mut self.0
    }
}

/// An array whose indices are used again once they are released.
#[derive(Default)]
pub(super) struct Pool<T> {
    items: Array<T>,
    released: Buf<u32>,
}

impl<T: Copy> Pool<T> {
    #[inline]
    pub fn add(&mut self, item: T) -> Result<u32> {
        let Some(index) = self.released.pop() else {
            return self.items.add(item);
        };
        self.items[index] = item;
        Ok(index)
    }

    #[inline]
    pub fn release(&mut self, index: u32) -> Result<()> {
        self.released.push(index)
    }

    #[inline]
    pub fn prefetch(&self, index: u32) {
        self.items.prefetch(index);
    }
}

impl<T> Index<u32> for Pool<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        &self.items[index]
    }
}

impl<T> IndexMut<u32> for Pool<T> {
    #[inline]
    fn index_mut(&mut self, index: u32) -> &mut T {
        &mut self.items[index]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pool_uses_released_indices_again() {
        let mut pool = Pool::default();
        let [first, second] = ['a', 'b'].map(|item| pool.add(item).unwrap());
        pool.release(first).unwrap();
        assert_eq!(pool.add('c').unwrap(), first);
        assert_eq!([pool[first], pool[second]], ['c', 'b']);
    }

    #[test]
    fn batches_reach_the_last_index_without_overflow() {
        let start = NONE - 1 - BATCH - 5;
        let batches: Vec<_> = batches(start..NONE - 1).collect();
        assert_eq!(batches, [start..start + BATCH, start + BATCH..NONE - 1]);
    }
}
