//! The writer. It settles the text of every label first, so that a refusal leaves no output.

use std::io::Write;
use std::path::Path;

use crate::error::Result;
use crate::formats::format::Format;
use crate::formats::output::Output;
use crate::formats::system::System;
use crate::formats::text::lines::write_lines;
use crate::formats::text::spellings::Spellings;
use crate::formats::writer;
use crate::lts::Lts;
use crate::lts::reduction::Reduction;
use crate::options::Options;
use crate::runtime::control::Control;

/// Writes a system, with its transitions in the order in which they were added. `output` needs no
/// buffer.
///
/// A label without a name is written as its number, followed by as many `_` as keep it apart from
/// the names. The internal action is a bare `i` if the system was read so or [`TAU`](crate::lts::TAU) is
/// named `i`, and no visible label is; otherwise it is `"tau"`. The format has no place for state
/// classes.
///
/// What would not read back as the same system is refused, before anything is written: no states,
/// a name with a line break, two names that are the same multi-action, and a visible label named
/// `tau`. That last one is allowed where the internal action is written as `i`, and then reads
/// back with [`Internal::I`](super::Internal::I).
pub fn write(lts: &Lts, output: impl Write, options: &Options<'_>) -> Result<()> {
    writer::write(lts, Format::Aut, output, options)
}

/// Like [`write()`], for the quotient of a reduction.
pub fn write_quotient(
    reduction: &Reduction,
    output: impl Write,
    options: &Options<'_>,
) -> Result<()> {
    writer::write_quotient(reduction, Format::Aut, output, options)
}

/// Like [`write()`], to a file, which is [replaced safely](writer::write_file).
pub fn write_file(lts: &Lts, path: impl AsRef<Path>, options: &Options<'_>) -> Result<()> {
    writer::write_file(lts, Format::Aut, path, options)
}

/// Like [`write_file`], for the quotient of a reduction.
pub fn write_quotient_file(
    reduction: &Reduction,
    path: impl AsRef<Path>,
    options: &Options<'_>,
) -> Result<()> {
    writer::write_quotient_file(reduction, Format::Aut, path, options)
}

pub(in crate::formats) fn write_system(
    system: &impl System,
    mut output: Output,
    control: &Control,
) -> Result<()> {
    let spellings = Spellings::new(system.steps(), system.names(), Format::Aut, control)?;
    output.put_number(b"des (", system.initial_state())?;
    output.put_number(b",", system.steps().len() as u32)?;
    output.put_number(b",", system.state_count())?;
    output.put(b")\n")?;
    write_lines(system.steps(), &spellings, output, control)
}
