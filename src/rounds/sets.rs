//! Immutable sets that share what they have in common.
//!
//! A set is a sorted list of entries, each a key in the high half of a word and a value in the low
//! half. A short list is a leaf; a longer one is cut in two at the highest bit in which its keys
//! differ. So a set has only one shape, and each node is stored once: sets are equal exactly if
//! their numbers are, and a set that is another plus one element costs one path of new nodes.
//!
//! The functions here recurse once for each bit of a key at most, whatever the input.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::Result;
use crate::error::error;
use crate::memory::{Buf, Table};

/// The position of a node in the arena.
pub(super) type Set = u32;

pub(super) const EMPTY: Set = 0;
/// No set has this number.
pub(super) const NO_SET: Set = Set::MAX;

const LEAF_ENTRIES: usize = 16;
/// Marks the first word of an inner node, which also has its lowest possible key and its bit. The
/// second word has its halves. The first word of a leaf is the number of entries that follow.
const INNER: u64 = 1 << 31;
const MAX_CACHED_UNIONS: usize = 1 << 18;

/// What the values of a set's entries are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Values {
    /// Bit masks: the set holds numbers, made by [`Sets::number`].
    Masks,
    /// Sets of numbers: the set holds pairs, made by [`pair`].
    Sets,
}

/// The entry for the pairs of `key` with each number in `set`.
pub(super) fn pair(key: u32, set: Set) -> u64 {
    u64::from(key) << 32 | u64::from(set)
}

fn key(entry: u64) -> u32 {
    (entry >> 32) as u32
}

pub(super) struct Sets {
    arena: Buf<u64>,
    /// Each node with its hash.
    nodes: Table<(u32, Set)>,
    /// Recent unions: both operands and the result. A newer one overwrites an older one.
    unions: Buf<[Set; 3]>,
    leaf_entries: usize,
    /// An entry holds two to this power of numbers.
    mask_shift: u32,
    work: usize,
}

impl Sets {
    /// With `tiny`, sets of two elements have inner nodes already.
    pub fn new(graph_size: usize, tiny: bool) -> Result<Self> {
        Ok(Self {
            arena: Buf::filled(1, 0)?,
            nodes: Table::new(),
            unions: Buf::zeroed(graph_size.min(MAX_CACHED_UNIONS).next_power_of_two())?,
            leaf_entries: if tiny { 1 } else { LEAF_ENTRIES },
            mask_shift: if tiny { 0 } else { 5 },
            work: 0,
        })
    }

    /// Forgets all sets.
    pub fn clear(&mut self) {
        self.arena.truncate(1);
        self.nodes = Table::new();
        self.unions.fill([EMPTY; 3]);
    }

