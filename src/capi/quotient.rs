//! The quotient: as an array, one transition at a time, or as a system of its own.

use std::ffi::c_char;

use super::guard::{guard, guard_or};
use super::labels::lend_name;
use super::lts::{taumin_lts, taumin_transition};
use super::pointer::{Share, borrow_mut, create, free, output};
use super::result::{reduction, taumin_result};
use super::status::taumin_status;
use crate::lts::Transition;

/// A position among the transitions of a quotient.
pub struct taumin_quotient_iter {
    result: Share<taumin_result>,
    position: usize,
}

/// The number of transitions of the quotient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_result_transition_count(result: *const taumin_result) -> usize {
    guard_or(0, || Ok(reduction(result)?.transitions().len()))
}

/// The transitions of the quotient, without duplicates and sorted by source, label and target.
///
/// This is the result's own array, of taumin_result_transition_count items.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_result_transitions(
    result: *const taumin_result,
) -> *const taumin_transition {
    guard_or(std::ptr::null(), || Ok(reduction(result)?.transitions().as_ptr().cast()))
}

/// Like taumin_lts_label_name, for the LTS that was reduced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_result_label_name(
    result: *const taumin_result,
    label: u32,
    name: *mut *const c_char,
    length: *mut usize,
) -> taumin_status {
    guard(|| lend_name(&reduction(result)?.names, label, name, length))
}

/// Creates an LTS that is the quotient, with the label names and without state classes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_result_to_lts(
    result: *const taumin_result,
    out: *mut *mut taumin_lts,
) -> taumin_status {
    guard(|| create(out, || Ok(taumin_lts(reduction(result)?.to_lts()?))))
}

/// Creates an iterator over the transitions of the quotient, in the order of
/// taumin_result_transitions. It copies nothing, and keeps the result's memory alive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_quotient_iter_new(
    result: *const taumin_result,
    out: *mut *mut taumin_quotient_iter,
) -> taumin_status {
    guard(|| {
        let result = Share::new(result, "result")?;
        create(out, || Ok(taumin_quotient_iter { result, position: 0 }))
    })
}

/// Stores the next transition and returns true, or returns false once there are no more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_quotient_iter_next(
    iter: *mut taumin_quotient_iter,
    out: *mut taumin_transition,
) -> bool {
    guard_or(false, || {
        let (iter, out) = (borrow_mut(iter, "iter")?, output(out.cast::<Transition>(), "out")?);
        let Some(&transition) = iter.result.reduction.transitions().get(iter.position) else {
            return Ok(false);
        };
        out.write(transition);
        iter.position += 1;
        Ok(true)
    })
}

/// Frees an iterator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_quotient_iter_free(iter: *mut taumin_quotient_iter) {
    free(iter);
}
