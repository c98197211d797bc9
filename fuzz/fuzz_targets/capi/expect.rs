//! Holds a call's status and output against the model.

use std::ffi::CStr;
use std::fmt::Debug;
use std::ptr::null_mut;

use taumin::capi::*;
use taumin_testkit::Choices;

/// Whether a call has this reason to fail, and its status for it.
pub type Reason = (bool, taumin_status);

pub const NULL: taumin_status = TAUMIN_ERROR_NULL_ARGUMENT;
pub const INVALID: taumin_status = TAUMIN_ERROR_INVALID_ARGUMENT;
pub const OUT_OF_RANGE: taumin_status = TAUMIN_ERROR_STATE_OUT_OF_RANGE;

/// Returns whether the call succeeded. It must fail exactly if it has a reason to.
#[track_caller]
pub fn expect(status: taumin_status, reasons: &[Reason]) -> bool {
    let cause = unsafe { CStr::from_ptr(taumin_last_error()) }.to_str().unwrap();
    if reasons.iter().any(|reason| reason.0) {
        assert!(reasons.contains(&(true, status)), "status {status} ({cause}) for {reasons:?}");
        assert!(!cause.is_empty());
    } else {
        assert_eq!(status, TAUMIN_OK, "{cause}");
    }
    status == TAUMIN_OK
}

/// Makes a call with an array for its output, or now and then with NULL.
#[track_caller]
pub fn outputs<T: Copy + PartialEq + Debug>(
    (blank, count): (T, usize),
    choices: &mut Choices<'_>,
    call: impl FnOnce(*mut T) -> (taumin_status, Vec<Reason>),
) -> Option<Vec<T>> {
    let (mut items, is_null) = (vec![blank; count], choices.one_in(16));
    let (status, mut reasons) = call(if is_null { null_mut() } else { items.as_mut_ptr() });
    reasons.push((is_null && count > 0, NULL));
    let succeeded = expect(status, &reasons);
    assert!(succeeded || items == vec![blank; count], "a failed call wrote {items:?}");
    succeeded.then_some(items)
}

/// Like [`outputs`], for one item.
#[track_caller]
pub fn output<T: Copy + PartialEq + Debug>(
    blank: T,
    choices: &mut Choices<'_>,
    call: impl FnOnce(*mut T) -> (taumin_status, Vec<Reason>),
) -> Option<T> {
    outputs((blank, 1), choices, call).map(|items| items[0])
}

/// Mostly a number below `bound`, and now and then the bound or one far past it.
pub fn near(bound: u32, choices: &mut Choices<'_>) -> u32 {
    match choices.one_in(16) || bound == 0 {
        true => choices.pick(&[bound, 1 << 31, u32::MAX]),
        false => choices.below(bound),
    }
}