    /// The size of all sets together.
    pub fn words(&self) -> usize {
        self.arena.len()
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// The entry for one number.
    pub fn number(&self, number: u32) -> u64 {
        pair(number >> self.mask_shift, 1 << (number & ((1 << self.mask_shift) - 1)))
    }

    /// The set of `entries`, which it overwrites.
    pub fn collect(&mut self, entries: &mut [u64], values: Values) -> Result<Set> {
        entries.sort_unstable();
        self.collect_sorted(entries, values)
    }

    pub fn union(&mut self, first: Set, second: Set, values: Values) -> Result<Set> {
        let (low, high) = (first.min(second), first.max(second));
        if low == high || low == EMPTY {
            return Ok(high);
        }
        // The same two nodes may be read with either kind of values, so their order tells which.
        let operands = if values == Values::Masks { [low, high] } else { [high, low] };
        let slot = FixedState::default().hash_one(operands) as usize & (self.unions.len() - 1);
        self.work += 1;
        if self.unions[slot][..2] == operands {
            return Ok(self.unions[slot][2]);
        }
        let union = self.merge(low, high, values)?;
        self.unions[slot] = [operands[0], operands[1], union];
        Ok(union)
    }

    fn merge(&mut self, first: Set, second: Set, values: Values) -> Result<Set> {
        if let (Some(first), Some(second)) = (self.leaf(first), self.leaf(second)) {
            let mut merged = [0; 2 * LEAF_ENTRIES];
            let merged = &mut merged[..first.len() + second.len()];
            interleave(first, second, merged);
            return self.collect_sorted(merged, values);
        }
        let (first_keys, second_keys) = (self.key_bounds(first), self.key_bounds(second));
        let lowest = first_keys.0.min(second_keys.0);
        let bit = (lowest ^ first_keys.1.max(second_keys.1)).ilog2();
        let (first, second) = (self.halves(first, bit)?, self.halves(second, bit)?);
        let low = self.union(first.0, second.0, values)?;
        let high = self.union(first.1, second.1, values)?;
        self.inner_node(lowest, bit, low, high)
    }

    /// The keys are in order, but may repeat.
    fn collect_sorted(&mut self, entries: &mut [u64], values: Values) -> Result<Set> {
        self.work += entries.len();
        let mut kept = entries.len().min(1);
        for index in 1..entries.len() {
            let (last, next) = (entries[kept - 1], entries[index]);
            if key(last) != key(next) {
                entries[kept] = next;
                kept += 1;
            } else if values == Values::Masks {
                entries[kept - 1] |= next;
            } else {
                let union = self.union(last as Set, next as Set, Values::Masks)?;
                entries[kept - 1] = pair(key(last), union);
            }
        }
        self.build(&entries[..kept])
    }

    /// The keys ascend.
    fn build(&mut self, entries: &[u64]) -> Result<Set> {
        if entries.is_empty() {
            return Ok(EMPTY);
        } else if entries.len() <= self.leaf_entries {
            return self.intern(entries.len() as u64, entries);
        }
        let lowest = key(entries[0]);
        let bit = (lowest ^ key(entries[entries.len() - 1])).ilog2();
        let (low, high) = self.build_halves(entries, bit)?;
        self.inner_node(lowest, bit, low, high)
    }

    fn build_halves(&mut self, entries: &[u64], bit: u32) -> Result<(Set, Set)> {
        let (low, high) = entries.split_at(entries.partition_point(|&e| key(e) >> bit & 1 == 0));
        Ok((self.build(low)?, self.build(high)?))
    }

    /// The entries whose key lacks `bit`, and those whose key has it. All agree on higher bits.
    fn halves(&mut self, set: Set, bit: u32) -> Result<(Set, Set)> {
        let (lowest, highest) = self.key_bounds(set);
        if (lowest ^ highest) >> bit == 0 {
            return Ok(if lowest >> bit & 1 == 0 { (set, EMPTY) } else { (EMPTY, set) });
        }
        let Some(entries) = self.leaf(set) else {
            let halves = self.arena[set as usize + 1];
            return Ok((key(halves), halves as Set));
        };
        let mut copy = [0; LEAF_ENTRIES];
        let copy = &mut copy[..entries.len()];
        copy.copy_from_slice(entries);
        self.build_halves(copy, bit)
    }

    fn leaf(&self, set: Set) -> Option<&[u64]> {
        let head = self.arena[set as usize];
        (head & INNER == 0).then(|| &self.arena[set as usize + 1..][..head as usize])
    }

    /// The lowest and highest key of a leaf, or that an inner node has room for.
    fn key_bounds(&self, set: Set) -> (u32, u32) {
        let head = self.arena[set as usize];
        match self.leaf(set) {
            Some(entries) => (key(entries[0]), key(entries[entries.len() - 1])),
            None => (key(head), key(head) | bits_up_to(head as u32 % 32)),
        }
    }

    fn inner_node(&mut self, any_key: u32, bit: u32, low: Set, high: Set) -> Result<Set> {
        self.intern(pair(any_key & !bits_up_to(bit), bit) | INNER, &[pair(low, high)])
    }

    fn intern(&mut self, head: u64, body: &[u64]) -> Result<Set> {
        self.work += 2 + body.len();
        let hash = FixedState::default().hash_one((head, body)) as u32;
        // The table reads both ends of a hash.
        let spread = |hash: u32| pair(hash, hash);
        let is_match = |&(other, set): &(u32, Set)| {
            let node = &self.arena[set as usize..];
            other == hash && node[0] == head && node[1..].starts_with(body)
        };
        if let Some(&(_, set)) = self.nodes.find(spread(hash), is_match) {
            return Ok(set);
        } else if self.arena.len() >= NO_SET as usize {
            return Err(error!(TooLarge, "the tau closure takes more than the limit of 32 GiB"));
        }
        let set = self.arena.len() as Set;
        self.arena.push(head)?;
        self.arena.extend_from_slice(body)?;
        self.nodes.insert(spread(hash), (hash, set), |node| spread(node.0))?;
        Ok(set)
    }
}

fn bits_up_to(bit: u32) -> u32 {
    u32::MAX >> (31 - bit)
}

/// Merges two sorted lists.
fn interleave(first: &[u64], second: &[u64], merged: &mut [u64]) {
    let (mut left, mut right) = (0, 0);
    while left < first.len() && right < second.len() {
        let is_left = first[left] <= second[right];
        merged[left + right] = first[left].min(second[right]);
        left += usize::from(is_left);
        right += usize::from(!is_left);
    }
    let rest = if left < first.len() { &first[left..] } else { &second[right..] };
    merged[left + right..].copy_from_slice(rest);
}
