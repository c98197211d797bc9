//! What tends to differ from one platform to the next. `.ci/platforms` runs this on others.

use std::fs;
use std::process::Command;

use taumin_testkit::aut::write_family;
use taumin_testkit::families::DINING;

use crate::{BUFFER, Run, Scratch, is_windows, source_path};

#[test]
fn paths_and_names_go_beyond_ascii() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("модели")).unwrap();
    scratch.write("модели/café.aut", "des (0,2,3)\n(0,\"終\",1)\n(1,\"ß\",2)\n");
    scratch.run("reduce --tau 終 --blocks блоки модели/café.aut модели/商𝜏.aut").output();
    assert_eq!(scratch.read("модели/商𝜏.aut"), "des (0,1,2)\n(0,\"ß\",1)\n");
    assert_eq!(scratch.read("блоки"), "0 0\n1 0\n2 1\n");
    scratch.run("info 無.aut").fails_with("無.aut: cannot open");
}

/// In text mode, Windows would take Ctrl-Z for the end, and put CR before LF.
#[test]
fn the_standard_streams_carry_any_bytes() {
    let (scratch, text) = (Scratch::new(), b"des (0,2,3)\n(0,\"a\x1a\xff\",1)\n(1,\"b\",2)\n");
    scratch.write("in.aut", text);
    scratch.run("reduce in.aut in.aut.gz").output();
    for input in ["in.aut", "in.aut.gz"] {
        let input = fs::File::open(scratch.path(input)).unwrap();
        assert_eq!(scratch.command("reduce").stdin(input).output().unwrap().stdout, text);
    }
}

#[test]
fn an_existing_output_is_replaced_whole() {
    let scratch = Scratch::new();
    scratch.write("blocks", "old ".repeat(1000));
    scratch.run("reduce --blocks blocks buffer.aut abp.aut").output();
    assert_eq!(["abp.aut", "blocks"].map(|name| scratch.read(name)), [BUFFER, "0 0\n1 1\n2 2\n"]);
    assert_eq!(scratch.file_count(), 4);
}

#[test]
fn the_null_device_takes_any_output() {
    let (scratch, null) = (Scratch::new(), if is_windows() { "NUL" } else { "/dev/null" });
    assert_eq!(scratch.run(&format!("reduce --blocks {null} abp.aut {null}")).output(), "");
    assert_eq!(scratch.file_count(), 3);
    scratch.run(&format!("info {null}")).fails_with("the file is empty");
}

#[test]
fn two_outputs_never_share_a_file_by_the_case_of_their_names() {
    let scratch = Scratch::new();
    let run = scratch.run("reduce --blocks OUT abp.aut out");
    if run.status == Some(0) {
        assert!(scratch.read("OUT").starts_with("0 0\n") && scratch.read("out") == BUFFER);
    } else {
        run.fails_with("would overwrite");
    }
}

/// The command under test, on three threads, against this machine's on one.
#[test]
fn the_output_is_the_same_byte_for_byte() {
    let (here, there) = (Scratch::new(), Scratch::new());
    for scratch in [&here, &there] {
        write_family(&DINING, 8, fs::File::create(scratch.path("dining.aut")).unwrap()).unwrap();
        fs::copy(source_path("tests/formats/samples/values.lts"), scratch.path("in.lts")).unwrap();
    }
    let mut calls = vec!["reduce --blocks blocks dining.aut".to_owned()];
    for equivalence in ["strong", "branching", "dpbranching", "weak", "dpweak"] {
        calls.extend([
            format!("reduce -e {equivalence} --engine jgkw --blocks blocks abp-faulty.aut"),
            format!("compare -e {equivalence} --formula why abp-faulty.aut buffer.aut"),
        ]);
    }
    let formats = ["dot", "fsm", "aut.gz", "aut.bz2", "aut.xz", "aut.zst"];
    calls.extend(formats.map(|format| format!("reduce -e strong abp.aut out.{format}")));
    calls.extend(["trace", "weak-trace"].map(|e| format!("reduce -e {e} abp-faulty.aut")));
    calls.push("compare -p weak-failures --trace why abp-faulty.aut buffer.aut".into());
    calls.extend(["lts", "aut"].map(|format| format!("reduce in.lts out.{format}")));
    calls.push("info --all-labels abp.aut".into());

    for call in calls {
        let mut native = Command::new(env!("CARGO_BIN_EXE_taumin"));
        native.current_dir(&here.0).args(call.split(' ')).args(["--threads", "1"]);
        let expected = Run::from(native.output().unwrap());
        assert!(matches!(expected.status, Some(0 | 1)), "{call}: {expected:?}");
        let found = there.run(&format!("{call} --threads 3"));
        assert_eq!((found.status, found.stdout), (expected.status, expected.stdout), "{call}");
        for file in fs::read_dir(&here.0).unwrap().map(Result::unwrap) {
            let other = fs::read(there.0.path().join(file.file_name())).unwrap();
            assert!(fs::read(file.path()).unwrap() == other, "{call}: {file:?} differs");
        }
    }
}
