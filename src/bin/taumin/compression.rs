//! gzip, bzip2, xz and zstd: told by content on the way in, and by extension on the way out.

use std::ffi::OsStr;
use std::io::{self, ErrorKind, Read, Write};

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

/// The plain contents of `input`, with all members of a concatenated stream.
pub fn unpack(mut input: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let mut start = Vec::new();
    input.by_ref().take(Compression::SIGNATURE_BYTES).read_to_end(&mut start)?;
    let compression = Compression::of_content(&start);
    let input = io::Cursor::new(start).chain(input);
    let Some(compression) = compression else {
        return Ok(Box::new(input));
    };
    let decoder: Box<dyn Read> = match compression {
        Compression::Gzip => Box::new(flate2::read::MultiGzDecoder::new(input)),
        Compression::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(input)),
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
