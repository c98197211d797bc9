//! The reader.
//!
//! The caller's thread cuts the input into pieces of whole lines (`source`). Any thread parses a
//! piece (`piece`): the usual line without a loop over its bytes (`fast`), and every other by the
//! full grammar (`grammar`). A label that the piece's `cache` does not know is left to the caller's
//! thread, which looks it up (`alphabet`) as it adds the pieces to the system in their order.

mod alphabet;
#[cfg(target_arch = "x86_64")]
mod avx2;
mod cache;
mod encoding;
mod fast;
mod foreign;
pub(in crate::formats) mod grammar;
mod keeper;
mod piece;
mod scan;
mod session;
mod sort;
pub(in crate::formats) mod source;
mod warning;

use std::fmt;
use std::io::Read;
use std::path::Path;

pub use warning::Warning;

use crate::error::Result;
use crate::formats::message::file_error;
use crate::formats::pipes::InputFile;
use crate::lts::Lts;
use crate::options::Options;
use crate::runtime::control::Control;

/// Which label of a file is the internal action.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Internal {
    /// `tau`, quoted or not, and `i` without quotes. Where that occurs, `"i"` is internal too.
    #[default]
    Auto,
    /// Only `tau`, quoted or not.
    Tau,
    /// Only `i`, quoted or not.
    I,
}

/// Reads `.aut` files.
///
/// The visible labels get their names, and the numbers from 1 in the byte order of those names.
/// If all names are plain positive numbers, each label gets that number instead.
/// The name of a multi-action has its actions in byte order too.
#[derive(Clone, Copy, Default)]
#[must_use]
pub struct Reader<'a> {
    options: Options<'a>,
    internal: Internal,
    hidden: &'a [&'a [u8]],
    keep_hidden: bool,
    warnings: Option<&'a dyn Fn(Warning<'_>)>,
    name: Option<&'a Path>,
    held_bytes: usize,
}

impl<'a> Reader<'a> {
    /// A reader with [`Internal::Auto`] and default options, which hides nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the threads, the memory limit and the progress callback.
    pub fn options(mut self, options: Options<'a>) -> Self {
        self.options = options;
        self
    }

    /// Sets which label is the internal action.
    pub fn internal(mut self, internal: Internal) -> Self {
        self.internal = internal;
        self
    }

    /// Hides the actions with these names: `a` hides `a`, `a(1)`, `a !1` and `a?x`, but not
    /// `ab`. A multi-action loses the hidden parts, and is internal once none is left. A time stamp
    /// stays: `a @ 1` becomes the visible `tau @ 1`, unless `tau` is hidden too.
    pub fn hide(mut self, names: &'a [&'a [u8]]) -> Self {
        self.hidden = names;
        self
    }

    /// Remembers each transition's label as it was before [hiding](Self::hide), for a
    /// [`Counterexample`](crate::traces::Counterexample) to show. Nothing else sees it. If there
    /// are names to hide, this takes four bytes for each transition.
    pub fn keep_hidden(mut self, keep_hidden: bool) -> Self {
        self.keep_hidden = keep_hidden;
        self
    }

    /// Hands each warning to `callback`, on the caller's thread, once the input has been read.
    pub fn warnings(mut self, callback: &'a dyn Fn(Warning<'_>)) -> Self {
        self.warnings = Some(callback);
        self
    }

    /// Sets what error messages call the input.
    pub fn name(mut self, name: &'a Path) -> Self {
        self.name = Some(name);
        self
    }

    /// Counts a system that was read earlier towards the memory limit. It is for the `taumin`
    /// command only, and not a stable interface.
    #[doc(hidden)]
    pub fn beside(mut self, lts: &Lts) -> Self {
        self.held_bytes = lts.bytes();
        self
    }

    /// Reads a stream, or a `&[u8]`, to its end. The stream needs no buffer.
    pub fn read(&self, mut input: impl Read) -> Result<Lts> {
        self.read_stream(&mut input)
    }

    /// Reads the file at `path`.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Lts> {
        let path = path.as_ref();
        let name = self.name.unwrap_or(path);
        let file = InputFile::open(path).map_err(|cause| file_error(name, "open", &cause))?;
        self.name(name).read(file)
    }

    fn read_stream(&self, input: &mut dyn Read) -> Result<Lts> {
        let (lts, doubts) = Control::run(&self.options, self.held_bytes, |control| {
            session::read(self, input, control)
        })?;
        if let Some(callback) = self.warnings {
            doubts.iter().copied().for_each(callback);
        }
        Ok(lts)
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Reader")
            .field("options", &self.options)
            .field("internal", &self.internal)
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}
