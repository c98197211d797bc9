//! The call that checks a quotient and its map, against the naive verdict.

use std::ptr::{dangling_mut, null};

use taumin::capi::*;
use taumin_testkit::claims::{VERIFIABLE, disguise, is_right, tamper};
use taumin_testkit::{Choices, Outcome, naive};

use crate::building::{SystemSlot, steps};
use crate::expect::{INVALID, NULL, expect};
use crate::options::OptionsSlot;

pub unsafe fn verify(lts: &SystemSlot, options: &OptionsSlot, choices: &mut Choices<'_>) {
    let settings = options.model.unwrap_or_default();
    let system = lts.model.clone().unwrap_or_default().system;
    let is_supported = VERIFIABLE.contains(&settings.setup.equivalence);
    let equivalence = if is_supported { settings.setup.equivalence } else { VERIFIABLE[0] };

    let mut claim = naive::reduce(&system, equivalence, choices.one_in(2));
    disguise(&mut claim, choices);
    (0..choices.below(3).min(system.state_count)).for_each(|_| tamper(&mut claim, choices));
    let is_wrong = !is_right(&system, &claim, equivalence);

    let Outcome { mut blocks, quotient: model } = claim;
    let (mut quotient, steps) = (dangling_mut(), steps(&model));
    assert_eq!(taumin_lts_new(model.state_count, &mut quotient), TAUMIN_OK);
    assert_eq!(taumin_lts_add_transitions(quotient, steps.as_ptr(), steps.len()), TAUMIN_OK);
    if model.state_count > 0 {
        assert_eq!(taumin_lts_set_initial_state(quotient, model.initial_state), TAUMIN_OK);
    }
    let [is_long, no_blocks, no_quotient] = [(); 3].map(|()| choices.one_in(16));
    blocks.extend(is_long.then_some(0));

    let status = taumin_verify(
        lts.handle,
        if no_quotient { null() } else { quotient },
        if no_blocks { null() } else { blocks.as_ptr() },
        blocks.len(),
        options.handle,
    );
    let reasons = [
        (lts.is_null() || no_quotient || (no_blocks && !blocks.is_empty()), NULL),
        (is_long, INVALID),
        (!is_supported, TAUMIN_ERROR_UNSUPPORTED),
        (is_wrong, TAUMIN_ERROR_WRONG_QUOTIENT),
    ];
    expect(status, &[&reasons, &settings.reasons(status, false)[..]].concat());
    taumin_lts_free(quotient);
}
