//! Tells users what they have handed over in place of an `.aut` file.

use std::path::Path;

use super::grammar::HEADER;
use crate::error::{Result, error};
use crate::formats::compression::Compression;
use crate::formats::message::Excerpt;
use crate::formats::text::tokens::trim;

const LTS: &str = "mCRL2's binary .lts format; convert it with `taumin convert IN.lts OUT.aut`";
const BCG: &str = "CADP's binary .bcg format; convert it with `bcg_io IN.bcg OUT.aut`";

const ZIP: &[u8] = b"PK\x03\x04";

/// Refuses a file whose first bytes cannot lead up to a header.
pub(super) fn refuse(opening: &[u8], file: Option<&Path>) -> Result<()> {
    let text = trim(opening);
    if text.iter().zip(b"des").all(|(byte, letter)| byte.eq_ignore_ascii_case(letter)) {
        return Ok(());
    }
    let is_binary = text.iter().any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    let extension = file.and_then(Path::extension).unwrap_or_default();
    let named = |name: &str| extension.eq_ignore_ascii_case(name);
    let format = match opening {
        [0x00, 0x8b, 0xaf, ..] | [0x8b, 0xaf, ..] => LTS,
        _ if Compression::of_content(opening).is_some() || opening.starts_with(ZIP) => {
            "a compressed file; unpack it first"
        }
        _ if is_binary && named("lts") => LTS,
        _ if is_binary && named("bcg") => BCG,
        _ if is_binary => "a binary file; if it is CADP's .bcg, convert it with `bcg_io`",
        _ if text.starts_with(b"digraph") => "a Graphviz drawing",
        _ if named("fsm") || text.starts_with(b"---") => {
            "the .fsm format; convert it with `taumin convert IN.fsm OUT.aut`"
        }
        _ => {
            let line = text.split(|byte| b"\r\n".contains(byte)).next().unwrap_or(text);
            return Err(error!(Malformed, "expected {HEADER}, found `{}`", Excerpt(line)));
        }
    };
    Err(error!(Malformed, "this is not .aut text but {format}"))
}
