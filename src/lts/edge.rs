//! An edge is a label index and a target packed into one word, the label in the high bits.
//!
//! Nearly all real systems fit 32 bits, which makes an edge a third of a [`Transition`]. The
//! algorithms are generic over the word, so the others take 64 bits on the same code.
//!
//! [`Transition`]: super::Transition

use crate::runtime::word::Word;

/// The label index of tau where it may be inert.
pub(crate) const INTERNAL: u32 = 0;
/// The label index of a tau that is never inert: any tau under strong bisimilarity, and the loop
/// that marks divergence.
pub(crate) const VISIBLE_TAU: u32 = 1;
/// A label index that no edge has, for an engine's own use.
pub(crate) const SPARE_LABEL: u32 = 2;
/// The index of the first of the host's visible labels.
pub(crate) const FIRST_VISIBLE: u32 = 3;

/// Where an edge's target ends and its label begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Packing {
    target_bits: u32,
    target_mask: u32,
}

impl Packing {
    pub fn for_states(state_count: u32) -> Self {
        let target_bits = u32::BITS - state_count.saturating_sub(1).leading_zeros();
        Self { target_bits, target_mask: (1 << target_bits) - 1 }
    }

    /// The bits of an edge that hold its target.
    #[inline]
    pub fn target_mask(self) -> u32 {
        self.target_mask
    }

    /// Whether 32 bits hold an edge.
    pub fn fits_narrow(self, label_count: usize) -> bool {
        (label_count as u64) << self.target_bits <= u64::from(u32::MAX)
    }

    #[inline]
    pub fn pack<W: Word>(self, label: u32, target: u32) -> W {
        W::from(label) << self.target_bits | W::from(target)
    }

    #[inline]
    pub fn label<W: Word>(self, edge: W) -> u32 {
        (edge >> self.target_bits).low()
    }

    #[inline]
    pub fn target<W: Word>(self, edge: W) -> u32 {
        edge.low() & self.target_mask
    }

    #[inline]
    pub fn is_internal<W: Word>(self, edge: W) -> bool {
        edge <= W::from(self.target_mask)
    }

    /// The edge with the same label and another target.
    #[inline]
    pub fn retarget<W: Word>(self, edge: W, target: u32) -> W {
        edge & !W::from(self.target_mask) | W::from(target)
    }
}
