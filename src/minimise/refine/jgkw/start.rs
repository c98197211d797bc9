//! Algorithm 1, lines 2 to 4, for any first partition. Line 1 is part of the preparation.
//!
//! Each block is split into the states that can inertly reach a non-inert transition and the
//! others, and all transitions that are not inert then form one bunch. Everything here is linear.

use super::Engine;
use super::arrays::Array;
use super::bunches::{Bunches, Member};
use super::gathered::Gathered;
use super::ids::{
    ActionSliceId, BlockId, GroupId, Id, IdRange, IncomingId, LabelId, MemberId, Position, SlotId,
    StateId,
};
use super::incoming::Incoming;
use super::slices::Slices;
use super::slot::Slot;
use super::states::{Block, Blocks, State, States};
use super::transitions::Transitions;
use crate::error::Result;
use crate::minimise::prepare::{Graph, Partition};
use crate::runtime::control::Control;
use crate::runtime::memory::{Bits, Buf};
use crate::runtime::numbering::FirstSight;
use crate::runtime::word::Word;

/// How far the transitions with one label are sorted into action-block-slices.
#[derive(Clone, Copy)]
struct LabelCursor {
    /// Where the next member goes.
    next: MemberId,
    /// The latest slice and its target block.
    slice: ActionSliceId,
    block: BlockId,
}

impl<'a> Engine<'a> {
    pub(super) fn start<W: Word>(
        graph: &Graph<W>,
        partition: &mut Partition,
        control: &'a Control<'a>,
    ) -> Result<Self> {
        separate_invisible_states(graph, partition, control)?;
        let input = Input { graph, block_of: &partition.block_of, control };
        let mut label_counts = Array::filled(graph.label_count, 0)?;
        let mut states = input.count(partition.block_count, &mut label_counts)?;
        let transitions = input.place_transitions(&mut states)?;
        let mut engine = Self {
            control,
            states,
            transitions,
            bunches: Bunches::default(),
            slices: Slices::default(),
            splittable: Buf::new(),
            untested: Default::default(),
            crossings: Buf::new(),
            gathered: Gathered::default(),
            #[cfg(feature = "checking")]
            checker: None,
        };
        #[cfg(feature = "checking")]
        engine.start_checking(graph);
        engine.build_first_bunch(&label_counts)?;
        engine.build_first_slices()?;
        Ok(engine)
    }

    /// Line 4. Visiting the targets block by block, a counting sort by label yields the
    /// action-block-slices, and brings equal transitions together.
    fn build_first_bunch(&mut self, label_counts: &Array<LabelId, u32>) -> Result<()> {
        let Self { states, transitions, bunches, control, .. } = self;
        let mut end = MemberId::FIRST;
        let cursors = label_counts.iter().map(|&count| {
            end += count;
            LabelCursor { next: end - count, slice: ActionSliceId::NONE, block: BlockId::NONE }
        });
        let mut cursors: Array<LabelId, _> = Buf::collect(cursors)?.into();
        control.spend(cursors.len())?;
        bunches.members = Array::filled(end.index(), Member::default())?;
        let bunch = bunches.new_bunch()?;

        let mut slice_count = 0;
        for &target in states.order.iter() {
            let (block, range) = (states.records[target].block, states.non_inert_in(target));
            control.spend(1 + range.len())?;
            for incoming in range.clone().ids() {
                let transition = transitions.incoming[incoming];
                if transition.is_dropped() {
                    continue;
                }
                let (cursor, group) = (&mut cursors[transition.label()], transition.group());
                if cursor.block != block {
                    cursor.slice = bunches.add_slice(bunch, cursor.next..cursor.next)?;
                    cursor.block = block;
                    slice_count += 1;
                } else if let previous = bunches.members[cursor.next - 1]
                    && previous.group == group
                    && range.contains(&previous.incoming)
                {
                    transitions.incoming[incoming] = Incoming::dropped();
                    transitions.slots[group].count -= 1;
                    continue;
                }
                bunches.members[cursor.next] = Member { incoming, group };
                transitions.incoming[incoming] = Incoming::in_bunch(cursor.slice, cursor.next);
                cursor.next += 1;
                bunches.slices[cursor.slice].end = cursor.next;
            }
        }
        (0..slice_count).map(ActionSliceId::new).try_for_each(|slice| bunches.enlist(slice))?;
        control.spend(slice_count as usize)
    }

