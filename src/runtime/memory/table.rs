//! hashbrown's table, made fallible and metered.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::buf::out_of_memory;
use super::limit;
use crate::error::Result;

/// A hash table whose keys may live elsewhere: the caller hashes and compares.
pub(crate) struct Table<T>(HashTable<T>);

impl<T> Table<T> {
    pub const fn new() -> Self {
        Self(HashTable::new())
    }

    /// The memory held, as the limit counts it.
    pub fn bytes(&self) -> usize {
        self.0.allocation_size()
    }

    #[inline]
    pub fn find(&self, hash: u64, is_match: impl FnMut(&T) -> bool) -> Option<&T> {
        self.0.find(hash, is_match)
    }

    /// The items, in no fixed order. A change must leave an item's hash as it is.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }

    /// Adds an item that is not in the table yet.
    #[inline]
    pub fn insert(&mut self, hash: u64, item: T, rehash: impl Fn(&T) -> u64) -> Result<()> {
        self.reserve_one(&rehash)?;
        self.0.insert_unique(hash, item, rehash);
        Ok(())
    }

    /// Makes room for one more item, so that inserting it cannot fail.
    #[inline]
    pub fn reserve_one(&mut self, rehash: impl Fn(&T) -> u64) -> Result<()> {
        if self.0.len() < self.0.capacity() {
            return Ok(());
        }
        // A table at most doubles, and holds both allocations while it moves.
        let old_bytes = self.bytes();
        let most_bytes = (2 * old_bytes).max(32 * (size_of::<T>() + 2));
        limit::charge(most_bytes)?;
        let grown = self.0.try_reserve(1, rehash);
        limit::refund(old_bytes + most_bytes - self.bytes());
        grown.map_err(|_| out_of_memory(most_bytes))
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Drop for Table<T> {
    fn drop(&mut self) {
        limit::refund(self.bytes());
    }
}

/// A hash map of small values. It cannot be iterated, so its random seed shows in no result.
pub(crate) struct Map<K, V> {
    table: Table<(K, V)>,
    hasher: RandomState,
}

impl<K: Hash + Eq, V: Copy> Map<K, V> {
    /// The memory held, as the limit counts it.
    pub fn bytes(&self) -> usize {
        self.table.bytes()
    }

    #[inline]
    pub fn get(&self, key: K) -> Option<V> {
        let hash = self.hasher.hash_one(&key);
        self.table.find(hash, |entry| entry.0 == key).map(|entry| entry.1)
    }

    /// Sets the key's value, in place of any that it had.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Result<()> {
        let hash = self.hasher.hash_one(&key);
        if let Some(entry) = self.table.0.find_mut(hash, |entry| entry.0 == key) {
            entry.1 = value;
            return Ok(());
        }
        self.table.insert(hash, (key, value), |entry| self.hasher.hash_one(&entry.0))
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { table: Table::new(), hasher: RandomState::default() }
    }
}
