//! The `taumin` command.

mod arguments;

use std::time::Instant;

use arguments::{Arguments, Command, Reduce};
use clap::Parser;
use taumin::{Options, aut};

fn main() {
    let Command::Reduce(arguments) = Arguments::parse().command;
    if let Err(error) = reduce(&arguments) {
        eprintln!("taumin: {error}");
        std::process::exit(2);
    }
}

fn reduce(arguments: &Reduce) -> taumin::Result<()> {
    let options = Options::new()
        .equivalence(arguments.equivalence)
        .engine(arguments.engine)
        .reachable_only(!arguments.no_reach)
        .threads(arguments.threads);
    let reader = aut::Reader::new().options(options);
    let start = Instant::now();
    let lts = match &arguments.input {
        Some(path) => reader.read_file(path)?,
        None => reader.read(std::io::stdin())?,
    };
    let read = start.elapsed().as_secs_f64();
    let reduction = taumin::reduce_owned(lts, &options)?;
    let reduce = start.elapsed().as_secs_f64() - read;
    match &arguments.output {
        Some(path) => aut::write_quotient_file(&reduction, path, &options)?,
        None => aut::write_quotient(&reduction, std::io::stdout(), &options)?,
    }
    let write = start.elapsed().as_secs_f64() - read - reduce;
    if arguments.stats {
        let statistics = reduction.statistics();
        eprintln!(
            "{{\"states\":{},\"transitions\":{},\"blocks\":{},\"quotient_transitions\":{},\
             \"read_seconds\":{read:.6},\"reduce_seconds\":{reduce:.6},\
             \"write_seconds\":{write:.6},\"prepare_seconds\":{:.6},\"refine_seconds\":{:.6},\
             \"quotient_seconds\":{:.6},\"work\":{},\"used_jgkw\":{}}}",
            reduction.state_count(),
            statistics.transitions,
            reduction.block_count(),
            reduction.transitions().len(),
            statistics.prepare_time.as_secs_f64(),
            statistics.refine_time.as_secs_f64(),
            statistics.quotient_time.as_secs_f64(),
            statistics.work,
            statistics.used_jgkw,
        );
    }
    Ok(())
}
