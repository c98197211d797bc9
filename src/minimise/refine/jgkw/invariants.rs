//! The paper's invariants, checked against the graph after every step when a test asks for it.

use std::collections::{BTreeMap, BTreeSet};

use super::Engine;
use super::ids::{
    BlockId, BunchId, GroupId, Id, IdRange, IncomingId, LabelId, SliceId, SlotId, StateId,
    WaitingPlace,
};
use super::split::Splitter;
use crate::lts::edge::INTERNAL;
use crate::minimise::prepare::Graph;
use crate::runtime::word::Word;

/// A source, a label and a target.
type Step = (StateId, LabelId, StateId);

/// What the engine forgets and the checks need.
pub(super) struct Checker {
    steps: BTreeSet<Step>,
    /// Of the transitions that are not inert at the start. All others are internal.
    labels: BTreeMap<IncomingId, LabelId>,
}

impl Engine<'_> {
    /// To be called while the non-inert transitions still carry their labels.
    pub(super) fn start_checking<W: Word>(&mut self, graph: &Graph<W>) {
        if !self.control.thresholds().check_invariants {
            return;
        }
        let packing = graph.packing;
        let mut steps = BTreeSet::new();
        let mut labels = BTreeMap::new();
        for state in self.all_states() {
            steps.extend(graph.edges_of(state.number()).iter().map(|&edge| {
                (state, LabelId::new(packing.label(edge)), StateId::new(packing.target(edge)))
            }));
            for id in self.states.non_inert_in(state).ids() {
                let incoming = self.transitions.incoming[id];
                if !incoming.is_dropped() {
                    labels.insert(id, incoming.label());
                }
            }
        }
        self.checker = Some(Checker { steps, labels });
    }

    pub(super) fn check_invariants(&self) {
        let Some(checker) = &self.checker else {
            return;
        };
        self.check_blocks();
        self.check_inert_transitions(checker);
        let bunch_of = self.check_bunches(checker);
        self.check_groups(&bunch_of);
        self.check_slices(&bunch_of);
        self.check_stability(&bunch_of);
    }

    /// R as the paper's Equation 1 defines it. With Invariant 3.5, splitting off exactly these
    /// states never parts bisimilar ones (Invariant 3.6).
    pub(super) fn reaching_by_definition(
        &self,
        id: BlockId,
        splitter: Option<Splitter>,
    ) -> Option<BTreeSet<StateId>> {
        self.checker.as_ref()?;
        let (block, slots) = (self.states.blocks[id], &self.transitions.slots);
        let mut reaching = BTreeSet::new();
        // Inert transitions lead to lower states.
        for state in self.members(id) {
            let position = self.states.records[state].position;
            let is_source = match splitter {
                Some(s) => {
                    self.states.non_inert_out(state).ids().any(|g| slots[g].slice == s.slice)
                }
                None if position < block.non_bottom => position >= block.marked_bottom,
                None => position >= block.marked_non_bottom,
            };
            if is_source
                || self.states.inert_out(state).ids().any(|s| reaching.contains(&slots[s].target()))
            {
                reaching.insert(state);
            }
        }
        Some(reaching)
    }

    pub(super) fn check_reaching(&self, id: BlockId, expected: Option<BTreeSet<StateId>>) {
        if let Some(expected) = expected {
            assert_eq!(self.members(id), expected);
        }
    }

    fn all_states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.order.len() as u32).map(StateId::new)
    }

    fn members(&self, id: BlockId) -> BTreeSet<StateId> {
        let block = self.states.blocks[id];
        self.states.order.range(block.begin..block.end).iter().copied().collect()
    }

    fn block_of(&self, state: StateId) -> BlockId {
        self.states.records[state].block
    }

    /// The outgoing transitions of the other states are no longer kept in order.
    fn is_open(&self, state: StateId) -> bool {
        !self.states.blocks[self.block_of(state)].is_single()
    }

    fn is_inert(&self, &(source, label, target): &Step) -> bool {
        label.number() == INTERNAL && self.block_of(source) == self.block_of(target)
    }

    fn awaits_primary_splitter(&self, block: BlockId) -> bool {
        self.splittable.iter().any(|splittable| splittable.block == block)
    }

    /// The blocks partition the states, each has a bottom state (Lemma 3.8), and marks are only
    /// where a split will use them.
    fn check_blocks(&self) {
        let mut state_count = 0;
        for (block, id) in self.states.blocks.iter().zip(self.states.blocks.all().ids()) {
            let (bottom, rest) = (block.marked_bottom, block.marked_non_bottom);
            assert!([block.begin, bottom, block.non_bottom, rest, block.end].is_sorted());
            assert!(block.bottom_count() > 0, "{id:?} has no bottom state");
            assert!(block.has_slices || !block.has_inert_transitions());
            if self.awaits_primary_splitter(id) {
                assert!(block.len() > 1 && block.has_slices == block.has_inert_transitions());
            }
            for position in (block.begin..block.end).ids() {
                let state = self.states.order[position];
                let record = self.states.records[state];
                assert_eq!((record.block, record.position), (id, position));
                assert_eq!(self.states.inert_out(state).is_empty(), position < block.non_bottom);
            }
            if block.marked_count() > 0 && !self.awaits_primary_splitter(id) {
                let splitters = self.slices.splitters.iter();
                assert_eq!(splitters.filter(|&&s| self.slices.records[s].block == id).count(), 1);
            }
            state_count += block.len();
        }
        assert_eq!(state_count as usize, self.states.order.len());
        assert!(self.crossings.is_empty());
    }

    /// The inert transitions are stored once at each end, and form no loop (Invariant 3.7).
    fn check_inert_transitions(&self, checker: &Checker) {
        let (mut stored, mut incoming_count) = (Vec::new(), 0);
        for source in self.all_states() {
            incoming_count += self.states.inert_in(source).len();
            for slot in self.states.inert_out(source).ids() {
                let outgoing = self.transitions.slots[slot];
                let incoming = self.transitions.incoming[outgoing.incoming()];
                assert!(self.states.inert_in(outgoing.target()).contains(&outgoing.incoming()));
                assert_eq!((incoming.source(), incoming.slot()), (source, slot));
                assert!(outgoing.target() < source, "an inert transition leads upwards");
                stored.push((source, LabelId::new(INTERNAL), outgoing.target()));
            }
        }
        stored.sort_unstable();
        assert_eq!(stored.len(), incoming_count);
        assert!(stored.iter().eq(checker.steps.iter().filter(|step| self.is_inert(step))));
    }

    /// The bunches partition the non-inert transitions, the action-block-slices are what their
    /// name says, and bunches are not split needlessly (Invariant 3.5). Returns the groups' bunches.
    fn check_bunches(&self, checker: &Checker) -> BTreeMap<GroupId, BunchId> {
        let bunches = &self.bunches;
        let mut stored = Vec::new();
        let (mut bunch_of, mut group_sizes) = (BTreeMap::new(), BTreeMap::new());
        let (mut kinds, mut slice_of_kind, mut slice_sizes) = Default::default();
        for target in self.all_states() {
            for index in self.states.non_inert_in(target).ids() {
                let incoming = self.transitions.incoming[index];
                if incoming.is_dropped() {
                    continue;
                }
                let (slice, member) =
                    (bunches.slices[incoming.action_slice()], bunches.members[incoming.member()]);
                assert!((slice.begin..slice.end).contains(&incoming.member()));
                assert_eq!(member.incoming, index);
                *BTreeMap::entry(&mut slice_sizes, incoming.action_slice()).or_insert(0) += 1;

                let label = checker.labels.get(&index).copied().unwrap_or(LabelId::new(INTERNAL));
                let kind = (label, self.block_of(target));
                assert_single_valued(&mut kinds, incoming.action_slice(), kind);
                let source = self.transitions.slots[member.group].source();
                if self.is_open(source) {
                    let key = (self.block_of(source), kind);
                    assert_single_valued(&mut slice_of_kind, key, incoming.action_slice());
                    assert_single_valued(&mut bunch_of, member.group, slice.bunch);
                    *group_sizes.entry(member.group).or_insert(0) += 1;
                    stored.push((source, label, target));
                }
            }
        }
        stored.sort_unstable();
        let expected = checker.steps.iter().filter(|s| self.is_open(s.0) && !self.is_inert(s));
        assert!(stored.iter().eq(expected));
        for (&group, &size) in &group_sizes {
            assert_eq!(self.transitions.slots[group].count, size);
        }
        for (&id, &size) in &slice_sizes {
            let slice = bunches.slices[id];
            assert_eq!(slice.end - slice.begin, size);
            match slice.place {
                WaitingPlace::NONE => assert_eq!(bunches.anchors[slice.bunch], id),
                place => assert_eq!(bunches.waiting[slice.list as usize][place], id),
            }
        }
        assert!(
            bunches
                .waiting
                .iter()
                .flat_map(|list| list.iter())
                .all(|slice| slice_sizes.contains_key(slice))
        );
        bunch_of
    }

    /// A state has one group for each bunch that it has transitions in, and its other slots are free.
    fn check_groups(&self, bunch_of: &BTreeMap<GroupId, BunchId>) {
        for state in self.all_states().filter(|&state| self.is_open(state)) {
            let mut slots: BTreeSet<SlotId> = self.states.non_inert_out(state).ids().collect();
            let mut free = self.states.records[state].free_slot;
            while free.is_some() {
                let slot = self.transitions.slots[free];
                assert!(slots.remove(&free) && slot.count == 0 && slot.slice.is_none());
                free = slot.next_free();
            }
            let bunches: BTreeSet<BunchId> =
                slots.iter().map(|&slot| bunch_of[&GroupId::in_slot(slot)]).collect();
            assert_eq!(bunches.len(), slots.len());
            assert!(slots.iter().all(|&group| self.transitions.slots[group].source() == state));
        }
    }

    /// The block-bunch-slices are what their name says, and each is on one list.
    fn check_slices(&self, bunch_of: &BTreeMap<GroupId, BunchId>) {
        let slices = &self.slices;
        let mut slice_of = BTreeMap::new();
        let mut sizes: BTreeMap<SliceId, (u32, u32)> = BTreeMap::new();
        for (&id, &bunch) in bunch_of {
            let group = self.transitions.slots[id];
            let block = self.block_of(group.source());
            if self.states.blocks[block].has_slices {
                let slice = slices.records[group.slice];
                assert_eq!(
                    (slice.block, slices.entries[slice.begin + group.index_in_slice()]),
                    (block, id)
                );
                assert_single_valued(&mut slice_of, (block, bunch), group.slice);
                let (groups, transitions) = sizes.entry(group.slice).or_default();
                (*groups, *transitions) = (*groups + 1, *transitions + group.count);
            }
        }
        assert_eq!(slice_of.len(), sizes.len());

        let mut listed = Vec::new();
        for (&id, place) in slices.splitters.iter().zip(slices.splitters.all().ids()) {
            assert_eq!(slices.records[id].place, place);
            if !self.states.blocks[slices.records[id].block].is_single() {
                listed.push(id);
            }
        }
        for block in self.states.blocks.iter().filter(|b| b.has_slices && !b.is_single()) {
            let (mut previous, mut id) = (SliceId::NONE, block.stable_slices);
            while id.is_some() {
                let slice = slices.records[id];
                assert!(
                    slice.is_stable() && slice.marked_groups() == 0 && slice.previous == previous
                );
                listed.push(id);
                (previous, id) = (id, slice.next);
            }
        }
        listed.sort_unstable();
        assert!(listed.iter().eq(sizes.keys()));
        for (&id, &size) in &sizes {
            let slice = slices.records[id];
            assert_eq!((slice.len, slice.limit - slice.begin), size);
        }
    }

    /// Every bottom state has a transition in each slice of its block that is no splitter
    /// (Invariants 3.2 and 3.9), and is marked for each splitter that it has one in (Invariant 3.11).
    fn check_stability(&self, bunch_of: &BTreeMap<GroupId, BunchId>) {
        let mut bottom_sources: BTreeMap<(BlockId, BunchId), u32> = BTreeMap::new();
        for (&id, &bunch) in bunch_of {
            let group = self.transitions.slots[id];
            let state = self.states.records[group.source()];
            let block = self.states.blocks[state.block];
            if self.awaits_primary_splitter(state.block) {
                continue;
            }
            let is_bottom = state.position < block.non_bottom;
            if block.has_slices && !self.slices.records[group.slice].is_stable() {
                let group_is_marked =
                    group.index_in_slice() < self.slices.records[group.slice].marked_groups();
                assert!(!is_bottom || group_is_marked || state.position >= block.marked_bottom);
            } else {
                *bottom_sources.entry((state.block, bunch)).or_default() += u32::from(is_bottom);
            }
        }
        for ((block, bunch), count) in bottom_sources {
            let expected = self.states.blocks[block].bottom_count();
            assert_eq!(count, expected, "{block:?} is not stable under {bunch:?}");
        }
    }
}

#[track_caller]
fn assert_single_valued<K: Ord, V: Copy + Eq>(map: &mut BTreeMap<K, V>, key: K, value: V) {
    assert!(*map.entry(key).or_insert(value) == value);
}
