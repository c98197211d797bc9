//! Sorts nodes into classes by their inductive signatures (Blom and van de Pol, 2009).
//!
//! A node's signature has an entry (label, block of the target) for each edge that is not inert,
//! and (inert, class of the target) for each that is. Nodes come in ascending order, so inert
//! targets have their class already, and no set is ever copied along a tau path.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::classes::{Classes, Key, UNTOUCHED};
use super::subset::{Portable, SubsetTest};
use crate::error::Result;
use crate::lts::edge::SPARE_LABEL;
use crate::minimise::prepare::Graph;
use crate::runtime::memory::Buf;
use crate::runtime::sort;
use crate::runtime::thresholds::Thresholds;
use crate::runtime::word::Word;

/// The label of the entries for inert edges.
const INERT: u32 = SPARE_LABEL;

/// How many signatures are built before any is looked up, so that their cache misses overlap.
const BATCH: usize = 32;

/// What all classifiers of one round share. Each takes whole blocks, so none needs a class that
/// another writes.
#[derive(Clone, Copy)]
pub(super) struct Round<'a, W> {
    pub graph: &'a Graph<W>,
    pub block_of: &'a [u32],
    /// [`UNTOUCHED`] for each node when the round starts.
    pub class_of: &'a [AtomicU32],
    /// The blocks from this one on were made by the last round. In the first, all count as new.
    pub first_new: u32,
    pub has_internal_edges: bool,
    pub may_use_vectors: bool,
}

pub(super) struct Classifier<W> {
    pub classes: Classes<W>,
    entries: Buf<W>,
}

impl<W: Word> Classifier<W> {
    pub fn new(thresholds: &Thresholds) -> Self {
        Self { classes: Classes::new(thresholds.hash_mask), entries: Buf::new() }
    }

    /// Gives each of `nodes` its class, and returns the work that took.
    pub fn classify(&mut self, round: &Round<W>, nodes: &[u32]) -> Result<usize> {
        if !round.has_internal_edges {
            return self.classify_without_tau(round, nodes);
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = crate::runtime::cpu::Avx2::detect().filter(|_| round.may_use_vectors) {
            return avx2.run(
                #[inline(always)]
                || self.classify_with_tau(avx2, round, nodes),
            );
        }
        self.classify_with_tau(Portable, round, nodes)
    }

    /// Without inert edges no node waits for another, and it is cheap to see that a signature has
    /// not changed. Such a node stays untouched.
    fn classify_without_tau(&mut self, round: &Round<W>, nodes: &[u32]) -> Result<usize> {
        let Round { graph, block_of, class_of, first_new, .. } = *round;
        let packing = graph.packing;
        let mut work = nodes.len();
        let mut pending = [Pending::default(); BATCH];
        for (batch, first) in nodes.chunks(BATCH).zip((0..).step_by(BATCH)) {
            let (mut count, mut used) = (0, 0);
            for (next, &node) in (first..).zip(batch) {
                graph.prefetch_rows(&nodes[next..]);
                let row = graph.edges_of(node);
                let entries = room(&mut self.entries, used, row.len())?;
                work += row.len();
                let mut highest_block = 0;
                for (entry, &edge) in entries.iter_mut().zip(row) {
                    let target_block = block_of[packing.target(edge) as usize];
                    highest_block = highest_block.max(target_block);
                    *entry = packing.retarget(edge, target_block);
                }
                if highest_block >= first_new {
                    work += sort::extra_work(row.len());
                    let signature = sort::into_set(entries)?;
                    let key = Key::new(block_of[node as usize], signature);
                    self.classes.prefetch(key);
                    pending[count] =
                        Pending { node, key, start: used, end: used + signature.len() };
                    (count, used) = (count + 1, used + signature.len());
                }
            }
            for &Pending { node, key, start, end } in &pending[..count] {
                let class = self.classes.intern(key, &self.entries[start..end], &mut work)?;
                self.classes.count_member(class);
                class_of[node as usize].store(class, Relaxed);
            }
        }
        Ok(work)
    }

    #[inline(always)]
    fn classify_with_tau(
        &mut self,
        test: impl SubsetTest,
        round: &Round<W>,
        nodes: &[u32],
    ) -> Result<usize> {
        let Round { graph, block_of, class_of, .. } = *round;
        let class_of = &class_of[..block_of.len()];
        let packing = graph.packing;
        let mut work = nodes.len();
        for (next, &node) in nodes.iter().enumerate() {
            graph.prefetch_rows(&nodes[next..]);
            let (block, row) = (block_of[node as usize], graph.edges_of(node));
            let entries = room(&mut self.entries, 0, row.len())?;
            work += row.len();

            let mut newest = UNTOUCHED;
            for (entry, &edge) in entries.iter_mut().zip(row) {
                let target = packing.target(edge) as usize;
                let plain = packing.retarget(edge, block_of[target]);
                let class = class_of[target].load(Relaxed);
                let is_inert = plain == W::from(block);
                *entry = select_unpredictable(is_inert, packing.pack(INERT, class), plain);
                newest = newest.max(select_unpredictable(is_inert, class, UNTOUCHED));
            }

            // The node joins an inert successor's class if that has all its other entries. A class
            // is newer than those that its signature mentions, so only the newest can.
            let step = packing.pack(INERT, newest);
            let class = if newest != UNTOUCHED
                && self.classes.covers(test, newest, step, entries, &mut work)?
            {
                newest
            } else {
                self.intern_entries(block, row.len(), &mut work)?
            };
            self.classes.count_member(class);
            class_of[node as usize].store(class, Relaxed);
        }
        Ok(work)
    }

    /// The rare case, out of line to leave the common one its registers.
    #[inline(never)]
    fn intern_entries(&mut self, block: u32, count: usize, work: &mut usize) -> Result<u32> {
        *work += sort::extra_work(count);
        let signature = sort::into_set(&mut self.entries[..count])?;
        self.classes.intern(Key::new(block, signature), signature, work)
    }
}

/// A node whose signature is `entries[start..end]`, and has yet to be looked up.
#[derive(Clone, Copy, Default)]
struct Pending {
    node: u32,
    key: Key,
    start: usize,
    end: usize,
}

#[inline(always)]
fn room<W: Word>(entries: &mut Buf<W>, start: usize, count: usize) -> Result<&mut [W]> {
    if entries.len() < start + count {
        entries.resize(start + count, W::from(0))?;
    }
    Ok(&mut entries[start..start + count])
}
