//! Inductive signature refinement.

use std::hash::BuildHasher;

use crate::Result;
use crate::control::Control;
use crate::lts::edge::{SPARE_LABEL, Word};
use crate::memory::{Buf, Table};
use crate::prepare::{Graph, Partition};

/// Returns whether the partition is stable.
pub(super) fn refine<W: Word>(
    graph: &Graph<W>,
    partition: &mut Partition,
    control: &Control,
) -> Result<bool> {
    let packing = graph.packing;
    let hasher = foldhash::fast::FixedState::default();
    for _ in 0..control.hooks().hand_over_after.unwrap_or(64) {
        let old = &partition.block_of;
        let mut new: Buf<u32> = Buf::zeroed(old.len())?;
        let mut classes: Buf<(u32, usize, usize)> = Buf::new();
        let mut entries: Buf<W> = Buf::new();
        let mut table: Table<u32> = Table::new();
        for node in 0..graph.node_count() {
            let (block, start) = (old[node as usize], entries.len());
            let mut newest = None;
            control.spend(graph.edges_of(node).len() + 1)?;
            for &edge in graph.edges_of(node) {
                let target = packing.target(edge) as usize;
                if packing.is_internal(edge) && old[target] == block {
                    newest = newest.max(Some(new[target]));
                    entries.push(packing.pack(SPARE_LABEL, new[target]))?;
                } else {
                    entries.push(packing.retarget(edge, old[target]))?;
                }
            }
            entries.sort_and_dedup_from(start);
            let key = |class: u32| {
                let (block, start, end) = classes[class as usize];
                (block, &entries[start..end])
            };
            let own = (block, &entries[start..]);
            let joined = newest.filter(|&class| {
                let step = packing.pack(SPARE_LABEL, class);
                own.1.iter().all(|&e| e == step || key(class).1.binary_search(&e).is_ok())
            });
            let hash = hasher.hash_one(own);
            if let Some(class) = joined.or_else(|| table.find(hash, |&c| key(c) == own).copied()) {
                new[node as usize] = class;
                entries.truncate(start);
            } else {
                new[node as usize] = classes.len() as u32;
                table.insert(hash, classes.len() as u32, |&c| hasher.hash_one(key(c)))?;
                classes.push((block, start, entries.len()))?;
            }
        }
        if classes.len() as u32 == partition.block_count {
            return Ok(true);
        }
        *partition = Partition { block_of: new, block_count: classes.len() as u32 };
    }
    Ok(false)
}
