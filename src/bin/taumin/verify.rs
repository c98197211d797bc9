//! `taumin verify`.

use std::process::ExitCode;

use taumin::ErrorKind;
use taumin::for_command::{check_verifiable, file_error, read_blocks};

use crate::Result;
use crate::arguments::Verify;
use crate::compare::announce;
use crate::input::{self, is_standard};
use crate::output::is_stream;
use crate::terminal::{self, Terminal};

pub fn run(arguments: &Verify) -> Result<ExitCode> {
    let Verify { input, quotient, blocks, equivalence, common } = arguments;
    check_verifiable(*equivalence)?;
    if [input, quotient, blocks].into_iter().filter(|path| is_standard(path)).count() > 1 {
        return Err("only one of the three files can come from standard input".into());
    } else if !is_stream(blocks) {
        blocks.metadata().map_err(|cause| file_error(blocks, "open", &cause))?;
    }

    let terminal = Terminal::new(common.quiet);
    let show = |progress| terminal.show(progress);
    let options = common.options(&show).equivalence(*equivalence);
    let [lts, quotient] = input::read([input, quotient], common, options, &terminal)?;
    let mut text = input::open(blocks, &terminal)?;
    let blocks = read_blocks(&mut text, input::name(blocks), [&lts, &quotient], &options)?;
    let outcome = taumin::verify(&lts, &quotient, &blocks, &options);

    terminal.clear();
    match outcome {
        Ok(()) => announce(true),
        Err(flaw) if flaw.kind() == ErrorKind::WrongQuotient => {
            let status = announce(false)?;
            terminal::say(format_args!("taumin: {flaw}"));
            Ok(status)
        }
        Err(error) => Err(error.into()),
    }
}