    /// Gives each block that needs one its slice of the first bunch.
    fn build_first_slices(&mut self) -> Result<()> {
        let Self { states, transitions, slices, control, .. } = self;
        for id in states.blocks.all().ids() {
            let block = states.blocks[id];
            control.spend(block.len() as usize)?;
            if !block.has_slices {
                continue;
            }
            let groups = states.order.range(block.begin..block.end).iter().filter_map(|&state| {
                let State { out_begin, inert_out_begin, .. } = states.records[state];
                (out_begin < inert_out_begin).then_some(GroupId::in_slot(out_begin))
            });
            let room = groups.clone().map(|group| transitions.slots[group].count).sum();
            if room > 0 {
                let slice = slices.add(&mut states.blocks, id, room)?;
                for group in groups {
                    if transitions.slots[group].count > 0 {
                        slices.insert(&mut transitions.slots, slice, group);
                    }
                }
            }
        }
        Ok(())
    }
}

/// Lines 2 and 3. An inert transition leads to a lower node, so one sweep suffices.
fn separate_invisible_states<W: Word>(
    graph: &Graph<W>,
    partition: &mut Partition,
    control: &Control,
) -> Result<()> {
    let input = Input { graph, block_of: &partition.block_of, control };
    let mut visible = Bits::new(partition.block_of.len())?;
    for node in 0..graph.node_count() {
        let edges = graph.edges_of(node);
        control.spend(1 + edges.len())?;
        let target = |edge| graph.packing.target(edge);
        if edges.iter().any(|&edge| !input.is_inert(node, edge) || visible.contains(target(edge))) {
            visible.insert(node);
        }
    }
    let mut numbers = FirstSight::new(2 * partition.block_count as usize)?;
    for (block, node) in partition.block_of.iter_mut().zip(0..) {
        *block = numbers.see(2 * *block as usize + usize::from(visible.contains(node)));
    }
    partition.block_count = numbers.count();
    control.spend(partition.block_of.len())
}

struct Input<'a, W> {
    graph: &'a Graph<W>,
    block_of: &'a [u32],
    control: &'a Control<'a>,
}

