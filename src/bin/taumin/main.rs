//! The `taumin` command.

mod arguments;
mod compare;
mod compression;
mod convert;
mod info;
mod input;
mod memory;
mod output;
mod process;
mod reduce;
mod refinement;
mod system_file;
mod terminal;
mod values;
mod verify;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;

/// The exit status of every error, as with `cmp`.
const TROUBLE: u8 = 2;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

fn main() -> ExitCode {
    process::install_handlers();
    let outcome = match Arguments::parse().command {
        Command::Reduce(arguments) => reduce::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Info(arguments) => info::run(&arguments).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        terminal::say(format_args!("taumin: {error}"));
        ExitCode::from(TROUBLE)
    })
}
