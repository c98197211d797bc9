//! Sorts nodes into classes by their inductive signatures (Blom and van de Pol, 2009).
//!
//! A node's signature has an entry (label, block of the target) for each edge that is not inert,
//! and (inert, class of the target) for each that is. Nodes come in ascending order, so inert
//! targets have their class already, and no set is ever copied along a tau path.

use std::hint::select_unpredictable;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::classes::{Classes, UNTOUCHED};
use crate::cpu::vectorised;
use crate::lts::edge::{SPARE_LABEL, Word};
use crate::memory::Buf;
use crate::prepare::Graph;
use crate::{Result, sort};

/// The label of the entries for inert edges.
const INERT: u32 = SPARE_LABEL;

/// What all classifiers of one round share. Each takes whole blocks, so none reads a class that
/// another writes.
#[derive(Clone, Copy)]
pub(super) struct Round<'a, W> {
    pub graph: &'a Graph<W>,
    pub block_of: &'a [u32],
    /// [`UNTOUCHED`] for each node when the round starts.
    pub class_of: &'a [AtomicU32],
    pub has_internal_edges: bool,
    pub portable: bool,
}

pub(super) struct Classifier<W> {
    pub classes: Classes<W>,
    entries: Buf<W>,
}

impl<W: Word> Classifier<W> {
    pub fn new() -> Self {
        Self { classes: Classes::new(), entries: Buf::new() }
    }

    /// Gives each of `nodes` its class, and returns the work that took.
    pub fn classify(&mut self, round: Round<W>, nodes: &[u32]) -> Result<usize> {
        vectorised(
            round.portable,
            #[inline(always)]
            || match round.has_internal_edges {
                true => self.classify_all::<true>(round, nodes),
                false => self.classify_all::<false>(round, nodes),
            },
        )
    }

    #[inline(always)]
    fn classify_all<const TAU: bool>(&mut self, round: Round<W>, nodes: &[u32]) -> Result<usize> {
        let Round { graph, block_of, class_of, .. } = round;
        let packing = graph.packing;
        let mut work = 0;
        for (next, &node) in nodes.iter().enumerate() {
            graph.prefetch_rows(&nodes[next..]);
            let (block, row) = (block_of[node as usize], graph.edges_of(node));
            if self.entries.len() < row.len() {
                self.entries = Buf::zeroed(row.len().next_power_of_two().max(64))?;
            }
            let entries = &mut self.entries[..row.len()];
            work += row.len() + 1;

            let mut newest = UNTOUCHED;
            for (entry, &edge) in entries.iter_mut().zip(row) {
                let target = packing.target(edge);
                let target_block = block_of[target as usize];
                *entry = packing.retarget(edge, target_block);
                if TAU {
                    let is_inert = *entry == W::from(block);
                    // The node itself is still untouched, and its class is in the cache.
                    let classified = select_unpredictable(is_inert, target, node);
                    let class = class_of[classified as usize].load(Relaxed);
                    *entry = select_unpredictable(is_inert, packing.pack(INERT, class), *entry);
                    newest = newest.max(class);
                }
            }

            // A class is newer than all that its signature mentions. So of the inert successors'
            // classes only the newest can have the entries for the others.
            let step = packing.pack(INERT, newest);
            let class =
                if newest != UNTOUCHED && self.classes.covers(newest, entries, step, &mut work) {
                    newest
                } else {
                    self.classes.intern(block, sort::into_set(entries)?, &mut work)?
                };
            self.classes.count_member(class);
            class_of[node as usize].store(class, Relaxed);
        }
        Ok(work)
    }
}
