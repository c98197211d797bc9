//! The reader that takes nothing but `.aut`.

use std::io::Read;
use std::path::Path;

use crate::error::Result;
use crate::formats::format::Format;
use crate::formats::reader::{self, Internal};
use crate::formats::warning::Warning;
use crate::lts::Lts;
use crate::options::Options;

/// A [`Reader`](reader::Reader) that refuses every format but `.aut`. The methods are described there.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Reader<'a>(reader::Reader<'a>);

impl Default for Reader<'_> {
    fn default() -> Self {
        Self(reader::Reader::new().format(Format::Aut))
    }
}

impl<'a> Reader<'a> {
    /// A reader with [`Internal::Auto`] and default options, which hides nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the threads, the memory limit and the progress callback.
    pub fn options(self, options: Options<'a>) -> Self {
        Self(self.0.options(options))
    }

    /// Sets which label is the internal action.
    pub fn internal(self, internal: Internal) -> Self {
        Self(self.0.internal(internal))
    }

    /// Hides the actions with these names.
    pub fn hide(self, names: &'a [&'a [u8]]) -> Self {
        Self(self.0.hide(names))
    }

    /// Remembers each transition's label as it was before hiding.
    pub fn keep_hidden(self, keep_hidden: bool) -> Self {
        Self(self.0.keep_hidden(keep_hidden))
    }

    /// Hands each warning to `callback`.
    pub fn warnings(self, callback: &'a dyn Fn(Warning<'_>)) -> Self {
        Self(self.0.warnings(callback))
    }

    /// Sets what error messages call the input.
    pub fn name(self, name: &'a Path) -> Self {
        Self(self.0.name(name))
    }

    /// Reads a stream, or a `&[u8]`, to its end.
    pub fn read(&self, input: impl Read) -> Result<Lts> {
        self.0.read(input)
    }

    /// Reads the file at `path`.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Lts> {
        self.0.read_file(path)
    }
}
