//! Builds a table that has each term once, so that equal terms have equal numbers.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::{CONS, Images, LABEL, NIL, Symbol, Term, Terms};
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Table;

#[derive(Default)]
pub(crate) struct Interner {
    pub terms: Terms,
    symbols: Table<Symbol>,
    nodes: Table<Term>,
    hasher: RandomState,
}

impl Interner {
    pub fn make(&mut self, name: &[u8], arguments: &[Term]) -> Result<Term> {
        let symbol = self.symbol(name, arguments.len() as u32)?;
        self.term(symbol, arguments)
    }

    pub fn list(&mut self, elements: &[Term]) -> Result<Term> {
        let nil = self.make(NIL, &[])?;
        elements.iter().rev().try_fold(nil, |tail, &head| self.make(CONS, &[head, tail]))
    }

    pub fn label(&mut self, actions: &[Term], time: Term) -> Result<Term> {
        let actions = self.list(actions)?;
        self.make(LABEL, &[actions, time])
    }

    /// What identifies a label: the same term for any order of its actions.
    pub fn sorted_label(&mut self, actions: &mut [Term], time: Term) -> Result<Term> {
        actions.sort_unstable();
        self.label(actions, time)
    }

    /// Copies a term of `source`, whose earlier copies are in `copies`.
    pub fn import(
        &mut self,
        source: &Terms,
        copies: &mut Images,
        root: Term,
        control: &Control,
    ) -> Result<Term> {
        copies.get_or_make(source, root, control, |term, arguments| {
            let symbol = self.symbol(source.name(term), arguments.len() as u32)?;
            self.term(symbol, if arguments.is_empty() { source.words(term) } else { arguments })
        })
    }

    fn symbol(&mut self, name: &[u8], arity: u32) -> Result<Symbol> {
        let Self { terms, symbols, hasher, .. } = self;
        let hash = hasher.hash_one((name, arity));
        let is_match = |&old: &Symbol| (terms.symbol_name(old), terms.arity(old)) == (name, arity);
        if let Some(&symbol) = symbols.find(hash, is_match) {
            return Ok(symbol);
        }
        let symbol = terms.add_symbol(name, arity)?;
        let rehash = |&old: &Symbol| hasher.hash_one((terms.symbol_name(old), terms.arity(old)));
        symbols.insert(hash, symbol, rehash).map(|()| symbol)
    }

    fn term(&mut self, symbol: Symbol, words: &[u32]) -> Result<Term> {
        let Self { terms, nodes, hasher, .. } = self;
        let hash = hasher.hash_one((symbol, words));
        let is_match = |&old: &Term| (terms.symbol(old), terms.words(old)) == (symbol, words);
        if let Some(&term) = nodes.find(hash, is_match) {
            return Ok(term);
        }
        let term = terms.add(symbol, words)?;
        let rehash = |&old: &Term| hasher.hash_one((terms.symbol(old), terms.words(old)));
        nodes.insert(hash, term, rehash).map(|()| term)
    }
}
