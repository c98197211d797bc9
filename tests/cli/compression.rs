//! Compressed input and output.

use std::fs;

use crate::{BUFFER, Scratch, chain};

const FORMATS: [(&str, &str, &[u8]); 4] = [
    ("gzip", "gz", b"\x1f\x8b"),
    ("bzip2", "bz2", b"BZh"),
    ("xz", "xz", b"\xfd7zXZ"),
    ("zstd", "zst", b"\x28\xb5\x2f\xfd"),
];

fn pack(format: &str, text: &str) -> Vec<u8> {
    let (text, mut packed) = (text.as_bytes(), Vec::new());
    let mut encoder: Box<dyn std::io::Read> = match format {
        "gzip" => Box::new(flate2::read::GzEncoder::new(text, <_>::default())),
        "bzip2" => Box::new(bzip2::read::BzEncoder::new(text, <_>::default())),
        "xz" => Box::new(liblzma::read::XzEncoder::new(text, 0)),
        _ => Box::new(zstd::stream::read::Encoder::new(text, 0).unwrap()),
    };
    encoder.read_to_end(&mut packed).unwrap();
    packed
}

#[test]
fn output_goes_by_extension_and_input_by_content() {
    let (scratch, text) = (Scratch::new(), chain(3000));
    scratch.write("chain.aut", &text);
    for (_, extension, signature) in FORMATS {
        let name = format!("out.aut.{extension}");
        scratch.run(&format!("reduce chain.aut {name}")).output();
        assert!(fs::read(scratch.path(&name)).unwrap().starts_with(signature));
        assert_eq!(scratch.run_with_input("reduce", &name).output(), text);
    }
    scratch.write("plain.aut.gz", BUFFER);
    assert_eq!(scratch.run("reduce plain.aut.gz").output(), BUFFER);
}

#[test]
fn all_members_of_a_stream_are_read() {
    let scratch = Scratch::new();
    for (format, ..) in FORMATS {
        scratch.write("in", [pack(format, &BUFFER[..20]), pack(format, &BUFFER[20..])].concat());
        assert_eq!(scratch.run("reduce in").output(), BUFFER);
    }
}

#[test]
fn a_cut_off_stream_is_refused_even_if_the_text_is_whole() {
    let scratch = Scratch::new();
    for (format, ..) in FORMATS {
        let packed = pack(format, BUFFER);
        for length in [8, packed.len() / 2, packed.len() - 1] {
            scratch.write("in", &packed[..length]);
            scratch.run("reduce in").fails_with(&format!("the {format} data is cut off"));
        }
    }
}

#[test]
fn zeroes_may_pad_a_stream_but_nothing_else() {
    let scratch = Scratch::new();
    for format in ["gzip", "bzip2"] {
        for length in [1, 512, 100_000] {
            let padded = [pack(format, BUFFER), vec![0; length]].concat();
            scratch.write("in", &padded);
            assert_eq!(scratch.run("reduce in").output(), BUFFER);
            scratch.write("in", [&padded[..], b"and then some text"].concat());
            scratch.run("reduce in").fails_with(&format!("the {format} data cannot be unpacked"));
        }
    }
}
