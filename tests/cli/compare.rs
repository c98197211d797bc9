//! `taumin compare` and `taumin info`.

use crate::{Scratch, chain};

#[test]
fn the_verdict_is_the_output_and_the_status() {
    let scratch = Scratch::new();
    scratch.write("late.aut", "des (0,2,3)\n(0,tau,1)\n(1,b|a,2)\n");
    scratch.write("now.aut", "des (0,1,2)\n(0,a|b,1)\n");
    for (arguments, verdict) in [
        ("abp.aut buffer.aut", true),
        ("-e weak buffer.aut -", true),
        ("-e dpbranching abp.aut buffer.aut", false),
        ("abp-faulty.aut buffer.aut", false),
        ("--tau get abp-faulty.aut buffer.aut", true),
        ("late.aut now.aut", true),
        ("--rooted late.aut now.aut", false),
    ] {
        let run = scratch.run_with_input(&format!("compare {arguments}"), "abp.aut");
        let expected = (Some(i32::from(!verdict)), format!("{verdict}\n"), String::new());
        assert_eq!((run.status, run.stdout, run.stderr), expected, "{arguments}");
    }
    scratch.run("compare - -").fails_with("only one");
    scratch.run("compare abp.aut gone.aut").fails_with("gone.aut: cannot open");
}

#[test]
fn a_formula_is_written_for_a_negative_verdict_only() {
    let scratch = Scratch::new();
    scratch.run("compare --formula why.mcf abp.aut buffer.aut").output();
    assert!(!scratch.path("why.mcf").exists());
    let run = scratch.run("compare --formula why.mcf abp-faulty.aut buffer.aut");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (Some(1), "false\n", ""));
    assert!(scratch.read("why.mcf").contains("get(d"));
    scratch.run("compare --formula ./abp.aut abp.aut buffer.aut").fails_with("would overwrite");
}

#[test]
fn a_name_to_hide_is_missed_only_if_neither_system_has_it() {
    let scratch = Scratch::new();
    scratch.write("chain.aut", chain(2));
    let run = scratch.run("compare --tau a,put,pot chain.aut buffer.aut");
    assert_eq!(run.stderr, "taumin: warning: --tau: nothing to hide: no action is named `pot`\n");
}

#[test]
fn info_counts() {
    let scratch = Scratch::new();
    scratch.write("in.aut", "des (1,6,9)\n(1,h,2)\n(2,i,1)\n(2,b,3)\n(2,b,3)\n(0,a,1)\n(0,i,1)\n");
    let expected = "\
states:             9
transitions:        6
initial state:      1
tau steps:          3
tau cycles:         1
deadlocks:          6
unreachable states: 6
duplicates:         1
deterministic:      yes
visible labels:     2
  \"a\"
  \"b\"
";
    assert_eq!(scratch.run_with_input("info --tau h", "in.aut").output(), expected);
}

#[test]
fn info_lists_all_labels_on_request() {
    let scratch = Scratch::new();
    let lines: String = (0..25).map(|number| format!("(0,a{number},0)\n")).collect();
    scratch.write("in.aut", format!("des (0,26,2)\n{lines}(0,a0,1)\n"));
    let [some, all] =
        ["", "--all-labels"].map(|flag| scratch.run(&format!("info {flag} in.aut")).output());
    assert!(some.ends_with("  and 5 more, which --all-labels lists\n"), "{some}");
    assert_eq!([&some, &all].map(|text| text.matches("  \"a").count()), [20, 25]);
    assert!(all.contains("deterministic:      no\n") && !all.contains("more"), "{all}");
}
