//! Large systems whose quotient is known, because they are a small one in disguise.

use taumin::{Equivalence, TAU};

use crate::{Choices, System};

/// A system, each of whose states is equivalent to a state of a smaller one.
pub struct Inflated {
    /// The large system.
    pub system: System,
    /// For each of its states, the small system's state.
    pub origin: Vec<u32>,
}

/// Makes up to `most_copies` copies of each state, in ways that keep the equivalence.
///
/// A full copy has each of the original's steps, to any copies of the target. Where tau is silent,
/// a partial copy has only some of them, and inert steps that lead to a full copy. A hub has
/// each of its steps many times.
pub fn inflate(
    small: &System,
    equivalence: Equivalence,
    most_copies: u32,
    choices: &mut Choices<'_>,
) -> Inflated {
    let (mut origin, mut copies) = (Vec::new(), Vec::new());
    for state in 0..small.state_count {
        let first = origin.len() as u32;
        origin.extend((0..choices.within(1..=most_copies)).map(|_| state));
        copies.push(first..=origin.len() as u32 - 1);
    }
    let mut system =
        System { hidden: small.hidden.clone(), ..System::new(origin.len() as u32, &[]) };
    if !small.classes.is_empty() {
        system.classes = origin.iter().map(|&state| small.class(state)).collect();
    }

    let full_one_in =
        if equivalence == Equivalence::Strong { 1 } else { choices.pick(&[2, 8, 99]) };
    let kept_one_in = choices.pick(&[2, 4, 50]);
    let longest_jump = choices.pick(&[1, 3, most_copies]);
    let may_add_cycles =
        matches!(equivalence, Equivalence::Branching | Equivalence::Weak) && choices.one_in(3);
    let has_hubs = choices.one_in(3);
    let bulk = &mut choices.fork();
    for (state, own) in (0..).zip(&copies) {
        let steps: Vec<_> = small.transitions.iter().filter(|step| step.source == state).collect();
        for copy in own.clone() {
            let earlier = copy - own.start();
            let is_full = earlier == 0 || bulk.one_in(full_one_in);
            let is_hub = has_hubs && bulk.one_in(most_copies);
            for step in &steps {
                let times = match is_full || bulk.one_in(kept_one_in) {
                    true if is_hub => most_copies,
                    true => bulk.pick(&[1, 1, 2]),
                    false => 0,
                };
                for _ in 0..times {
                    system.add(copy, step.label, bulk.within(copies[step.target as usize].clone()));
                }
            }
            for _ in 0..if is_full { 0 } else { bulk.pick(&[1, 1, 2]) } {
                system.add(copy, TAU, copy - bulk.within(1..=earlier.min(longest_jump)));
            }
            if may_add_cycles && bulk.one_in(8) {
                system.add(copy, TAU, (copy + bulk.below(4)).min(*own.end()));
            }
        }
    }
    if let Some(initial) = copies.get(small.initial_state as usize) {
        system.initial_state = bulk.within(initial.clone());
    }

    if choices.one_in(2) {
        for (state, number) in origin.clone().into_iter().zip(system.renumber(choices)) {
            origin[number as usize] = state;
        }
    }
    Inflated { system, origin }
}
