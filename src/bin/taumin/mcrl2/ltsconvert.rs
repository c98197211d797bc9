//! `taumin ltsconvert`.

use taumin::for_command::reachable_part;
use taumin::{Format, Lts, Options, Reduction};

use super::arguments::{Conversion, Ltsconvert};
use super::timings::Timings;
use crate::input::{self, Keep, is_standard};
use crate::system_file::{self, SystemFile};
use crate::terminal::{Terminal, sizes};
use crate::{Result, values};

enum Converted {
    System(Lts),
    Quotient(Reduction),
}

pub fn run(arguments: &Ltsconvert) -> Result<()> {
    let Ltsconvert { input, output, shared, .. } = arguments;
    let (mut timings, terminal) = (Timings::start(), Terminal::with(shared.verbosity()));
    let format = match arguments.output_format {
        None if is_standard(output) => Some(Format::Aut),
        None => system_file::format_of(output)?,
        chosen => chosen,
    };
    let mut file = SystemFile::new(output, format.or(Some(Format::Lts)))?;

    let (common, show) = (shared.common([arguments.input_format, None]), |at| terminal.show(at));
    let forms_sets = arguments.determinises()
        || matches!(arguments.equivalence, Conversion::Reduction(by) if values::is_by_traces(by));
    let options = if forms_sets { common.bounded_options(&show) } else { common.options(&show) };
    let state_labels = file.has_state_labels() && !arguments.no_state && !forms_sets;
    let keep = Keep { state_labels, hidden: false };
    let [lts] = input::read_keeping([input], keep, &common, options, &terminal)?;
    // mCRL2 writes .lts where the name tells nothing, but text cannot become that.
    if format.is_none() && file.check_takes(&lts).is_err() {
        file.format = Format::Aut;
    }
    file.check_takes(&lts)?;

    let before = sizes(lts.state_count(), lts.transition_count());
    let converted = convert(lts, arguments, options, &mut timings)?;
    terminal.clear();
    let written = file.write(options, |format, out, options| match &converted {
        Converted::System(lts) => taumin::write(lts, format, out, options),
        Converted::Quotient(reduction) => taumin::write_quotient(reduction, format, out, options),
    })?;
    written.commit()?;

    terminal.clear();
    let after = match &converted {
        Converted::System(lts) => sizes(lts.state_count(), lts.transition_count()),
        Converted::Quotient(quotient) => {
            sizes(quotient.block_count(), quotient.transitions().len())
        }
    };
    terminal.tell(format_args!("{before} -> {after} ({})", terminal.cost()));
    timings.report("ltsconvert", shared)
}

fn convert(
    mut lts: Lts,
    arguments: &Ltsconvert,
    options: Options,
    timings: &mut Timings,
) -> taumin::Result<Converted> {
    if let Conversion::Reduction(equivalence) = arguments.equivalence {
        let options = options.equivalence(equivalence).reachable_only(!arguments.no_reach);
        let quotient = timings.measure("reduction", || taumin::reduce_owned(lts, &options))?;
        if !arguments.determinises() {
            return Ok(Converted::Quotient(quotient));
        }
        lts = quotient.to_lts()?;
    }
    if arguments.determinises() {
        lts = timings.measure("determinisation", || taumin::determinise(&lts, &options))?;
    } else if !arguments.no_reach {
        lts = timings.measure("reachability check", || reachable_part(lts, &options))?;
    }
    Ok(Converted::System(lts))
}
