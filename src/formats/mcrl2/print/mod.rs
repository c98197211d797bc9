//! Prints data terms and sorts as mCRL2 does.
//!
//! A stack holds the pieces that are still to be printed. A term on top is replaced by its own
//! pieces, which [`syntax`], [`operators`], [`numbers`] and [`collections`] give as templates.
//!
//! Terms share their parts, so a small file can hold a text that fits no memory. Printing therefore
//! runs on a credit, which each text adds to.

mod collections;
mod numbers;
mod operators;
mod syntax;

use operators::TIGHTEST;

use crate::error::Result;
use crate::lts::terms::{Term, Terms};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// In bytes and pieces. One text may take half of what there is.
const FIRST_CREDIT: usize = 32 << 20;
const CREDIT_PER_TERM: usize = 256;
const CREDIT_PER_TEXT: usize = 16 << 10;

#[derive(Clone, Copy)]
enum Piece {
    Text(&'static str),
    Term(Term),
    Parenthesised(Term),
    /// A variable that the text adds: `x`, `x1`, `x2` and so on.
    Fresh(u32),
}

pub(super) struct Printer<'a> {
    terms: &'a Terms,
    text: Buf<u8>,
    stack: Buf<Piece>,
    /// The pieces of one term, from left to right.
    pieces: Buf<Piece>,
    credit: usize,
    /// What the current text has taken, apart from its bytes, and what it may take in all.
    effort: usize,
    allowance: usize,
    control: &'a Control<'a>,
}

impl<'a> Printer<'a> {
    pub fn new(terms: &'a Terms, control: &'a Control<'a>) -> Self {
        let for_terms = CREDIT_PER_TERM.saturating_mul(terms.count() as usize);
        Self {
            terms,
            text: Buf::new(),
            stack: Buf::new(),
            pieces: Buf::new(),
            credit: FIRST_CREDIT.saturating_add(for_terms),
            effort: 0,
            allowance: 0,
            control,
        }
    }

    /// A value or a sort, unless it is too long.
    pub fn term(&mut self, term: Term) -> Result<Option<&[u8]>> {
        self.pieces.push(Piece::Term(term))?;
        self.run()
    }

    /// What follows the actions of a timed label.
    pub fn time_stamp(&mut self, time: Term) -> Result<Option<&[u8]>> {
        let time = self.operand(time, TIGHTEST);
        self.fill(" @ $", &[time])?;
        self.run()
    }

    /// A well-formed action. `with_sorts` gives `a(1: Nat)`, which mCRL2 does not.
    pub fn action(&mut self, action: Term, with_sorts: bool) -> Result<Option<&[u8]>> {
        let terms = self.terms;
        let (declaration, arguments) = (terms.arguments(action)[0], terms.arguments(action)[1]);
        let (name, sorts) = (terms.arguments(declaration)[0], terms.arguments(declaration)[1]);
        let mut sorts = terms.elements(sorts).filter(|_| with_sorts);
        self.pieces.push(Piece::Term(name))?;
        self.join(["(", ", ", ")"], terms.elements(arguments), |this, value| match sorts.next() {
            Some(sort) => this.form("$: $", &[value, sort]),
            None => this.plain(value),
        })?;
        self.run()
    }

    fn run(&mut self) -> Result<Option<&[u8]>> {
        self.credit = self.credit.saturating_add(CREDIT_PER_TEXT);
        self.allowance = self.credit / 2;
        self.text.clear();
        let mut reported = 0;
        let is_complete = loop {
            self.effort += self.pieces.len();
            self.stack.extend(self.pieces.iter().rev().copied())?;
            self.pieces.clear();
            let spent = self.effort + self.text.len();
            self.control.spend(spent - std::mem::replace(&mut reported, spent))?;
            if spent > self.allowance {
                break false;
            }
            match self.stack.pop() {
                Some(Piece::Text(text)) => self.text.extend_from_slice(text.as_bytes())?,
                Some(Piece::Term(term)) => self.expand(term)?,
                Some(Piece::Parenthesised(term)) => self.form("($)", &[term])?,
                Some(Piece::Fresh(serial)) => self.put_fresh(serial)?,
                None => break true,
            }
        };
        self.credit = self.credit.saturating_sub(reported);
        self.effort = 0;
        self.stack.clear();
        Ok(is_complete.then_some(&self.text))
    }

    fn put_fresh(&mut self, serial: u32) -> Result<()> {
        self.text.push(b'x')?;
        if serial > 0 { self.text.push_decimal(serial) } else { Ok(()) }
    }

    /// Adds a template, with the next of `pieces` for each `$`.
    fn fill(&mut self, template: &'static str, pieces: &[Piece]) -> Result<()> {
        self.fill_from(template, pieces.iter().copied())
    }

    /// The same for terms that need no parentheses.
    fn form(&mut self, template: &'static str, terms: &[Term]) -> Result<()> {
        self.fill_from(template, terms.iter().copied().map(Piece::Term))
    }

    fn fill_from(
        &mut self,
        template: &'static str,
        mut pieces: impl Iterator<Item = Piece>,
    ) -> Result<()> {
        template.split('$').try_for_each(|text| {
            self.literal(text)?;
            self.pieces.extend(pieces.next())
        })
    }

    fn literal(&mut self, text: &'static str) -> Result<()> {
        if text.is_empty() { Ok(()) } else { self.pieces.push(Piece::Text(text)) }
    }

    fn plain(&mut self, term: Term) -> Result<()> {
        self.pieces.push(Piece::Term(term))
    }

    /// Adds the items with these texts before, between and after them. No items give no text.
    fn join<T>(
        &mut self,
        [before, between, after]: [&'static str; 3],
        items: impl IntoIterator<Item = T>,
        mut add: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        let mut is_first = true;
        for item in items {
            self.literal(if std::mem::take(&mut is_first) { before } else { between })?;
            add(self, item)?;
        }
        self.literal(if is_first { "" } else { after })
    }

    /// The name of the function at the head of a data term, if that is one, and its arguments.
    fn call(&self, term: Term) -> (&'a [u8], &'a [Term]) {
        let (head, arguments) = match self.terms.view(term) {
            (b"DataAppl", [head, arguments @ ..]) => (*head, arguments),
            _ => (term, &[][..]),
        };
        match self.terms.view(head) {
            (b"OpIdNoIndex", &[name, _]) => (self.terms.name(name), arguments),
            _ => (&[], arguments),
        }
    }
}
