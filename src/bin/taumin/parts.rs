//! Two systems on one stream, as mCRL2 takes them: a line with an EOT byte stands between.

use std::io::{self, BufRead, Read};

use taumin::{Lts, Reader};

use crate::Result;

const EOT: u8 = 0x04;

/// Reads the first system, and leaves the stream at the second.
pub fn read_first(reader: &Reader, input: &mut dyn BufRead) -> Result<Lts> {
    let mut part = FirstPart { input, is_line_blank: true, has_met_eot: false };
    let lts = reader.read(&mut part)?;
    if !part.has_met_eot {
        return Err("standard input ends after one system; a line with byte 0x04 and the second must follow".into());
    }
    Ok(lts)
}

/// A stream up to its first EOT that only white space precedes on its line. That EOT is consumed.
struct FirstPart<'a> {
    input: &'a mut dyn BufRead,
    is_line_blank: bool,
    has_met_eot: bool,
}

impl Read for FirstPart<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        if self.has_met_eot || bytes.is_empty() {
            return Ok(0);
        }
        let available = self.input.fill_buf()?;
        let available = &available[..available.len().min(bytes.len())];
        if self.is_line_blank && available.first() == Some(&EOT) {
            self.has_met_eot = true;
            self.input.consume(1);
            return Ok(0);
        }
        let rest = available.get(1..).unwrap_or_default();
        let length = memchr::memchr(EOT, rest).map_or(available.len(), |at| at + 1);
        bytes[..length].copy_from_slice(&available[..length]);
        if let Some(last) = bytes[..length].iter().rfind(|byte| !b" \t".contains(byte)) {
            self.is_line_blank = b"\n\r".contains(last);
        }
        self.input.consume(length);
        Ok(length)
    }
}
