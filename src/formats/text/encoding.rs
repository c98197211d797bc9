//! The bytes of a stream, without a byte-order mark and with UTF-16 turned into UTF-8.

use std::io::{ErrorKind, Read};

use super::tokens::END_MARKS;
use crate::error::{Error, error};
use crate::formats::message::io_error;
use crate::runtime::control::Control;

/// The least room in which [`Decoder::read`] makes progress: one character of UTF-8.
const LONGEST_CHARACTER: usize = 4;

type Unit = fn([u8; 2]) -> u16;

pub(super) struct Decoder<'a> {
    input: &'a mut dyn Read,
    control: &'a Control<'a>,
    /// How two bytes make a code unit, if the stream is UTF-16.
    utf16: Option<Unit>,
    /// `ahead[start..end]` has been read, but not handed on.
    ahead: [u8; 2048],
    start: usize,
    end: usize,
    input_ended: bool,
    /// Why the stream has ended early.
    pub failure: Option<Error>,
}

impl<'a> Decoder<'a> {
    pub fn new(input: &'a mut dyn Read, control: &'a Control<'a>) -> Self {
        let mut decoder = Self {
            input,
            control,
            utf16: None,
            ahead: [0; _],
            start: 0,
            end: 0,
            input_ended: false,
            failure: None,
        };
        let mut mark = [0; 4];
        let length = decoder.read_raw(&mut mark);
        decoder.ahead[..4].copy_from_slice(&mark);
        decoder.end = length;
        (decoder.start, decoder.utf16) = match mark[..length] {
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes as Unit)),
            [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes as Unit)),
            [b' '..=b'~', 0, b' '..=b'~', 0] => (0, Some(u16::from_le_bytes as Unit)),
            [0, b' '..=b'~', 0, b' '..=b'~'] => (0, Some(u16::from_be_bytes as Unit)),
            _ => (0, None),
        };
        decoder
    }

    pub fn has_ended(&self) -> bool {
        self.input_ended && self.start == self.end
    }

    /// Whether the stream goes on with the input's next bytes, unchanged.
    pub fn hands_on_as_read(&self) -> bool {
        self.utf16.is_none() && self.start == self.end && !self.input_ended
    }

    /// Fills `text` as far as it can, and returns how far that is.
    pub fn read(&mut self, text: &mut [u8]) -> usize {
        debug_assert!(text.len() >= LONGEST_CHARACTER);
        if let Some(unit) = self.utf16 {
            return self.read_utf16(text, unit);
        }
        let ahead = &self.ahead[std::mem::replace(&mut self.start, self.end)..self.end];
        let (first, rest) = text.split_at_mut(ahead.len());
        first.copy_from_slice(ahead);
        first.len() + self.read_raw(rest)
    }

    fn read_utf16(&mut self, text: &mut [u8], unit: Unit) -> usize {
        let mut length = 0;
        while length + LONGEST_CHARACTER <= text.len() {
            if self.end - self.start < 4 && !self.input_ended {
                self.read_ahead();
            }
            let bytes = &self.ahead[self.start..self.end];
            let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
            let Some(Ok(character)) = char::decode_utf16(units).next() else {
                if !bytes.iter().all(|byte| END_MARKS.contains(byte)) && self.failure.is_none() {
                    self.failure = Some(error!(Malformed, "the UTF-16 text is broken or cut off"));
                }
                (self.start, self.input_ended) = (self.end, true);
                break;
            };
            self.start += 2 * character.len_utf16();
            length += character.encode_utf8(&mut text[length..]).len();
        }
        length
    }

    fn read_ahead(&mut self) {
        let mut ahead = self.ahead;
        let kept = self.end - self.start;
        ahead.copy_within(self.start..self.end, 0);
        self.end = kept + self.read_raw(&mut ahead[kept..]);
        (self.ahead, self.start) = (ahead, 0);
    }

    fn read_raw(&mut self, bytes: &mut [u8]) -> usize {
        let mut length = 0;
        while length < bytes.len() && !self.input_ended {
            match self.input.read(&mut bytes[length..]) {
                Ok(0) => self.input_ended = true,
                Ok(count) => length += count,
                Err(cause) => {
                    self.failure = match cause.kind() {
                        // The signal may have been the host's Ctrl-C.
                        ErrorKind::Interrupted => self.control.poll().err(),
                        _ => Some(io_error("read", &cause)),
                    };
                    self.input_ended = self.failure.is_some();
                }
            }
        }
        length
    }
}
