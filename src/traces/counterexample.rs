//! Why a system does not refine another, in terms that its user can replay.

use std::fmt;

use crate::error::Result;
use crate::lts::Names;
use crate::runtime::memory::Buf;

/// What goes wrong at the end of a [`Counterexample`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Violation {
    /// The right system cannot follow the last step.
    Step,
    /// The left system is in a stable state, and each stable state of the right accepts something
    /// that this one does not.
    Refusal,
    /// The left system can take internal steps for ever, and the right cannot.
    Divergence,
}

/// A label of one of the two systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Label<'a> {
    /// Its number in that system, which [`Lts::hide_label`](crate::lts::Lts::hide_label) leaves
    /// as it is.
    pub number: u32,
    /// Its name, if it has one. Tau always has one.
    pub name: Option<&'a [u8]>,
}

/// A transition of the left system, as it was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The state that the step leaves.
    pub source: u32,
    /// The label, whose name is spelt as in the file. That includes the actions that the reader hid
    /// but [kept](crate::formats::aut::Reader::keep_hidden).
    pub label: Label<'a>,
    /// The state that the step enters.
    pub target: u32,
    /// Whether the label is tau or hidden.
    pub internal: bool,
}

/// A [`Label`] whose name is one of the counterexample's, or 0 for none.
#[derive(Clone, Copy)]
pub(super) struct HeldLabel {
    number: u32,
    name: u32,
}

#[derive(Clone, Copy)]
pub(super) struct HeldStep {
    pub source: u32,
    pub label: HeldLabel,
    pub target: u32,
    pub internal: bool,
}

/// A path of the left system, and what goes wrong at its end.
///
/// No counterexample has fewer visible steps. Where tau is an ordinary label, all steps count.
pub struct Counterexample {
    pub(super) violation: Violation,
    pub(super) end_state: u32,
    pub(super) path: Buf<HeldStep>,
    pub(super) cycle: Buf<HeldStep>,
    pub(super) left_acceptance: Buf<HeldLabel>,
    pub(super) right_acceptances: Buf<Buf<HeldLabel>>,
    pub(super) names: Names,
}

impl HeldLabel {
    pub fn new(number: u32, name: Option<&[u8]>, names: &mut Names) -> Result<Self> {
        Ok(Self { number, name: name.map_or(Ok(0), |name| names.intern(name, name))? })
    }
}

impl Counterexample {
    /// What goes wrong.
    pub fn violation(&self) -> Violation {
        self.violation
    }

    /// The steps from the initial state on, internal ones included.
    pub fn path(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        self.path.iter().map(|step| self.step(step))
    }

    /// The state that the path ends in.
    pub fn end_state(&self) -> u32 {
        self.end_state
    }

    /// For [`Violation::Divergence`], internal steps from the end state back to it. Otherwise none.
    pub fn cycle_steps(&self) -> impl ExactSizeIterator<Item = Step<'_>> {
        self.cycle.iter().map(|step| self.step(step))
    }

    /// For [`Violation::Refusal`], the labels of the end state, by number. Otherwise none.
    pub fn left_acceptance(&self) -> impl ExactSizeIterator<Item = Label<'_>> {
        self.left_acceptance.iter().map(|&label| self.label(label))
    }

    /// For [`Violation::Refusal`], the labels of each stable state that the right system can be in
    /// after the same trace. Bisimilar states count as one. Otherwise none.
    pub fn right_acceptances(
        &self,
    ) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = Label<'_>>> {
        self.right_acceptances.iter().map(|labels| labels.iter().map(|&label| self.label(label)))
    }

    fn label(&self, HeldLabel { number, name }: HeldLabel) -> Label<'_> {
        Label { number, name: self.names.name(name) }
    }

    fn step(&self, &HeldStep { source, label, target, internal }: &HeldStep) -> Step<'_> {
        Step { source, label: self.label(label), target, internal }
    }
}

impl fmt::Debug for Counterexample {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Counterexample")
            .field("violation", &self.violation)
            .field("steps", &self.path.len())
            .field("end_state", &self.end_state)
            .finish_non_exhaustive()
    }
}
