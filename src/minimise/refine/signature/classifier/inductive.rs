//! Inductive signatures (Blom and van de Pol, 2009), for graphs with internal edges.
//!
//! A node's signature has an entry (label, block of the target) for each edge that is not inert,
//! and (inert, class of the target) for each that is. Nodes come in ascending order, so inert
//! targets have their class already, and no set is ever copied along a tau path.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::classes::{Effort, UNTOUCHED};
use super::long_subset::long_signature_covers;
use super::{Classifier, Round};
use crate::error::Result;
use crate::lts::edge::SPARE_LABEL;
use crate::minimise::prepare::rows::padded;
use crate::runtime::short_lists::{Lanes, List, WINDOW};
use crate::runtime::sort;
use crate::runtime::word::Word;

/// The label of the entries for inert edges.
const INERT: u32 = SPARE_LABEL;

impl<W: Word> Classifier<W> {
    #[inline(always)]
    pub(super) fn classify_inductively(
        &mut self,
        lanes: impl Lanes,
        round: &Round<W>,
        class_of: &[AtomicU32],
        nodes: &[u32],
        classes: &mut [u32],
        mut effort: Effort,
    ) -> Result<usize> {
        let Round { graph, block_of, .. } = *round;
        let (class_of, packing) = (&class_of[..block_of.len()], graph.packing);
        // The processor fetches ahead by itself where the nodes lie close together.
        let is_scattered =
            matches!(nodes, [first, .., last] if last.abs_diff(*first) as usize > 4 * nodes.len());
        let mut edge_count = 0;
        for (next, (&node, class)) in nodes.iter().zip(classes).enumerate() {
            if is_scattered {
                graph.prefetch_rows(&nodes[next..]);
            }
            let (block, row) = (block_of[node as usize], graph.edges_of(node));
            let entries = &mut padded(&mut self.entries, row.len())?[..row.len()];
            edge_count += row.len();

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
            let joins = newest != UNTOUCHED && {
                let (signature, step) =
                    (self.classes.signature(newest), packing.pack(INERT, newest));
                match signature.words.first_chunk() {
                    Some(window) if signature.length < WINDOW => {
                        lanes.covers(window, signature.length, step, entries)
                    }
                    _ => {
                        long_signature_covers(signature.exact(), step, entries, &mut effort.spent)?
                    }
                }
            };
            *class = newest;
            if !joins {
                *class = self.intern_entries(lanes, block, newest, row.len(), &mut effort)?;
            }
            self.classes.count_member(*class);
            class_of[node as usize].store(*class, Relaxed);
        }
        Ok(effort.spent + nodes.len() + edge_count)
    }

    #[inline(always)]
    fn intern_entries(
        &mut self,
        lanes: impl Lanes,
        block: u32,
        newest: u32,
        count: usize,
        effort: &mut Effort,
    ) -> Result<u32> {
        effort.spent += sort::extra_work(count);
        let room = padded(&mut self.signature, count)?;
        let set = lanes.sorted_set(List::at(&self.entries, 0, count), room)?;
        let signature = List::at(room, 0, set.length);
        if newest != UNTOUCHED
            && let Some(heir) = self.classes.intern_heir(lanes, newest, signature)?
        {
            return Ok(heir);
        }
        let key = self.classes.key(block, set.hash);
        self.classes.intern(lanes, key, signature, effort)
    }
}
