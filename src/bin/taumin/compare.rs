//! `taumin compare`.

use std::process::ExitCode;

use taumin::NoFormula;

use crate::Result;
use crate::arguments::Compare;
use crate::input::{self, is_standard};
use crate::output::{self, Destination};
use crate::terminal::{Terminal, count, printable};

/// A longer formula is not shown on the terminal.
const SHORT_FORMULA_BYTES: usize = 1000;

pub fn run(arguments: &Compare) -> Result<ExitCode> {
    let Compare { first, second, common, .. } = arguments;
    if is_standard(first) && is_standard(second) {
        return Err("only one of the two systems can come from standard input".into());
    }
    if let Some(path) = &arguments.formula {
        output::keep_apart("--formula", path, [first, second])?;
    }
    let destination = arguments.formula.as_deref().map(Destination::new).transpose()?;

    let terminal = Terminal::new(common.quiet);
    let show = |progress| terminal.show(progress);
    let options = arguments.method.apply(common.options(&show)).rooted(arguments.rooted);
    let options = options.formula(destination.is_some() || terminal.is_watched());
    let [one, other] = input::read([first, second], common, options, &terminal)?;
    let comparison = taumin::compare_owned(one, other, &options)?;

    terminal.clear();
    let verdict = comparison.equivalent();
    Destination::standard().write(|out| Ok(writeln!(out, "{verdict}")?))?.commit()?;
    match (comparison.formula(), &destination) {
        (Ok(formula), _) => {
            if let Some(destination) = &destination {
                destination.write(|out| Ok(writeln!(out, "{formula}")?))?.commit()?;
            }
            explain(formula, arguments, &terminal);
        }
        (Err(NoFormula::Equivalent | NoFormula::NotRequested), _) => {}
        (Err(reason), Some(_)) => terminal.warn(format_args!("no formula was written: {reason}")),
        (Err(reason), None) => terminal.tell(format_args!("No formula is shown: {reason}.")),
    }
    Ok(ExitCode::from(u8::from(!verdict)))
}

fn explain(formula: &str, arguments: &Compare, terminal: &Terminal) {
    let [first, second] = [&arguments.first, &arguments.second].map(|p| input::name(p).display());
    let place = format!("holds in {first} and not in {second}");
    if formula.len() <= SHORT_FORMULA_BYTES {
        let formula = printable(formula.as_bytes());
        return terminal.tell(format_args!("This formula {place}:\n  {formula}"));
    }
    let size = count(formula.len() as u64, "byte");
    let advice = match &arguments.formula {
        Some(path) => format!("it was written to {}", path.display()),
        None => "--formula FILE writes it".into(),
    };
    terminal.tell(format_args!("A formula of {size} {place}; {advice}."));
}
