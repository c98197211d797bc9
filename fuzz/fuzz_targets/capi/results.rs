//! The calls that reduce and compare, and those that read the results.

use std::ffi::CStr;
use std::ptr::{dangling_mut, null};

use taumin::NoFormula;
use taumin::capi::*;
use taumin_testkit::claims::VERIFIABLE;
use taumin_testkit::{Choices, Outcome, check, traces};

use crate::building::{self, SystemSlot, steps};
use crate::expect::{INVALID, NULL, OUT_OF_RANGE, expect, near, output, outputs};
use crate::options::OptionsSlot;
use crate::slot::Slot;

#[derive(Default)]
pub struct Model {
    states: u32,
    /// None after a reduction by traces.
    blocks: Vec<u32>,
    quotient: building::Model,
}

pub type Remaining = std::vec::IntoIter<taumin_transition>;
type ResultSlot = Slot<taumin_result, Model>;

pub unsafe fn reduce(
    lts: &mut SystemSlot,
    options: &OptionsSlot,
    result: &mut ResultSlot,
    choices: &mut Choices<'_>,
) {
    let (no_lts, settings) = ((lts.is_null(), NULL), options.model.unwrap_or_default());
    let building::Model { system, names } = lts.model.clone().unwrap_or_default();
    let is_unverifiable = settings.verify && !VERIFIABLE.contains(&settings.setup.equivalence);
    let reasons = vec![no_lts, (is_unverifiable, TAUMIN_ERROR_UNSUPPORTED)];
    let consuming = choices.one_in(4);
    let reduce = |out| {
        let status = match consuming {
            true => taumin_reduce_consuming(lts.take(), options.handle, out),
            false => taumin_reduce(lts.handle, options.handle, out),
        };
        (status, [settings.reasons(status, !system.classes.is_empty()), reasons].concat())
    };
    if let Some(handle) = output(dangling_mut(), choices, reduce) {
        // Once checked, the Rust API's answer serves as the model, also for a weak quotient.
        match settings.is_by_traces() {
            true => traces::check_reduction(&system, &settings.setup),
            false => check(&system, &settings.setup),
        }
        let Outcome { blocks, quotient } = Outcome::of(&settings.setup.reduce(&system).unwrap());
        let quotient = building::Model { system: quotient, names };
        result.fill(handle, Model { states: system.state_count, blocks, quotient });
    }
}

pub unsafe fn query(slot: &ResultSlot, choices: &mut Choices<'_>) {
    let (result, no_result, nothing) = (slot.handle, (slot.is_null(), NULL), Model::default());
    let &Model { states, ref blocks, ref quotient } = slot.model.as_ref().unwrap_or(&nothing);
    let block_count = quotient.system.state_count;
    assert_eq!(taumin_result_state_count(result), states);
    assert_eq!(taumin_result_block_count(result), block_count);
    let (start, count) =
        (taumin_result_transitions(result), taumin_result_transition_count(result));
    assert!((0..count).map(|index| *start.add(index)).eq(steps(&quotient.system)));

    let (first, count) = (near(states, choices), choices.within(0..=states + 1) as usize);
    let no_blocks = (blocks.len() < states as usize, TAUMIN_ERROR_UNSUPPORTED);
    let reasons = |is_out_of_range| vec![no_result, no_blocks, (is_out_of_range, OUT_OF_RANGE)];
    let part = |items: &[u32]| items.get(first as usize..first as usize + count).map(Vec::from);
    let block_of = |out| (taumin_result_block_of(result, first, out), reasons(first >= states));
    if let Some(block) = output(1234, choices, block_of) {
        assert_eq!(block, blocks[first as usize]);
    }
    let expected = part(blocks);
    let copy =
        |out| (taumin_result_copy_blocks(result, first, out, count), reasons(expected.is_none()));
    assert!(outputs((1234, count), choices, copy).is_none_or(|found| Some(found) == expected));

    let block = near(block_count, choices);
    let members: Vec<_> =
        (0..states).filter(|&at| blocks.get(at as usize) == Some(&block)).collect();
    let size =
        |out| (taumin_result_member_count(result, block, out), reasons(block >= block_count));
    assert!(output(1234, choices, size).is_none_or(|found| found as usize == members.len()));
    let expected = part(&members).filter(|_| block < block_count);
    let copy = |out| {
        (taumin_result_copy_members(result, block, first, out, count), reasons(expected.is_none()))
    };
    assert!(outputs((1234, count), choices, copy).is_none_or(|found| Some(found) == expected));
}

pub unsafe fn iterate(
    result: &ResultSlot,
    iterator: &mut Slot<taumin_quotient_iter, Remaining>,
    choices: &mut Choices<'_>,
) {
    if choices.one_in(3) {
        let create =
            |out| (taumin_quotient_iter_new(result.handle, out), vec![(result.is_null(), NULL)]);
        if let Some(handle) = output(dangling_mut(), choices, create) {
            iterator
                .fill(handle, steps(&result.model.as_ref().unwrap().quotient.system).into_iter());
        }
    }
    let mut item = taumin_transition::default();
    let found = taumin_quotient_iter_next(iterator.handle, &mut item).then_some(item);
    assert_eq!(found, iterator.model.as_mut().and_then(Iterator::next));
}

pub unsafe fn to_lts(result: &ResultSlot, lts: &mut SystemSlot, choices: &mut Choices<'_>) {
    let convert = |out| (taumin_result_to_lts(result.handle, out), vec![(result.is_null(), NULL)]);
    if let Some(handle) = output(dangling_mut(), choices, convert) {
        lts.fill(handle, result.model.as_ref().unwrap().quotient.clone());
    }
}

/// The comparison has a target of its own, so here the Rust API is the model.
pub unsafe fn compare(
    slots: &mut [SystemSlot; 2],
    options: &OptionsSlot,
    choices: &mut Choices<'_>,
) {
    let settings = options.model.unwrap_or_default();
    let models = slots.each_ref().map(|slot| slot.model.clone().unwrap_or_default());
    let reasons = vec![
        (slots.iter().any(Slot::is_null), NULL),
        (models.iter().any(|model| model.system.state_count == 0), INVALID),
    ];
    let has_classes = models.iter().any(|model| !model.system.classes.is_empty());
    let (consuming, [first, second]) = (choices.one_in(4), slots);
    let compare = |out| {
        let status = match consuming {
            true => taumin_compare_consuming(first.take(), second.take(), options.handle, out),
            false => taumin_compare(first.handle, second.handle, options.handle, out),
        };
        (status, [reasons, settings.reasons(status, has_classes)].concat())
    };
    let Some(comparison) = output(dangling_mut(), choices, compare) else {
        return;
    };

    let options = settings.setup.options().rooted(settings.rooted).formula(settings.formula);
    let expected = taumin::compare(&models[0].to_lts(), &models[1].to_lts(), &options).unwrap();
    assert_eq!(taumin_comparison_equivalent(comparison), expected.equivalent());
    let (mut text, formula) = (null(), expected.formula());
    let is_too_large = formula == Err(NoFormula::TooLarge);
    let missing = if is_too_large { TAUMIN_ERROR_TOO_LARGE } else { TAUMIN_ERROR_NOT_FOUND };
    if expect(taumin_comparison_formula(comparison, &mut text), &[(formula.is_err(), missing)]) {
        assert_eq!(CStr::from_ptr(text).to_str().ok(), formula.ok());
    }
    taumin_comparison_free(comparison);
}
