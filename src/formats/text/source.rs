//! Cuts a stream into pieces: of whole lines or, for a binary format, of bytes.

use std::fs::File;
use std::io::Read;

use memchr::memrchr2;

use super::encoding::Decoder;
use super::stretch::Stretch;
use crate::error::Result;
use crate::formats::message::io_error;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// Enough to tell one format from another, and to quote from.
const OPENING_BYTES: usize = 64;
/// How far a parser may read beyond the last line.
const PADDING: usize = 64;
/// Pieces start small, so that a small file costs little.
const FIRST_STEP: usize = 2048;

/// Whole lines, the last one with its line end too.
#[derive(Default)]
pub(in crate::formats) struct Text {
    bytes: Buf<u8>,
    length: usize,
}

impl Text {
    pub fn lines(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// The lines, and [`PADDING`] bytes that mean nothing.
    pub fn padded(&self) -> &[u8] {
        &self.bytes[..self.length + PADDING]
    }

    pub fn read(&mut self, stretch: Stretch) -> Result<()> {
        let room = self.room(0, stretch.length)?;
        stretch.read(room).map_err(|cause| io_error("read", &cause))?;
        self.length = stretch.length;
        Ok(())
    }

    /// The `size` bytes from `start`. The buffer never shrinks, so that it is cleared only once.
    fn room(&mut self, start: usize, size: usize) -> Result<&mut [u8]> {
        self.bytes.resize(self.bytes.len().max(start + size + PADDING), 0)?;
        Ok(&mut self.bytes[start..start + size])
    }
}

pub(in crate::formats) struct Source<'a> {
    decoder: Decoder<'a>,
    /// The ordinary file that the stream reads without a buffer, if it does.
    pub file: Option<&'a File>,
    /// What has been read beyond the last piece.
    carry: Buf<u8>,
    /// How much to read at a time.
    step: usize,
    /// Refuses a last line that has no line end, if it shows that the file was cut off.
    pub check_open_line: fn(&[u8]) -> Result<()>,
    control: &'a Control<'a>,
}

impl<'a> Source<'a> {
    pub fn new(input: &'a mut dyn Read, control: &'a Control<'a>) -> Result<Self> {
        let mut decoder = Decoder::new(input, control);
        let mut opening = [0; OPENING_BYTES];
        let length = decoder.read(&mut opening);
        let step = FIRST_STEP.min(control.thresholds().piece_bytes);
        let carry = Buf::copy_of(&opening[..length])?;
        Ok(Self { decoder, file: None, carry, step, check_open_line: |_| Ok(()), control })
    }

    /// The first bytes, until a piece has been taken.
    pub fn opening(&self) -> &[u8] {
        &self.carry
    }

    /// Makes the next piece start with `lines`.
    pub fn put_back(&mut self, lines: &[u8]) -> Result<()> {
        self.carry.extend_from_slice(lines)?;
        self.carry.rotate_right(lines.len());
        Ok(())
    }

    /// Fills `text`, or returns false if no line is left. A stream that fails ends after its last
    /// whole line, so that a fault in an earlier line is the one reported.
    pub fn next(&mut self, text: &mut Text) -> Result<bool> {
        let (mut length, mut searched) = (self.carry.len(), 0);
        text.room(0, length)?.copy_from_slice(&self.carry);
        text.length = loop {
            let step = self.next_step()?;
            length += self.decoder.read(text.room(length, step)?);
            let (ended, last) = (self.decoder.has_ended(), text.bytes[..length].last().copied());
            if ended && self.decoder.failure.is_none() {
                length = self.end_last_line(text, length)?;
            }
            // A final CR may be the first half of a CRLF.
            let sure = length - usize::from(!ended && last == Some(b'\r'));
            match memrchr2(b'\n', b'\r', &text.bytes[searched..sure]) {
                Some(at) => break searched + at + 1,
                None if ended => break 0,
                None => searched = sure,
            }
        };
        self.carry.clear();
        self.carry.extend_from_slice(&text.bytes[text.length..length])?;
        Ok(text.length > 0)
    }

    /// Passes over the next piece, if any thread can read it from the file.
    pub fn skip(&mut self) -> Result<Option<Stretch<'a>>> {
        let pays = self.control.threads() > 1 && self.step == self.control.thresholds().piece_bytes;
        let file = self.file.filter(|_| pays && self.decoder.hands_on_as_read());
        let stretch = file.and_then(|file| Stretch::skip(file, self.carry.len(), self.step));
        if stretch.is_some() {
            self.carry.clear();
            self.next_step()?;
        }
        Ok(stretch)
    }

    /// Appends the next bytes, whatever they are, or returns false if none is left.
    pub fn append_bytes(&mut self, bytes: &mut Buf<u8>) -> Result<bool> {
        let (old_length, step) = (bytes.len(), self.next_step()?);
        bytes.extend_from_slice(&std::mem::take(&mut self.carry))?;
        let start = bytes.len();
        bytes.resize(start + step, 0)?;
        let length = start + self.decoder.read(&mut bytes[start..]);
        bytes.truncate(length);
        if length == old_length { self.outcome().map(|()| false) } else { Ok(true) }
    }

    fn next_step(&mut self) -> Result<usize> {
        self.control.spend(self.step / 16)?;
        let next = (2 * self.step).min(self.control.thresholds().piece_bytes);
        Ok(std::mem::replace(&mut self.step, next))
    }

    /// Gives the last line of the file a line end if it has none, and returns the new length.
    fn end_last_line(&mut self, text: &mut Text, length: usize) -> Result<usize> {
        let start = memrchr2(b'\n', b'\r', &text.bytes[..length]).map_or(0, |at| at + 1);
        self.decoder.failure = (self.check_open_line)(&text.bytes[start..length]).err();
        if start == length || self.decoder.failure.is_some() {
            return Ok(length);
        }
        text.room(length, 1)?[0] = b'\n';
        Ok(length + 1)
    }

    /// Whether the stream came to its proper end.
    pub fn outcome(&mut self) -> Result<()> {
        self.decoder.failure.take().map_or(Ok(()), Err)
    }
}
