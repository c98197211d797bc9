//! Drops the unreachable states of a system, and changes nothing else.

use super::reduction::NO_BLOCK;
use super::rows::Rows;
use super::{Lts, Transition};
use crate::error::Result;
use crate::options::{Options, Stage};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// The part of a system from a file that its initial state reaches. States and transitions keep
/// their order, and duplicates stay.
pub fn reachable_part(lts: Lts, options: &Options<'_>) -> Result<Lts> {
    Control::run(options, lts.bytes(), |control| {
        control.begin(Stage::Prepare, 0)?;
        let rows = Rows::new(&lts, control)?;
        let mut numbers = mark_reachable(&rows, lts.initial_state, control)?;
        let mut count = 0;
        for number in numbers.iter_mut().filter(|number| **number != NO_BLOCK) {
            (*number, count) = (count, count + 1);
        }
        if count == lts.state_count {
            return Ok(lts);
        }

        let number = |state| numbers[rows.row_of(state) as usize];
        let mut part = Lts::new(count)?;
        part.initial_state = number(lts.initial_state);
        for Transition { source, label, target } in lts.transitions() {
            if number(source) != NO_BLOCK {
                part.add_transition(number(source), label, number(target))?;
            }
            control.spend(2)?;
        }
        part.state_labels = lts.state_labels.merged(number)?;
        Ok(Lts { names: lts.names, ..part })
    })
}

/// For each row, 0 if its state is reached and otherwise [`NO_BLOCK`].
fn mark_reachable(rows: &Rows<'_>, initial_state: u32, control: &Control) -> Result<Buf<u32>> {
    let mut marks = Buf::filled(rows.count() as usize, NO_BLOCK)?;
    marks[rows.row_of(initial_state) as usize] = 0;
    let (mut queue, mut next) = (Buf::filled(1, initial_state)?, 0);
    while let Some(&state) = queue.get(next) {
        for target in rows.steps(state).map(|step| step.transition.target) {
            if std::mem::replace(&mut marks[rows.row_of(target) as usize], 0) == NO_BLOCK {
                queue.push(target)?;
            }
        }
        control.spend(1 + rows.steps(state).len())?;
        next += 1;
    }
    Ok(marks)
}
