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
mod grammar;
mod piece;
mod scan;
mod session;
mod sort;
mod source;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::Result;
use crate::formats::message::{Excerpt, file_error};
use crate::lts::Lts;
use crate::options::Options;
use crate::runtime::control::Control;

/// Which label of a file is the internal action.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Internal {
    /// `tau`, quoted or not, and `i` without quotes.
    #[default]
    Auto,
    /// Only `tau`, quoted or not.
    Tau,
    /// Only `i`, quoted or not.
    I,
}

/// A sign that a file was not read as its user meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning<'a> {
    /// The file has no internal step but a quoted `"i"`, which [`Internal::Auto`] leaves visible.
    VisibleI,
    /// No action has this name, which was to be [hidden](Reader::hide).
    NothingToHide(&'a [u8]),
}

impl fmt::Display for Warning<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::VisibleI => formatter.write_str(
                "the quoted label \"i\" is read as a visible action, and the file has no internal \
                 step; if \"i\" is the internal action, use --internal i",
            ),
            Self::NothingToHide(name) => {
                write!(formatter, "nothing to hide: no action is named `{}`", Excerpt(name))
            }
        }
    }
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

    /// Hides the actions with these names: `a` hides `a`, `a(1)` and `a !1`, but not `ab`.
    /// A multi-action loses the hidden parts, and is internal once none is left.
    pub fn hide(mut self, names: &'a [&'a [u8]]) -> Self {
        self.hidden = names;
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
        let file = File::open(path).map_err(|cause| file_error(name, "open", &cause))?;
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
