//! `merc-peer EQUIVALENCE IN OUT` reduces a file with merc and reports as `taumin --stats` does.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::time::Instant;

use merc_lts::{LTS, read_mcrl2_aut, write_mcrl2_aut};
use merc_reduction::{Equivalence, reduce_lts};
use merc_utilities::{MercError, Timing};

fn main() -> Result<(), MercError> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [equivalence, input, output] = arguments.as_slice() else {
        return Err("usage: merc-peer EQUIVALENCE IN OUT".into());
    };
    let equivalence = match equivalence.as_str() {
        "strong" => Equivalence::StrongBisim,
        "branching" => Equivalence::BranchingBisim,
        "dpbranching" => Equivalence::BranchingBisimDivergencePreserving,
        "weak" => Equivalence::WeakBisimSigref,
        "dpweak" => Equivalence::WeakBisimSigrefDivergencePreserving,
        other => return Err(format!("unknown equivalence {other}").into()),
    };

    let start = Instant::now();
    let lts = read_mcrl2_aut(File::open(input)?)?;
    let read = start.elapsed();
    let quotient = reduce_lts(lts, equivalence, true, &Timing::new());
    let reduced = start.elapsed();
    let mut writer = BufWriter::new(File::create(output)?);
    write_mcrl2_aut(&mut writer, &quotient)?;
    writer.flush()?;
    let written = start.elapsed();

    eprintln!(
        r#"{{"blocks":{},"quotient_transitions":{},"read_seconds":{},"reduce_seconds":{},"write_seconds":{}}}"#,
        quotient.num_of_states(),
        quotient.num_of_transitions(),
        read.as_secs_f64(),
        (reduced - read).as_secs_f64(),
        (written - reduced).as_secs_f64(),
    );
    Ok(())
}
