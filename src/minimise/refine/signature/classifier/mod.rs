//! Sorts nodes into classes by their signatures.

mod classes;
mod inductive;
mod long_subset;
mod plain;
mod recent;

use std::sync::atomic::AtomicU32;

pub(super) use classes::{Class, UNTOUCHED};
use classes::{Classes, Effort};
use plain::Plain;

use crate::error::Result;
use crate::minimise::prepare::Graph;
use crate::runtime::memory::Buf;
use crate::runtime::short_lists::with_lanes;
use crate::runtime::thresholds::Thresholds;
use crate::runtime::word::Word;

/// What all classifiers of one round share. Each takes whole blocks, so none needs a class that
/// another writes.
#[derive(Clone, Copy)]
pub(super) struct Round<'a, W> {
    pub graph: &'a Graph<W>,
    pub block_of: &'a [u32],
    /// Where the classes are noted, if edges can be inert. A node that the round passes over while
    /// it visits others of its block is untouched there.
    pub class_of: Option<&'a [AtomicU32]>,
    /// The blocks from this one on were made since the nodes were last classified.
    pub first_new: u32,
}

pub(super) struct Classifier<W> {
    classes: Classes<W>,
    plain: Plain<W>,
    /// Room for the entries of one node, and for them as a set.
    entries: Buf<W>,
    signature: Buf<W>,
    vectors: bool,
}

impl<W: Word> Classifier<W> {
    pub fn new(thresholds: &Thresholds) -> Self {
        Self {
            classes: Classes::new(thresholds.hash_mask),
            plain: Plain::new(thresholds),
            entries: Buf::new(),
            signature: Buf::new(),
            vectors: thresholds.vectors,
        }
    }

    /// Starts a round, with room for `expected` classes.
    pub fn reset(&mut self, expected: usize) -> Result<()> {
        self.plain.forget();
        self.classes.reset(expected)
    }

    pub fn classes(&self) -> &[Class] {
        self.classes.all()
    }

    /// Lets go of the signatures, which take most of the memory.
    pub fn into_classes(self) -> Buf<Class> {
        self.classes.into_all()
    }

    /// Gives each of `nodes` its class in `classes`, and returns the work that took. If that is
    /// more than `allowed`, it has stopped short.
    pub fn classify(
        &mut self,
        round: &Round<W>,
        nodes: &[u32],
        classes: &mut [u32],
        allowed: usize,
    ) -> Result<usize> {
        let effort = Effort { spent: 0, allowed };
        match round.class_of {
            Some(class_of) => with_lanes!(self.vectors, |lanes| {
                self.classify_inductively(lanes, round, class_of, nodes, classes, effort)
            }),
            None => with_lanes!(self.vectors, |lanes| {
                self.plain.classify(lanes, round, &mut self.classes, nodes, classes, effort)
            }),
        }
    }
}
