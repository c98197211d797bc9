//! The `taumin` command.

mod arguments;
mod compare;
mod compression;
mod convert;
mod info;
mod input;
mod mcrl2;
mod memory;
mod output;
mod parts;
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
use mcrl2::{ltscompare, ltsconvert};

/// The exit status of every error of our own commands, as with `cmp`.
const TROUBLE: u8 = 2;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

fn main() -> ExitCode {
    let mut words = Vec::from_iter(std::env::args_os());
    mcrl2::follow_link(&mut words);
    let trouble = if mcrl2::is_called(&words) { mcrl2::TROUBLE } else { TROUBLE };
    process::install_handlers(trouble);
    let command = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments.command,
        Err(message) => {
            let _ = message.print();
            return ExitCode::from(if message.use_stderr() { trouble } else { 0 });
        }
    };
    let outcome = match command {
        Command::Reduce(arguments) => reduce::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Info(arguments) => info::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Ltsconvert(arguments) => ltsconvert::run(&arguments).map(|()| ExitCode::SUCCESS),
        Command::Ltscompare(arguments) => ltscompare::run(&arguments).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        terminal::say(format_args!("taumin: {error}"));
        ExitCode::from(trouble)
    })
}
