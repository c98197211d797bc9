//! `taumin reduce`.

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use taumin::for_command::check_verifiable;
use taumin::{ErrorKind, NO_BLOCK, Reduction, aut};

use crate::arguments::Reduce;
use crate::input::is_standard;
use crate::output::{self, Destination};
use crate::terminal::{self, Terminal, count};
use crate::{Result, dot, input, process};

enum Format {
    Aut,
    Dot,
}

pub fn run(arguments: &Reduce) -> Result<()> {
    let Reduce { input, output, common, .. } = arguments;
    let format = format_of(output)?;
    if arguments.verify {
        check_verifiable(arguments.method.equivalence)?;
    }
    if let Some(blocks) = &arguments.blocks {
        if arguments.method.is_by_traces() {
            return Err("--blocks: a reduction by traces gives states no blocks".into());
        }
        output::keep_apart("--blocks", blocks, [input, output])?;
        if is_standard(blocks) && is_standard(output) {
            return Err("the blocks and the quotient cannot both go to standard output".into());
        }
    }
    let destination = Destination::new(output)?;
    let blocks_destination = arguments.blocks.as_deref().map(Destination::new).transpose()?;

    let terminal = Terminal::new(common.quiet);
    let show = |progress| terminal.show(progress);
    let options = arguments.method.options(common, &show).reachable_only(!arguments.no_reach);
    let options = options.verify(arguments.verify);
    #[cfg(feature = "checking")]
    let options = options.hooks(taumin::Hooks {
        lose_a_step: std::env::var_os("TAUMIN_LOSE_A_STEP").is_some(),
        ..Default::default()
    });
    let start = Instant::now();
    let [lts] = input::read([input], common, options, &terminal)?;
    let read_at = Instant::now();
    let reduction = taumin::reduce_owned(lts, &options).map_err(|error| match error.kind() {
        ErrorKind::WrongQuotient => format!("the result is wrong, and was not written: {error}"),
        _ => error.to_string(),
    })?;
    let reduced_at = Instant::now();

    terminal.clear();
    let blocks = blocks_destination.map(|to| to.write(|out| Ok(write_blocks(&reduction, out)?)));
    let blocks = blocks.transpose()?;
    // A bar would get in the way of output that goes to the same screen.
    let unwatched = |_| std::ops::ControlFlow::Continue(());
    let options = if output::is_stream(output) { options.progress(&unwatched) } else { options };
    let quotient = destination.write(|out| match format {
        Format::Aut => Ok(aut::write_quotient(&reduction, out, &options)?),
        Format::Dot => Ok(dot::write(&reduction, out)?),
    })?;
    let was_cut_short = quotient.reader_has_left;
    blocks.into_iter().chain([quotient]).try_for_each(output::Written::commit)?;

    terminal.clear();
    if matches!(format, Format::Aut) {
        terminal.wrote_aut(reduction.transitions().iter().map(|step| step.label));
    }
    if arguments.stats {
        let times = [read_at - start, reduced_at - read_at, reduced_at.elapsed()];
        terminal::say(format_args!("{}", statistics(&reduction, times)));
    }
    if terminal.is_watched() && !was_cut_short {
        let before = sizes(reduction.state_count(), reduction.statistics().transitions);
        let after = sizes(reduction.block_count(), reduction.transitions().len());
        terminal.tell(format_args!("{before} -> {after} ({})", terminal.cost()));
    }
    Ok(())
}

fn format_of(path: &Path) -> Result<Format> {
    let extension = output::format_extension(path);
    let advice = match extension.as_str() {
        "dot" | "gv" => return Ok(Format::Dot),
        "lts" | "fsm" => "write .aut, and convert that with mCRL2's ltsconvert",
        "bcg" => "write .aut, and convert that with CADP's bcg_io",
        "svg" | "png" | "pdf" => "write .dot, and render that with Graphviz's dot",
        _ => return Ok(Format::Aut),
    };
    Err(format!("{}: cannot write the .{extension} format; {advice}", path.display()).into())
}

fn write_blocks(reduction: &Reduction, output: &mut dyn Write) -> io::Result<()> {
    let (mut digits, mut line) = (itoa::Buffer::new(), String::new());
    for (state, block) in reduction.blocks().enumerate() {
        line.clear();
        line.extend([digits.format(state), " "]);
        line.extend([if block == NO_BLOCK { "-" } else { digits.format(block) }, "\n"]);
        output.write_all(line.as_bytes())?;
    }
    Ok(())
}

fn sizes(states: u32, transitions: usize) -> String {
    format!("{}, {}", count(states.into(), "state"), count(transitions as u64, "transition"))
}

fn statistics(reduction: &Reduction, [read, reduce, write]: [Duration; 3]) -> String {
    let statistics = reduction.statistics();
    let seconds = |time: Duration| format!("{:.6}", time.as_secs_f64());
    let fields = [
        ("states", reduction.state_count().to_string()),
        ("transitions", statistics.transitions.to_string()),
        ("blocks", reduction.block_count().to_string()),
        ("quotient_transitions", reduction.transitions().len().to_string()),
        ("read_seconds", seconds(read)),
        ("reduce_seconds", seconds(reduce)),
        ("write_seconds", seconds(write)),
        ("prepare_seconds", seconds(statistics.prepare_time)),
        ("refine_seconds", seconds(statistics.refine_time)),
        ("quotient_seconds", seconds(statistics.quotient_time)),
        ("work", statistics.work.to_string()),
        ("used_jgkw", statistics.used_jgkw.to_string()),
        ("peak_memory_bytes", process::peak_memory().map_or("null".into(), |n| n.to_string())),
    ];
    format!("{{{}}}", fields.map(|(key, value)| format!("\"{key}\":{value}")).join(","))
}
