//! The writer. It settles the text of every label first, so that a refusal leaves no output.

mod lines;
mod spellings;

use std::io::{Cursor, ErrorKind, Write};
use std::path::Path;

use lines::Piece;
use spellings::Spellings;

use crate::error::{Result, error};
use crate::formats::message::{io_error, locate};
use crate::formats::output_file::{OutputFile, Stalls};
use crate::formats::pipes;
use crate::lts::reduction::Reduction;
use crate::lts::{Lts, Names, Transition};
use crate::options::{Options, Stage};
use crate::runtime::control::Control;
use crate::runtime::parallel::pipeline;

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
pub fn write(lts: &Lts, mut output: impl Write, options: &Options<'_>) -> Result<()> {
    let header = [lts.initial_state, lts.transition_count() as u32, lts.state_count];
    Control::run(options, lts.bytes(), |control| {
        write_system(header, || lts.transitions(), &lts.names, &mut output, control)
    })
}

/// Like [`write()`], for the quotient of a reduction.
pub fn write_quotient(
    reduction: &Reduction,
    mut output: impl Write,
    options: &Options<'_>,
) -> Result<()> {
    let (transitions, names) = (reduction.transitions(), &reduction.names);
    let header = [0, transitions.len() as u32, reduction.block_count];
    Control::run(options, size_of_val(transitions) + names.bytes(), |control| {
        write_system(header, || transitions.iter().copied(), names, &mut output, control)
    })
}

/// Like [`write()`], to a file. A failure leaves what was at `path` as it was, because the text
/// goes to a temporary file that is then renamed. Devices, pipes and open descriptors such as
/// `/dev/stdout` are written directly.
pub fn write_file(lts: &Lts, path: impl AsRef<Path>, options: &Options<'_>) -> Result<()> {
    replace_file(path.as_ref(), options, |file| write(lts, file, options))
}

/// Like [`write_file`], for the quotient of a reduction.
pub fn write_quotient_file(
    reduction: &Reduction,
    path: impl AsRef<Path>,
    options: &Options<'_>,
) -> Result<()> {
    replace_file(path.as_ref(), options, |file| write_quotient(reduction, file, options))
}

fn replace_file(
    path: &Path,
    options: &Options<'_>,
    write: impl FnOnce(&mut OutputFile) -> Result<()>,
) -> Result<()> {
    let attempt = || {
        let mut file = loop {
            match OutputFile::create_with(path, Stalls::Interrupt) {
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {
                    Control::run(options, 0, |control| control.begin(Stage::Write, 0))?
                }
                other => break other.map_err(|cause| io_error("create", &cause))?,
            }
        };
        write(&mut file)?;
        file.close().map_err(|cause| io_error("write", &cause))?;
        file.commit().map_err(|cause| io_error("replace", &cause))
    };
    attempt().map_err(|cause| locate(cause, Some(path), None))
}

fn write_system<I: Iterator<Item = Transition>>(
    header: [u32; 3],
    transitions: impl Fn() -> I,
    names: &Names,
    output: &mut dyn Write,
    control: &Control,
) -> Result<()> {
    let [initial_state, transition_count, state_count] = header;
    control.begin(Stage::Write, transition_count.into())?;
    if state_count == 0 {
        return Err(error!(InvalidArgument, "an .aut file needs a state, and the system has none"));
    }
    let spellings = Spellings::new(transitions(), names, control)?;
    let failed = |cause| io_error("write", &cause);
    let mut line = Cursor::new([0; 48]);
    writeln!(line, "des ({initial_state},{transition_count},{state_count})").map_err(failed)?;
    pipes::write_all(output, &line.get_ref()[..line.position() as usize], control)?;

    let (mut rest, mut done) = (transitions(), 0);
    let size = control.thresholds().piece_bytes;
    let fill = |piece: &mut Piece| piece.take(&mut rest, &spellings, size);
    let drain = |piece: &mut Piece| {
        pipes::write_all(output, piece.text(), control)?;
        done += piece.transition_count() as u64;
        control.set_done(done);
        control.spend(piece.text().len() / 8)
    };
    let format = |piece: &mut Piece| piece.format(&spellings);
    pipeline::run(control, transition_count as usize, fill, format, drain)?;
    output.flush().map_err(failed)
}