impl<W: Word> Input<'_, W> {
    #[inline]
    fn is_inert(&self, source: u32, edge: W) -> bool {
        let packing = self.graph.packing;
        packing.is_internal(edge)
            && self.block_of[packing.target(edge) as usize] == self.block_of[source as usize]
    }

    /// The edges that can split a block: those of a single-state block are dropped.
    #[inline]
    fn edges(&self, source: u32, blocks: &Blocks) -> &[W] {
        match blocks[BlockId::new(self.block_of[source as usize])].is_single() {
            true => &[],
            false => self.graph.edges_of(source),
        }
    }

    /// Lays the states out, gives each its ranges of transitions, and counts the non-inert
    /// transitions by label.
    fn count(&self, block_count: u32, label_counts: &mut Array<LabelId, u32>) -> Result<States> {
        let (packing, node_count) = (self.graph.packing, self.graph.node_count());
        // Each block grows to its size at the first position, and then moves to its place.
        let mut blocks = Blocks::filled(block_count as usize, Block::default())?;
        self.block_of.iter().for_each(|&block| blocks[BlockId::new(block)].end += 1);
        let mut end = Position::FIRST;
        for block in blocks.iter_mut() {
            let begin = end;
            end += block.len();
            // Bottom states will fill it from the front, and the others from the back.
            *block = Block::new(begin, begin, end, false);
        }

        let mut order: Array<Position, _> = Array::filled(node_count as usize, StateId::FIRST)?;
        let mut in_counts: Buf<u32> = Buf::zeroed(node_count as usize)?;
        let mut records = Array::default();
        records.reserve(node_count as usize + 1)?;
        let mut out_begin = SlotId::FIRST;
        for (block_id, node) in self.block_of.iter().copied().map(BlockId::new).zip(0..) {
            let edges = self.edges(node, &blocks);
            self.control.spend(1 + edges.len())?;
            let mut non_inert = 0;
            for &edge in edges {
                in_counts[packing.target(edge) as usize] += 1;
                let counts = u32::from(!self.is_inert(node, edge));
                label_counts[LabelId::new(packing.label(edge))] += counts;
                non_inert += counts;
            }
            let block = &mut blocks[block_id];
            let position = if non_inert as usize == edges.len() {
                block.non_bottom += 1;
                block.non_bottom - 1
            } else {
                block.marked_non_bottom -= 1;
                block.marked_non_bottom
            };
            order[position] = StateId::new(node);
            records.push(State { block: block_id, position, out_begin, ..State::default() })?;
            out_begin += edges.len() as u32;
        }
        let in_begin = IncomingId::new(out_begin.number());
        records.push(State { out_begin, in_begin, ..State::default() })?;

        let mut in_end = IncomingId::FIRST;
        for (state, &count) in records.iter_mut().zip(&in_counts) {
            state.in_begin = in_end;
            state.note.set_next_incoming(in_end);
            in_end += count;
            state.inert_in_begin = in_end;
        }
        for block in blocks.iter_mut() {
            block.unmark();
            block.has_slices = block.has_inert_transitions();
        }
        self.control.spend(2 * records.len())?;
        Ok(States { records, order, blocks })
    }

    /// Stores the transitions by source and by target, and drops repeated inert ones. A state's
    /// first slot is its group in the first bunch.
    fn place_transitions(&self, states: &mut States) -> Result<Transitions> {
        let (packing, node_count) = (self.graph.packing, self.graph.node_count());
        let count = states.records[StateId::new(node_count)].out_begin.index();
        let mut transitions = Transitions {
            slots: Array::filled(count, Slot::default())?,
            incoming: Array::filled(count, Incoming::dropped())?,
        };
        for node in 0..node_count {
            let (source, edges) = (StateId::new(node), self.edges(node, &states.blocks));
            self.control.spend(1 + edges.len())?;
            let first_slot = states.records[source].out_begin;
            let group = GroupId::in_slot(first_slot);
            let (mut non_inert, mut inert_slot) = (0, first_slot + edges.len() as u32);
            for &edge in edges {
                let target = StateId::new(packing.target(edge));
                if !self.is_inert(node, edge) {
                    let note = &mut states.records[target].note;
                    let (next, label) = (note.next_incoming(), LabelId::new(packing.label(edge)));
                    transitions.incoming[next] = Incoming::labelled(label, group);
                    note.set_next_incoming(next + 1);
                    non_inert += 1;
                    continue;
                }
                let placed = states.inert_in(target);
                if placed.is_empty() || transitions.incoming[placed.start].source() != source {
                    let incoming = placed.start - 1;
                    inert_slot -= 1;
                    states.records[target].inert_in_begin = incoming;
                    transitions.incoming[incoming] = Incoming::inert(source, inert_slot);
                    transitions.slots[inert_slot] = Slot::inert(target, incoming);
                }
            }
            states.records[source].inert_out_begin = inert_slot;
            states.records[source].free_slot = SlotId::NONE;
            for slot in (first_slot..inert_slot).ids().rev() {
                transitions.release_slot(states, source, slot);
            }
            if non_inert > 0 {
                transitions.new_group(states, source);
                transitions.slots[group].count = non_inert;
            }
        }
        Ok(transitions)
    }
}
