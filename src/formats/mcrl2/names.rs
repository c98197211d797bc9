//! Gives labels mCRL2's text as their names, and keeps apart those that it prints alike.
//!
//! Each action gets a text of its own, and a label joins those. So labels stay apart in a text file
//! even after some of their actions have been hidden there.

use super::print::Printer;
use crate::error::Result;
use crate::lts::Names;
use crate::lts::actions::Splitter;
use crate::lts::terms::{Term, Terms};
use crate::lts::vocabulary::LabelTerm;
use crate::runtime::control::Control;
use crate::runtime::memory::{Buf, Map};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Action(Term),
    Time(Term),
}

#[derive(Clone, Copy)]
struct PartText {
    /// In `texts`.
    number: u32,
    is_printed: bool,
}

pub(super) struct Namer<'a> {
    terms: &'a Terms,
    no_time: Term,
    texts: Names,
    text_of: Map<Part, PartText>,
    spelling: Buf<u8>,
    last_serial: u32,
    /// Whether any text is not mCRL2's, because another term has that too.
    pub has_lookalikes: bool,
    control: &'a Control<'a>,
}

impl<'a> Namer<'a> {
    /// Settles the text of each part of `labels`.
    pub fn new(
        terms: &'a Terms,
        no_time: Term,
        labels: impl Iterator<Item = LabelTerm>,
        control: &'a Control<'a>,
    ) -> Result<Self> {
        let mut namer = Self {
            terms,
            no_time,
            texts: Names::default(),
            text_of: Map::default(),
            spelling: Buf::new(),
            last_serial: 0,
            has_lookalikes: false,
            control,
        };
        let mut printer = Printer::new(terms, control);
        let (mut parts, mut owner_counts) = (Buf::new(), Buf::<u32>::new());
        for part in labels.flat_map(|label| parts_of(terms, label, no_time)) {
            if namer.text_of.get(part).is_none() {
                let is_printed = namer.print(&mut printer, part, false)?;
                let number = namer.texts.intern(&namer.spelling, &namer.spelling)?;
                owner_counts.resize(namer.texts.len() + 1, 0)?;
                owner_counts[number as usize] += 1;
                namer.text_of.insert(part, PartText { number, is_printed })?;
                parts.push(part)?;
            }
            control.spend(1)?;
        }
        for &part in &parts {
            let PartText { number, mut is_printed } = namer.text(part);
            if owner_counts[number as usize] > 1 {
                namer.has_lookalikes |= is_printed;
                match is_printed {
                    true => is_printed = namer.print(&mut printer, part, true)?,
                    false => namer.stand_in(part)?,
                }
                let length = namer.spelling.len();
                while namer.texts.label(&namer.spelling).is_some() {
                    namer.append_serial(length)?;
                }
                let number = namer.texts.intern(&namer.spelling, &namer.spelling)?;
                namer.text_of.insert(part, PartText { number, is_printed })?;
            }
        }
        Ok(namer)
    }

    /// The text of a label, and whether all of it could be printed.
    pub fn spell(&mut self, label: LabelTerm) -> Result<(&[u8], bool)> {
        let mut is_printed = true;
        self.spelling.clear();
        if self.terms.elements(label.actions).next().is_none() {
            self.spelling.extend_from_slice(b"tau")?;
        }
        for (position, part) in parts_of(self.terms, label, self.no_time).enumerate() {
            if position > 0 && matches!(part, Part::Action(_)) {
                self.spelling.push(b'|')?;
            }
            let found = self.text(part);
            let text = self.texts.name(found.number).expect("the text was interned");
            self.spelling.extend_from_slice(text)?;
            is_printed &= found.is_printed;
            self.control.spend(1 + text.len() / 8)?;
        }
        Ok((&self.spelling, is_printed))
    }

    /// Names the labels, numbered from 1, as a text file with their spellings would.
    pub fn name_all(&mut self, labels: &mut [LabelTerm]) -> Result<Names> {
        let (mut names, mut splitter) = (Names::default(), Splitter::default());
        for label in labels {
            let (spelling, is_printed) = self.spell(*label)?;
            let length = spelling.len();
            label.is_printed = is_printed;
            loop {
                let all = splitter.retain(&self.spelling, |_| true)?.expect("nothing is left out");
                // Only an action whose name is no identifier can make a label look like another.
                if all.name != b"tau" && names.label(all.name).is_none() {
                    names.intern(all.name, all.spelling)?;
                    break;
                }
                self.has_lookalikes = true;
                self.append_serial(length)?;
            }
        }
        Ok(names)
    }

    fn text(&self, part: Part) -> PartText {
        self.text_of.get(part).expect("each part has a text")
    }

    /// Makes the spelling that of `part`, or a stand-in if that is too long.
    fn print(&mut self, printer: &mut Printer, part: Part, with_sorts: bool) -> Result<bool> {
        let text = match part {
            Part::Action(action) => printer.action(action, with_sorts)?,
            Part::Time(time) => printer.time_stamp(time)?,
        };
        let Some(text) = text else { return self.stand_in(part).map(|()| false) };
        self.spelling.clear();
        self.spelling.extend_from_slice(text).map(|()| true)
    }

    fn stand_in(&mut self, part: Part) -> Result<()> {
        let terms = self.terms;
        self.spelling.clear();
        self.spelling.extend_from_slice(match part {
            Part::Action(action) => terms.name(terms.arguments(terms.arguments(action)[0])[0]),
            Part::Time(_) => b" @ ",
        })?;
        self.spelling.extend_from_slice(b"(...)")
    }

    fn append_serial(&mut self, length: usize) -> Result<()> {
        self.last_serial += 1;
        self.spelling.truncate(length);
        self.spelling.push(b'#')?;
        self.spelling.push_decimal(self.last_serial)?;
        self.control.spend(1 + length / 8)
    }
}

fn parts_of(terms: &Terms, label: LabelTerm, no_time: Term) -> impl Iterator<Item = Part> {
    let time = (label.time != no_time).then_some(Part::Time(label.time));
    terms.elements(label.actions).map(Part::Action).chain(time)
}
