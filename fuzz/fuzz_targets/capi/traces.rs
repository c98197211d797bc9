//! The calls that check a refinement and determinise. They have a target of their own, so here the
//! Rust API is the model.

use std::ffi::c_char;
use std::ptr::{dangling_mut, null};
use std::slice::from_raw_parts;

use taumin::capi::*;
use taumin::{Counterexample, Label, Options, Refinement, Step, Violation};
use taumin_testkit::traces::PREORDERS;
use taumin_testkit::{Choices, System};

use crate::building::{self, MOST_STATES, SystemSlot, verify};
use crate::expect::{INVALID, NULL, near, output};
use crate::options::OptionsSlot;
use crate::slot::Slot;

pub type RefinementSlot = Slot<taumin_refinement, Refinement>;

pub unsafe fn check(
    systems: &mut [SystemSlot; 2],
    options: &OptionsSlot,
    refinement: &mut RefinementSlot,
    choices: &mut Choices<'_>,
) {
    let settings = options.model.unwrap_or_default();
    let models = systems.each_ref().map(|slot| slot.model.clone().unwrap_or_default());
    let number = near(PREORDERS.len() as u32, choices);
    let preorder = PREORDERS.get(number as usize).copied();
    let mut reasons = vec![
        (systems.iter().any(Slot::is_null), NULL),
        (preorder.is_none() || models.iter().any(|model| model.system.state_count == 0), INVALID),
        (models.iter().any(|model| !model.system.classes.is_empty()), TAUMIN_ERROR_UNSUPPORTED),
    ];
    let (consuming, [left, right], options) = (choices.one_in(4), systems, options.handle);
    let check = |out| {
        let status = match consuming {
            true => {
                taumin_check_refinement_consuming(left.take(), right.take(), number, options, out)
            }
            false => taumin_check_refinement(left.handle, right.handle, number, options, out),
        };
        reasons.extend(settings.reasons(status, false));
        (status, reasons)
    };
    if let Some(handle) = output(dangling_mut(), choices, check) {
        let options = Options::new().counterexample(settings.counterexample);
        let [left, right] = models.map(|model| model.to_lts());
        let expected = taumin::check_refinement(&left, &right, preorder.unwrap(), &options);
        refinement.fill(handle, expected.unwrap());
    }
}

pub unsafe fn query(slot: &RefinementSlot, choices: &mut Choices<'_>) {
    let model = slot.model.as_ref();
    assert_eq!(taumin_refinement_holds(slot.handle), model.is_some_and(Refinement::holds));
    let expected = model.and_then(Refinement::counterexample);
    let reasons = vec![(slot.is_null(), NULL), (expected.is_none(), TAUMIN_ERROR_NOT_FOUND)];
    let ask = |out| (taumin_refinement_counterexample(slot.handle, out), reasons);
    if let Some(found) = output(null(), choices, ask) {
        verify_counterexample(&*found, expected.unwrap());
    }
}

/// One of the names in the counterexample, or NULL.
pub unsafe fn borrow_name(slot: &RefinementSlot, choices: &mut Choices<'_>) -> *const c_char {
    let mut found = null();
    taumin_refinement_counterexample(slot.handle, &mut found);
    let Some(found) = found.as_ref() else { return null() };
    let steps = [path(found), cycle(found)].into_iter().flatten().map(|step| &step.label);
    let labels = steps.chain(acceptances(found).flatten());
    let names: Vec<_> = labels.map(|label| label.name).chain([null()]).collect();
    choices.pick(&names)
}

pub unsafe fn determinise(slot: &mut SystemSlot, options: &OptionsSlot, choices: &mut Choices<'_>) {
    let settings = options.model.unwrap_or_default();
    let model = slot.model.clone().unwrap_or_default();
    let unsupported = (!model.system.classes.is_empty(), TAUMIN_ERROR_UNSUPPORTED);
    let determinise = |out| {
        let status = taumin_determinise(slot.handle, options.handle, out);
        (status, vec![(slot.is_null(), NULL), unsupported, settings.limit(status)])
    };
    if let Some(handle) = output(dangling_mut(), choices, determinise) {
        let system = System::of(&taumin::determinise(&model.to_lts(), &Options::new()).unwrap());
        let is_too_large = system.state_count > MOST_STATES;
        slot.fill(handle, building::Model { system, ..model });
        if is_too_large {
            verify(slot);
            slot.free();
        }
    }
}

unsafe fn verify_counterexample(found: &taumin_counterexample, expected: &Counterexample) {
    let violations = [Violation::Step, Violation::Refusal, Violation::Divergence];
    assert_eq!(violations[found.violation as usize], expected.violation());
    assert_eq!(found.end_state, expected.end_state());
    verify_steps(path(found), expected.path());
    verify_steps(cycle(found), expected.cycle_steps());

    let right = expected.right_acceptances().map(Vec::from_iter);
    let expected: Vec<_> =
        [expected.left_acceptance().collect()].into_iter().chain(right).collect();
    assert!(acceptances(found).map(<[_]>::len).eq(expected.iter().map(Vec::len)));
    for (found, &expected) in acceptances(found).flatten().zip(expected.iter().flatten()) {
        verify_label(found, expected);
    }
}

unsafe fn verify_steps<'a>(
    found: &[taumin_step],
    expected: impl ExactSizeIterator<Item = Step<'a>>,
) {
    assert_eq!(found.len(), expected.len());
    for (found, Step { source, label, target, internal, .. }) in found.iter().zip(expected) {
        assert_eq!((found.source, found.target, found.internal), (source, target, internal));
        verify_label(&found.label, label);
    }
}

unsafe fn verify_label(found: &taumin_label, expected: Label<'_>) {
    let start = found.name.cast::<u8>();
    let name = (!start.is_null()).then(|| from_raw_parts(start, found.name_length + 1));
    assert_eq!(found.number, expected.number);
    assert_eq!(name.map(Vec::from), expected.name.map(|name| [name, b"\0"].concat()));
}

unsafe fn path(found: &taumin_counterexample) -> &[taumin_step] {
    from_raw_parts(found.path, found.path_length)
}

unsafe fn cycle(found: &taumin_counterexample) -> &[taumin_step] {
    from_raw_parts(found.cycle, found.cycle_length)
}

/// The left one, and then those of the right.
unsafe fn acceptances(found: &taumin_counterexample) -> impl Iterator<Item = &[taumin_label]> {
    let right = from_raw_parts(found.right_acceptances, found.right_acceptance_count);
    let all = [&found.left_acceptance].into_iter().chain(right);
    all.map(|acceptance| from_raw_parts(acceptance.labels, acceptance.label_count))
}
