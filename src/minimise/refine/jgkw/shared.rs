//! Fields whose meaning changes with the phase, to keep the records small.
//!
//! Such a field is private to its record, which has an accessor for each meaning. With the feature
//! `checking` the field remembers in which meaning it was last written, and a read in another one
//! panics. The meaning lies in the record itself, so the memory limit counts it like all else.

use std::fmt::Debug;
use std::marker::PhantomData;

/// A number in one of the meanings `M`.
#[derive(Clone, Copy, Default)]
pub(super) struct Shared<M> {
    number: u32,
    #[cfg(feature = "checking")]
    written_as: M,
    meanings: PhantomData<M>,
}

#[cfg_attr(not(feature = "checking"), expect(unused_variables))]
impl<M: Copy + Debug + PartialEq> Shared<M> {
    #[inline]
    pub const fn new(meaning: M, number: u32) -> Self {
        Self {
            number,
            #[cfg(feature = "checking")]
            written_as: meaning,
            meanings: PhantomData,
        }
    }

    #[inline]
    #[track_caller]
    pub fn read(self, meaning: M) -> u32 {
        self.read_either(meaning, meaning)
    }

    /// For a question that two meanings answer in the same way.
    #[inline]
    #[track_caller]
    pub fn read_either(self, meaning: M, other: M) -> u32 {
        #[cfg(feature = "checking")]
        if self.written_as != meaning && self.written_as != other {
            panic!("a field that was written as {:?} is read as {meaning:?}", self.written_as);
        }
        self.number
    }

    /// For a field that is never cleared, so that anything may be left in it. `is_current` has to
    /// tell from the number alone, and that is checked: what it accepts must have this meaning.
    #[inline]
    #[track_caller]
    pub fn read_if(self, meaning: M, is_current: impl FnOnce(u32) -> bool) -> Option<u32> {
        if is_current(self.number) { Some(self.read(meaning)) } else { None }
    }
}

/// Whether a record has this size in a build without `checking`.
pub(super) const fn ships_with_size<T>(bytes: usize) -> bool {
    cfg!(feature = "checking") || size_of::<T>() == bytes
}

#[cfg(all(test, feature = "checking"))]
mod tests {
    use super::*;

    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Meaning {
        Source,
        Target,
        Label,
    }

    const SOURCE: Shared<Meaning> = Shared::new(Meaning::Source, 7);

    #[test]
    fn a_field_is_read_as_it_was_written() {
        assert_eq!(SOURCE.read(Meaning::Source), 7);
        assert_eq!(SOURCE.read_either(Meaning::Target, Meaning::Source), 7);
        assert_eq!(SOURCE.read_if(Meaning::Source, |number| number == 7), Some(7));
        assert_eq!(SOURCE.read_if(Meaning::Label, |number| number != 7), None);
    }

    #[test]
    #[should_panic = "written as Source is read as Target"]
    fn a_read_in_another_meaning_is_caught() {
        SOURCE.read(Meaning::Target);
    }

    #[test]
    #[should_panic = "written as Source is read as Label"]
    fn a_leftover_that_is_taken_for_current_is_caught() {
        SOURCE.read_if(Meaning::Label, |number| number == 7);
    }
}
