//! Systems with far more states than transitions.
//!
//! A header may announce two billion states and mention three. All that go unmentioned are alike,
//! so the first of them stands for the rest, and no array gets an entry for the others.

use crate::error::Result;
use crate::lts::Lts;
use crate::lts::reduction::KeptStates;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;
use crate::runtime::sort;
use crate::runtime::word::Word;

/// Whether most states are sure to be unmentioned.
pub(super) fn is_sparse(lts: &Lts, edge_count: usize) -> bool {
    (lts.state_count as usize - lts.classes.len()) / 8 > edge_count + 1
}

/// Renumbers the states in `sources` and `edges`. Those that were given a class keep their
/// numbers.
pub(super) fn renumber<W: Word>(
    sources: &mut [u32],
    edges: &mut [W],
    lts: &Lts,
    control: &Control,
) -> Result<KeptStates> {
    let packing = lts.store.packing;
    let mut states = Buf::copy_of(sources)?;
    states.extend(0..lts.classes.len() as u32)?;
    states.extend(edges.iter().map(|&edge| packing.target(edge)))?;
    states.push(lts.initial_state)?;
    let search_steps = states.len().ilog2() as usize + 1;
    control.spend(states.len() * search_steps)?;
    sort::keep_set(&mut states, 0);
    let kept = KeptStates::new(states)?;
    for (source, edge) in sources.iter_mut().zip(edges) {
        *source = kept.new_number(*source);
        *edge = packing.retarget(*edge, kept.new_number(packing.target(*edge)));
        control.spend(2 * search_steps)?;
    }
    Ok(kept)
}
