//! `taumin convert`.

use crate::arguments::Convert;
use crate::system_file::SystemFile;
use crate::terminal::{Terminal, sizes};
use crate::{Result, input};

pub fn run(arguments: &Convert) -> Result<()> {
    let Convert { input, output, writing, common } = arguments;
    let file = SystemFile::new(output, writing.out)?;
    let terminal = Terminal::new(common.quiet);
    let show = |progress| terminal.show(progress);
    let options = common.options(&show);
    let keep =
        input::Keep { state_labels: file.has_state_labels() && !writing.no_state, hidden: false };
    let [lts] = input::read_keeping([input], keep, common, options, &terminal)?;
    file.check_takes(&lts)?;

    terminal.clear();
    let written =
        file.write(options, |format, out, options| taumin::write(&lts, format, out, options))?;
    let was_cut_short = written.reader_has_left;
    written.commit()?;

    terminal.clear();
    terminal.wrote(file.format, lts.transitions().map(|step| step.label));
    if terminal.is_watched() && !was_cut_short {
        let sizes = sizes(lts.state_count(), lts.transition_count());
        terminal.tell(format_args!("{sizes} ({})", terminal.cost()));
    }
    Ok(())
}
