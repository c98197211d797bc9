//! `merc-refines [--no-preprocessing] PREORDER LEFT RIGHT` checks a refinement with merc, and
//! prints the verdict and exits as `taumin compare` does.

use std::fs::File;
use std::process::ExitCode;

use merc_lts::read_mcrl2_aut;
use merc_refinement::{ExplorationStrategy, RefinementType, refines};
use merc_utilities::{MercError, Timing};

fn check() -> Result<bool, MercError> {
    let mut arguments = std::env::args().skip(1).peekable();
    let preprocess = arguments.next_if(|first| first == "--no-preprocessing").is_none();
    let Ok([preorder, left, right]) = <[String; 3]>::try_from(Vec::from_iter(arguments)) else {
        return Err("usage: merc-refines [--no-preprocessing] PREORDER LEFT RIGHT".into());
    };
    let preorder = match preorder.as_str() {
        "trace" => RefinementType::Trace,
        "weak-trace" => RefinementType::Weaktrace,
        "weak-failures" => RefinementType::StableFailures,
        "failures-divergence" => RefinementType::FailuresDivergences,
        other => return Err(format!("merc has no preorder {other}").into()),
    };
    let (left, right) = (read_mcrl2_aut(File::open(left)?)?, read_mcrl2_aut(File::open(right)?)?);
    let (strategy, timing) = (ExplorationStrategy::BFS, &mut Timing::new());
    Ok(refines(left, right, preorder, strategy, preprocess, false, timing).0)
}

fn main() -> ExitCode {
    match check() {
        Ok(holds) => {
            println!("{holds}");
            ExitCode::from(u8::from(!holds))
        }
        Err(error) => {
            eprintln!("merc-refines: {error}");
            ExitCode::from(2)
        }
    }
}
