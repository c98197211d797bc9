//! A string of bits, in which each byte and each field has its highest bit first.

use crate::error::{Result, error};
use crate::formats::output::Output;
use crate::formats::text::source::Source;
use crate::runtime::memory::Buf;

/// A field is cut from the eight bytes in which it starts.
const WINDOW: usize = 8;

pub(super) struct BitReader<'a> {
    source: Source<'a>,
    /// A piece of the input, and then a window of zeroes.
    bytes: Buf<u8>,
    /// In bits.
    position: usize,
    end: usize,
    bytes_before: u64,
}

impl<'a> BitReader<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self { source, bytes: Buf::new(), position: 0, end: 0, bytes_before: 0 }
    }

    /// How many bytes have been begun.
    pub fn offset(&self) -> u64 {
        self.bytes_before + self.position.div_ceil(8) as u64
    }

    /// A field of 1 to 32 bits.
    #[inline(always)]
    pub fn field(&mut self, width: u32) -> Result<u32> {
        while self.position + width as usize > self.end {
            self.refill()?;
        }
        let window = self.bytes[self.position / 8..].first_chunk().expect("a window follows");
        let field = u64::from_be_bytes(*window) << (self.position % 8) >> (64 - width);
        self.position += width as usize;
        Ok(field as u32)
    }

    /// Seven bits to a byte, the lowest first.
    #[inline(always)]
    pub fn number(&mut self) -> Result<u64> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let group = self.field(8)?;
            number |= u64::from(group & 0x7f) << shift;
            if group < 0x80 && (shift < 63 || group < 2) {
                return Ok(number);
            }
        }
        Err(error!(Malformed, "a number has more than 64 bits"))
    }

    /// Reads on to the end, which is where compressed data is found to be whole or not.
    pub fn finish(&mut self) -> Result<()> {
        while self.source.append_bytes(&mut self.bytes)? {
            self.bytes.clear();
        }
        Ok(())
    }

    #[cold]
    fn refill(&mut self) -> Result<()> {
        let (used, length) = (self.position / 8, self.end / 8);
        self.bytes.copy_within(used..length, 0);
        self.bytes.truncate(length - used);
        self.bytes_before += used as u64;
        self.position %= 8;
        if !self.source.append_bytes(&mut self.bytes)? {
            return Err(error!(Malformed, "the file ends before its end mark; is it cut off?"));
        }
        self.end = 8 * self.bytes.len();
        self.bytes.extend_from_slice(&[0; WINDOW])
    }
}

pub(super) struct BitWriter<'a> {
    output: Output<'a>,
    /// The last `count` bits, at the top.
    word: u64,
    count: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(output: Output<'a>) -> Self {
        Self { output, word: 0, count: 0 }
    }

    /// A field of 1 to 32 bits.
    #[inline(always)]
    pub fn field(&mut self, value: u32, width: u32) -> Result<()> {
        let bits = u64::from(value) << (64 - width);
        self.word |= bits >> self.count;
        self.count += width;
        if self.count >= 64 {
            self.output.put(&self.word.to_be_bytes())?;
            self.count -= 64;
            self.word = bits << (width - self.count);
        }
        Ok(())
    }

    #[inline]
    pub fn number(&mut self, mut number: u64) -> Result<()> {
        while number >= 0x80 {
            self.field(0x80 | number as u32 & 0x7f, 8)?;
            number >>= 7;
        }
        self.field(number as u32, 8)
    }

    /// Ends with 1 to 64 zeroes.
    pub fn finish(mut self) -> Result<()> {
        self.output.put(&self.word.to_be_bytes())?;
        self.output.finish()
    }
}
