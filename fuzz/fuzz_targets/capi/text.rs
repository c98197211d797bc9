//! The calls that write and read `.aut` text. The reader has a target of its own, so here the Rust
//! API is the model.

use std::ptr::dangling_mut;

use taumin::capi::*;
use taumin::{Options, aut};
use taumin_testkit::{Choices, System};

use crate::building::{self, SystemSlot, verify};
use crate::expect::{INVALID, NULL, output};
use crate::options::OptionsSlot;
use crate::slot::Slot;

/// Writes a system, and reads all of the text back or a part of it.
pub unsafe fn round_trip(lts: &SystemSlot, options: &OptionsSlot, choices: &mut Choices<'_>) {
    let (settings, mut expected) = (options.model.unwrap_or_default(), Vec::new());
    let model = lts.model.clone().unwrap_or_default();
    let is_refused = aut::write(&model.to_lts(), &mut expected, &Options::new()).is_err();
    let write = |out| {
        let status = taumin_lts_write_aut_memory(lts.handle, options.handle, out);
        (status, vec![(lts.is_null(), NULL), (is_refused, INVALID), settings.limit(status)])
    };
    let Some(text) = output(dangling_mut(), choices, write) else {
        return;
    };
    let (start, length) = (taumin_text_data(text), taumin_text_length(text));
    assert_eq!(std::slice::from_raw_parts(start.cast::<u8>(), length), expected);
    assert_eq!(*start.add(length), 0);

    let length = length.saturating_sub(choices.pick(&[0, 0, 1, 2, 1000]));
    let expected = aut::Reader::new().read(&expected[..length]);
    let read = |out| {
        let status = taumin_lts_read_aut_memory(start, length, options.handle, out);
        (status, vec![(expected.is_err(), TAUMIN_ERROR_MALFORMED), settings.limit(status)])
    };
    let copy = output(dangling_mut(), choices, read);
    taumin_text_free(text);
    if let Some(copy) = copy {
        let [mut slot, _] = Slot::pair(taumin_lts_free);
        let system = System::of(&expected.unwrap());
        slot.fill(copy, building::Model { system, ..Default::default() });
        verify(&slot);
    }
}
