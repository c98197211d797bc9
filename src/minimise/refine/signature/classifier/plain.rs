//! Signatures of graphs without internal edges: the set of (label, block of the target).
//!
//! No node waits for another, so they go through each step a batch at a time and their cache misses
//! overlap. A generator lists the edges of like states in a like order. So most nodes find their
//! entries, as they come, among the recent ones, and need no sorting and no table.

use super::Round;
use super::classes::{Classes, Effort, Key, UNTOUCHED};
use crate::error::Result;
use crate::minimise::prepare::rows::{BATCH, Rows, padded};
use crate::runtime::memory::Buf;
use crate::runtime::short_lists::{LANES, Lanes, List};
use crate::runtime::sort;
use crate::runtime::thresholds::Thresholds;
use crate::runtime::word::Word;

/// So many recent nodes fit a core's own cache.
const MOST_RECENT: usize = 1 << 10;

/// In place of a class: that of the node at this place in the batch, which is not known yet.
const SAME_AS: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Recent<W> {
    entries: [W; LANES],
    /// The round in the high half, and the block in the low.
    owner: u64,
    class: u32,
}

/// A node whose signature has to be looked up.
#[derive(Clone, Copy, Default)]
struct Lookup {
    place: u32,
    block: u32,
    /// Where it is among the recent ones, if it is.
    slot: u32,
    length: u32,
    key: Key,
}

pub(super) struct Plain<W> {
    rows: Rows<W>,
    /// Each lookup's signature, where its entries are in `rows`.
    signatures: Buf<W>,
    lookups: Buf<Lookup>,
    recent: Buf<Recent<W>>,
    /// It counts from 1. Each round makes a block or is the last, so it cannot wrap.
    round: u32,
    batch_length: usize,
}

impl<W: Word> Plain<W> {
    pub fn new(thresholds: &Thresholds) -> Self {
        Self {
            rows: Rows::new(),
            signatures: Buf::new(),
            lookups: Buf::new(),
            recent: Buf::new(),
            round: 0,
            batch_length: thresholds.chunk_length.min(BATCH),
        }
    }

    pub fn forget(&mut self) {
        self.round += 1;
    }

    #[inline(always)]
    pub fn classify(
        &mut self,
        lanes: impl Lanes,
        round: &Round<W>,
        table: &mut Classes<W>,
        nodes: &[u32],
        classes: &mut [u32],
        mut effort: Effort,
    ) -> Result<usize> {
        if self.recent.is_empty() {
            let count = (round.block_of.len() / 4).next_power_of_two().min(MOST_RECENT);
            self.recent =
                Buf::filled(count, Recent { entries: [W::from(0); _], owner: 0, class: 0 })?;
        }
        let length = self.batch_length;
        for (nodes, classes) in nodes.chunks(length).zip(classes.chunks_mut(length)) {
            for (block, &node) in classes.iter_mut().zip(nodes) {
                *block = round.block_of[node as usize];
            }
            self.rows.collect(round.graph, nodes)?;
            self.rows.retarget(round.graph.packing, round.block_of);
            effort.spent += nodes.len() + self.rows.edge_count();
            self.recall(lanes, round, classes)?;
            self.look_up(lanes, table, classes, &mut effort)?;
            if effort.is_exhausted() {
                break;
            }
        }
        Ok(effort.spent)
    }

    /// Replaces each node's block by its class where that is plain, and lists the other nodes.
    ///
    /// A signature has changed only if it mentions a new block. The other nodes stay untouched.
    #[inline(always)]
    fn recall(&mut self, lanes: impl Lanes, round: &Round<W>, classes: &mut [u32]) -> Result<()> {
        let (packing, first_new) = (round.graph.packing, round.first_new);
        let is_old = |entries: &[W]| {
            entries.iter().fold(true, |all, &entry| all & (packing.target(entry) < first_new))
        };
        let (recent, this_round) = (&mut *self.recent, u64::from(self.round) << 32);
        self.lookups.clear();
        for ((row, class), place) in self.rows.iter().zip(classes).zip(0..) {
            let block = std::mem::replace(class, UNTOUCHED);
            let mut slot = u32::MAX;
            // No entry is zero, as no edge is internal.
            if let Some(words) = row.words.first_chunk().filter(|_| row.length <= LANES) {
                let entries = lanes.zero_padded(words, row.length);
                if lanes.all_below(&entries, packing.target_mask(), first_new) {
                    continue;
                }
                let owner = this_round | u64::from(block);
                let hash =
                    lanes.weighted_sum(&entries).wrapping_add(block.wrapping_mul(0x2545_f491));
                slot = hash >> (u32::BITS - MOST_RECENT.ilog2()) & (recent.len() as u32 - 1);
                let found = &mut recent[slot as usize];
                if found.owner == owner && found.entries == entries {
                    *class = found.class;
                    continue;
                }
                *found = Recent { entries, owner, class: SAME_AS | place };
            } else if is_old(row.exact()) {
                continue;
            }
            self.lookups.push(Lookup { place, block, slot, ..Lookup::default() })?;
        }
        Ok(())
    }

    #[inline(always)]
    fn look_up(
        &mut self,
        lanes: impl Lanes,
        table: &mut Classes<W>,
        classes: &mut [u32],
        effort: &mut Effort,
    ) -> Result<()> {
        let signatures = padded(&mut self.signatures, self.rows.edge_count())?;
        for lookup in self.lookups.iter_mut() {
            let (entries, start) =
                (self.rows.row(lookup.place as usize), self.rows.start(lookup.place as usize));
            effort.spent += sort::extra_work(entries.length);
            let set = lanes.sorted_set(entries, &mut signatures[start..])?;
            (lookup.length, lookup.key) = (set.length as u32, table.key(lookup.block, set.hash));
        }
        for &Lookup { place, slot, length, key, .. } in &self.lookups {
            let signature = List::at(signatures, self.rows.start(place as usize), length as usize);
            let class = table.intern(lanes, key, signature, effort)?;
            classes[place as usize] = class;
            // The last to take a slot is the last to get here.
            if let Some(recent) = self.recent.get_mut(slot as usize) {
                recent.class = class;
            }
        }
        for place in 0..classes.len() {
            let class = classes[place];
            let twin = if class >= SAME_AS { (class - SAME_AS) as usize } else { place };
            classes[place] = classes[twin];
            table.count_member(classes[place]);
        }
        Ok(())
    }
}
