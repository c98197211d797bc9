//! The reader.
//!
//! The caller's thread cuts the input into pieces of whole lines (`source`). Any thread parses a
//! piece (`piece`): the usual line without a loop over its bytes (`fast`), and every other by the
//! full grammar (`grammar`). A label that the piece's `cache` does not know is left to the caller's
//! thread, which looks it up (`alphabet`) as it adds the pieces to the system in their order.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod cache;
mod fast;
mod foreign;
mod grammar;
mod keeper;
mod piece;
mod scan;
mod session;

pub(in crate::formats) use session::read;
