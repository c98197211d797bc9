//! `taumin convert`, and `.lts` and `.fsm` files in the other commands.

use std::fs;

use crate::{Scratch, source_path};

pub fn with_samples() -> Scratch {
    let scratch = Scratch::new();
    for entry in fs::read_dir(source_path("tests/formats/samples")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), scratch.0.path().join(entry.file_name())).unwrap();
    }
    scratch
}

#[test]
fn the_format_follows_the_option_or_else_the_extension() {
    let scratch = with_samples();
    let [aut, fsm] = ["timed.aut", "timed.fsm"].map(|name| scratch.read(name));
    assert_eq!(scratch.run("convert timed.lts").output(), aut);
    assert_eq!(scratch.run_with_input("convert --out fsm", "timed.lts").output(), fsm);
    for arguments in ["timed.lts a.LTS.gz", "a.LTS.gz b.fsm", "--out=aut b.fsm c.lts"] {
        scratch.run(&format!("convert {arguments}")).output();
    }
    assert_eq!([scratch.read("b.fsm"), scratch.read("c.lts")], [fsm, aut]);
    assert!(scratch.run("reduce --out dot timed.lts").output().starts_with("digraph"));
}

#[test]
fn converting_merges_and_drops_nothing() {
    let scratch = Scratch::new();
    let text = "des (1,3,5)\n(3,\"b\",3)\n(1,\"tau\",0)\n(1,\"tau\",0)\n";
    scratch.write("a.aut", text);
    assert_eq!(scratch.run("convert a.aut").output(), text);
    assert_eq!(scratch.run("convert --tau b a.aut").output(), text.replace('b', "tau"));
}

#[test]
fn state_labels_stay_unless_they_are_not_wanted() {
    let scratch = with_samples();
    for command in ["convert", "reduce", "reduce --verify", "reduce -e weak"] {
        scratch.run(&format!("{command} timed.lts with.lts")).output();
        assert_eq!(scratch.run("convert --out fsm with.lts").output(), scratch.read("timed.fsm"));
        scratch.run(&format!("{command} --no-state timed.lts without.lts")).output();
        assert!(scratch.run("convert --out fsm without.lts").output().starts_with("---\n---\n"));
    }
}

#[test]
fn every_command_reads_every_format() {
    let scratch = with_samples();
    let info = scratch.run("info --tau a values.aut").output();
    for name in ["values.lts", "values.fsm"] {
        assert_eq!(scratch.run(&format!("info --tau a {name}")).output(), info);
        assert_eq!(scratch.run(&format!("compare {name} values.aut")).output(), "true\n");
        for quotient in
            ["q.aut", "q.fsm", "q.lts"].iter().filter(|&&q| q != "q.lts" || name == "values.lts")
        {
            scratch.run(&format!("reduce --tau a,z --blocks map {name} {quotient}")).output();
            assert_eq!(
                scratch.run(&format!("verify --tau a,z {name} {quotient} map")).output(),
                "true\n"
            );
        }
    }
    scratch.run("compare -p weak-trace --tau a --trace why timed.lts dead.fsm");
    assert_eq!(scratch.read("why"), "a @ 1\n");
}

#[test]
fn a_refusal_leaves_no_file() {
    let scratch = with_samples();
    scratch.write("cut.lts", &fs::read(scratch.path("values.lts")).unwrap()[..1000]);
    let count = scratch.file_count();
    for command in ["convert", "reduce"] {
        scratch.run(&format!("{command} one.aut out.lts")).fails_with("ltsconvert --lps=MODEL.lps");
        scratch.run(&format!("{command} prob.lts out.lts")).fails_with("probabilistic");
        scratch.run(&format!("{command} cut.lts out.lts")).fails_with("cut.lts: byte");
    }
    assert_eq!(scratch.file_count(), count);
}
