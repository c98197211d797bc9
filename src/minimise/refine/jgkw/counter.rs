//! The one counter of a block-bunch-slice.

use std::mem;

use super::shared::Shared;

/// What a slice counts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Count {
    /// While it is a splitter: its marked groups.
    #[default]
    MarkedGroups,
    /// Line 8: its transitions that go to the new bunch.
    LeavingTransitions,
    /// Line 26: the new bottom states that have a transition in it.
    BottomSources,
}

/// At most one count is above zero at a time. So at zero it stands for all, and any may start.
#[derive(Clone, Copy, Default)]
pub(super) struct Counter(Shared<Count>);

impl Counter {
    #[inline]
    #[track_caller]
    pub fn get(self, count: Count) -> u32 {
        self.0.read_if(count, |number| number != 0).unwrap_or(0)
    }

    /// Returns the new count.
    #[inline]
    #[track_caller]
    pub fn increment(&mut self, count: Count) -> u32 {
        self.0 = Shared::new(count, self.get(count) + 1);
        self.get(count)
    }

    /// Returns the new count.
    #[inline]
    #[track_caller]
    pub fn decrement(&mut self, count: Count) -> u32 {
        self.0 = Shared::new(count, self.get(count) - 1);
        self.get(count)
    }

    /// Sets a count to zero, and returns what it was.
    #[inline]
    #[track_caller]
    pub fn take(&mut self, count: Count) -> u32 {
        mem::take(self).get(count)
    }
}

#[cfg(all(test, feature = "checking"))]
mod tests {
    use super::*;

    #[test]
    #[should_panic = "written as BottomSources is read as MarkedGroups"]
    fn a_count_starts_only_when_the_one_before_is_taken() {
        let mut counter = Counter::default();
        counter.increment(Count::LeavingTransitions);
        assert_eq!(counter.take(Count::LeavingTransitions), 1);
        counter.increment(Count::BottomSources);
        counter.increment(Count::MarkedGroups);
    }
}
