//! Reads and writes the Aldebaran format, `.aut`, as mCRL2, CADP, LTSmin and merc do.
//!
//! ```
//! use taumin::{Options, aut};
//!
//! let text = "des (0,2,3)\n(0,\"lock(1)\",1)\n(1,\"read\",2)\n";
//! let lts = aut::Reader::new().hide(&[b"lock"]).read(text.as_bytes())?;
//! let reduction = taumin::reduce(&lts, &Options::new())?;
//!
//! let mut output = Vec::new();
//! aut::write_quotient(&reduction, &mut output, &Options::new())?;
//! assert_eq!(output, b"des (0,1,2)\n(0,\"read\",1)\n");
//! # Ok::<(), taumin::Error>(())
//! ```

mod read;
mod reader;
mod write;

#[doc(hidden)]
pub use crate::formats::output_file::OutputFile;
pub use crate::formats::reader::Internal;
pub use crate::formats::warning::Warning;
pub(super) use read::read;
pub use reader::Reader;
pub(super) use write::write_system;
pub use write::{write, write_file, write_quotient, write_quotient_file};
