//! The buffer before a stream that is being written.

use std::io::Write;

use super::message::io_error;
use super::pipes;
use crate::error::Result;
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

pub(super) struct Output<'a> {
    stream: &'a mut dyn Write,
    bytes: Buf<u8>,
    control: &'a Control<'a>,
}

impl<'a> Output<'a> {
    pub fn new(stream: &'a mut dyn Write, control: &'a Control<'a>) -> Self {
        Self { stream, bytes: Buf::new(), control }
    }

    #[inline]
    pub fn put(&mut self, bytes: &[u8]) -> Result<()> {
        if self.bytes.len() >= self.control.thresholds().piece_bytes {
            self.drain()?;
        }
        self.bytes.extend_from_slice(bytes)
    }

    /// Puts a number after a text.
    pub fn put_number(&mut self, before: &[u8], number: u32) -> Result<()> {
        self.put(before)?;
        self.bytes.push_decimal(number)
    }

    /// Puts what is too large to be worth copying.
    pub fn put_piece(&mut self, bytes: &[u8]) -> Result<()> {
        self.drain()?;
        pipes::write_all(self.stream, bytes, self.control)?;
        self.control.spend(bytes.len() / 8)
    }

    pub fn finish(mut self) -> Result<()> {
        self.drain()?;
        self.stream.flush().map_err(|cause| io_error("write", &cause))
    }

    fn drain(&mut self) -> Result<()> {
        pipes::write_all(self.stream, &self.bytes, self.control)?;
        self.control.spend(self.bytes.len() / 2)?;
        self.bytes.clear();
        Ok(())
    }
}
