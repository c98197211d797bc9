//! gzip, bzip2, xz and zstd: told by content on the way in, and by extension on the way out.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use liblzma::stream::{CONCATENATED, Check, Stream};
use taumin::for_command::Compression;

/// The compression that a file's extension asks for.
pub fn of_extension(extension: &OsStr) -> Option<Compression> {
    match extension.to_ascii_lowercase().to_str()? {
        "gz" => Some(Compression::Gzip),
        "bz2" => Some(Compression::Bzip2),
        "xz" => Some(Compression::Xz),
        "zst" | "zstd" => Some(Compression::Zstd),
        _ => None,
    }
}

/// Whether `input` is known not to be compressed.
pub fn is_plain(input: impl Read) -> bool {
    signature(input).is_ok_and(|start| Compression::of_content(&start).is_none())
}

fn signature(input: impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(Compression::SIGNATURE_BYTES).read_to_end(&mut start)?;
    Ok(start)
}

/// The plain contents of `input`, with all members of a concatenated stream.
pub fn unpack(mut input: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let start = signature(&mut input)?;
    let compression = Compression::of_content(&start);
    let input = io::Cursor::new(start).chain(input);
    let Some(compression) = compression else {
        return Ok(Box::new(input));
    };
    let decoder: Box<dyn Read> = match compression {
        Compression::Gzip => Box::new(Members::new(input, GzDecoder::new, GzDecoder::into_inner)),
        Compression::Bzip2 => Box::new(Members::new(input, BzDecoder::new, BzDecoder::into_inner)),
        Compression::Xz => {
            let stream = Stream::new_stream_decoder(u64::MAX, CONCATENATED)?;
            Box::new(liblzma::read::XzDecoder::new_stream(input, stream))
        }
        Compression::Zstd => {
            let mut decoder = zstd::Decoder::new(input)?;
            // As much as `zstd --long` may use.
            decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
            Box::new(decoder)
        }
    };
    Ok(Box::new(Unpacker { decoder, compression }))
}

/// The members of a stream, in turn. Tapes and block devices pad the last with zeroes, which gzip and
/// bzip2 accept, but the crates' own decoders for several members do not.
struct Members<R, D> {
    /// Until the end.
    member: Option<D>,
    start: fn(BufReader<R>) -> D,
    finish: fn(D) -> BufReader<R>,
}

impl<R: Read, D> Members<R, D> {
    fn new(input: R, start: fn(BufReader<R>) -> D, finish: fn(D) -> BufReader<R>) -> Self {
        Self { member: Some(start(BufReader::with_capacity(32 << 10, input))), start, finish }
    }
}

impl<R: Read, D: Read> Read for Members<R, D> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(bytes)?;
            if count > 0 || bytes.is_empty() {
                return Ok(count);
            }
            if let Some(mut rest) = self.member.take().map(self.finish)
                && skip_zeroes(&mut rest)?
            {
                self.member = Some((self.start)(rest));
            }
        }
        Ok(0)
    }
}

/// Returns whether anything follows them.
fn skip_zeroes(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeroes => input.consume(zeroes),
        }
    }
}

/// Puts the decoders' terse errors in context.
struct Unpacker {
    decoder: Box<dyn Read>,
    compression: Compression,
}

impl Read for Unpacker {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(bytes).map_err(|cause| {
            let name = self.compression.name();
            let message = match cause.kind() {
                ErrorKind::UnexpectedEof => format!("the {name} data is cut off"),
                _ => format!("the {name} data cannot be unpacked: {cause}"),
            };
            io::Error::new(cause.kind(), message)
        })
    }
}

/// Lets `write` write to `output` through the compression, if there is one.
pub fn pack(
    compression: Option<Compression>,
    output: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> crate::Result<()>,
) -> crate::Result<()> {
    macro_rules! through {
        ($encoder:expr) => {{
            let mut encoder = $encoder;
            write(&mut encoder)?;
            encoder.finish()?;
        }};
    }
    match compression {
        None => write(output)?,
        Some(Compression::Gzip) => through!(flate2::write::GzEncoder::new(output, <_>::default())),
        Some(Compression::Bzip2) => through!(bzip2::write::BzEncoder::new(output, <_>::default())),
        // On this text, xz's usual level 6 takes many times the time and memory.
        Some(Compression::Xz) => {
            let stream = Stream::new_easy_encoder(2, Check::Crc64)
                .map_err(|cause| format!("cannot start xz: {cause}"))?;
            through!(liblzma::write::XzEncoder::new_stream(output, stream))
        }
        Some(Compression::Zstd) => {
            let mut encoder = zstd::Encoder::new(output, zstd::DEFAULT_COMPRESSION_LEVEL)?;
            encoder.include_checksum(true)?;
            through!(encoder)
        }
    }
    Ok(())
}
