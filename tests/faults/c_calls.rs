//! A C host's whole session, with each allocation refused in turn: handles and messages too.

#![allow(unsafe_code)]

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use taumin::capi::*;

use crate::allocator::{all_failures, measure, refusing, watch};

/// Makes a call, and makes it again if it ran out of memory.
fn insist(mut call: impl FnMut() -> taumin_status) {
    let status = watch(&mut call);
    if status != TAUMIN_OK {
        assert_eq!(status, TAUMIN_ERROR_OUT_OF_MEMORY);
        // SAFETY: the text is never NULL, and ends with a NUL.
        assert!(!unsafe { CStr::from_ptr(taumin_last_error()) }.is_empty());
        assert_eq!(call(), TAUMIN_OK);
    }
}

fn session() {
    let step = |source, label, target| taumin_transition { source, label, target };
    let steps = [step(1, 7, 2), step(0, 9, 1), step(2, TAUMIN_TAU, 3)];
    let (mut lts, mut quotient, mut options) = (null_mut(), null_mut(), null_mut());
    let (mut result, mut iter, mut comparison) = (null_mut(), null_mut(), null_mut());
    let (mut members, mut first) = ([0; 2], step(0, 0, 0));
    // SAFETY: each handle is made before it is used, and is freed once at the end.
    unsafe {
        insist(|| taumin_lts_new(4, &mut lts));
        insist(|| taumin_lts_add_transitions(lts, steps.as_ptr(), steps.len()));
        insist(|| taumin_lts_hide_label(lts, 9));
        insist(|| taumin_lts_set_label_name(lts, 7, c"send".as_ptr()));
        insist(|| taumin_reduce(lts, null(), &mut result));
        insist(|| taumin_result_copy_members(result, 1, 0, members.as_mut_ptr(), members.len()));
        insist(|| taumin_quotient_iter_new(result, &mut iter));
        insist(|| taumin_result_to_lts(result, &mut quotient));
        insist(|| taumin_options_new(&mut options));
        insist(|| taumin_options_set_formula(options, true));
        insist(|| taumin_compare(lts, quotient, options, &mut comparison));

        // A misuse is reported as such, also when there is no memory for the message.
        let status = watch(|| taumin_lts_add_transition(lts, 4, 0, 0));
        assert_eq!(status, TAUMIN_ERROR_STATE_OUT_OF_RANGE);
        assert!(taumin_quotient_iter_next(iter, &mut first));
        assert_eq!((members, first), ([2, 3], step(0, 7, 1)));
        assert!(taumin_comparison_equivalent(comparison));

        watch(|| {
            [lts, quotient].into_iter().for_each(|lts| taumin_lts_free(lts));
            taumin_options_free(options);
            taumin_result_free(result);
            taumin_quotient_iter_free(iter);
            taumin_comparison_free(comparison);
        });
    }
}

#[test]
fn survive_each_refused_allocation() {
    let requests = measure(session).1.requests;
    assert!(requests > 20);
    for refused in all_failures(requests) {
        assert_eq!(refusing(refused.clone(), session).1.kept, 0, "refusing {refused:?}");
    }
}
