//! Links, pipes, signals and limits.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use crate::{BUFFER, Run, Scratch, chain, program};

impl Scratch {
    /// Runs a script in which `$0` is the command.
    fn shell(&self, script: &str) -> Run {
        let mut shell = Command::new("sh");
        shell.current_dir(&self.0).args(["-c", script, &program()]);
        shell.output().unwrap().into()
    }
}

#[test]
fn links_and_permissions_are_kept() {
    let scratch = Scratch::new();
    fs::set_permissions(scratch.path("abp.aut"), Permissions::from_mode(0o640)).unwrap();
    fs::create_dir(scratch.path("links")).unwrap();
    for (link, target) in [("links/old", "../abp.aut"), ("links/dangling", "../new.aut")] {
        symlink(target, scratch.path(link)).unwrap();
        scratch.run(&format!("reduce abp.aut {link}")).output();
        assert!(scratch.path(link).is_symlink());
        assert_eq!(scratch.read(&target[3..]), BUFFER);
    }
    assert_eq!(scratch.path("abp.aut").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

/// The first release wrote this quotient, in which `"i"` is visible.
#[test]
fn the_documented_upgrade_keeps_a_visible_i() {
    let scratch = Scratch::new();
    scratch.write("old.aut", include_str!("../released/visible-i.aut"));
    let Run { stderr, .. } = scratch.run("info old.aut");
    assert!(stderr.contains("Upgrading in docs/aut-format.md"), "{stderr}");

    let (_, section) = include_str!("../../docs/aut-format.md").split_once("## Upgrading").unwrap();
    let step = section.lines().find(|line| line.starts_with("$ sed ")).unwrap();
    scratch.shell(&step[2..]).output();
    let upgraded = "des (0,3,3)\n(0,\"tau\",1)\n(0,\"put(1,i,2)\",2)\n(1,\"i\",2)\n";
    assert_eq!(scratch.read("new.aut"), upgraded);
    assert_eq!(scratch.run("reduce new.aut").output(), upgraded);
}

#[test]
fn devices_and_pipes() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("reduce --blocks /dev/null abp.aut /dev/null").output(), "");
    assert_eq!(scratch.run("reduce abp.aut /dev/stdout").output(), BUFFER);
    let script = r#"mkfifo in out; "$0" reduce in out & cat abp.aut > in; cat out; wait $!"#;
    assert_eq!(scratch.shell(script).output(), BUFFER);
    scratch.shell(r#"echo first > log; "$0" reduce abp.aut /dev/stdout >> log"#).output();
    assert_eq!(scratch.read("log"), format!("first\n{BUFFER}"));
}

#[test]
fn a_name_for_a_descriptor_writes_to_that_descriptor() {
    let scratch = Scratch::new();
    scratch.run("compare --formula why abp-faulty.aut buffer.aut");
    scratch.run("reduce --blocks blocks abp.aut").output();
    symlink("/dev/fd", scratch.path("descriptors")).unwrap();
    let mut names = vec!["/dev/stdout", "/dev/fd/1", "/dev/fd/7", "descriptors/1"];
    if cfg!(target_os = "linux") {
        names.extend(["/proc/self/fd/1", "/proc/thread-self/fd/1", "/proc/$$/fd/1"]);
    }
    let explained = scratch.read("why") + "false\n";
    let reduced = scratch.read("blocks") + BUFFER;
    for name in names {
        for (arguments, expected) in [
            (format!("compare --formula {name} abp-faulty.aut buffer.aut"), &explained),
            (format!("reduce --blocks {name} abp.aut"), &reduced),
            (format!("reduce --blocks {name} abp.aut /dev/stdout"), &reduced),
        ] {
            scratch.shell(&format!(r#"exec >f 7>&1; echo A; "$0" {arguments}; echo Z"#)).output();
            assert_eq!(scratch.read("f"), format!("A\n{expected}Z\n"), "{arguments}");
        }
    }
    scratch.run_with_input("reduce abp.aut /dev/stdin", "buffer.aut").fails_with("cannot create");
    assert_eq!(scratch.read("buffer.aut"), BUFFER);
}

#[cfg(target_os = "linux")]
#[test]
fn an_ordinary_file_is_replaced_however_it_is_reached() {
    let scratch = Scratch::new();
    for path in ["/proc/self/cwd/1", "/dev/fd/7/1", "1"] {
        scratch.write("1", "old");
        scratch.shell(&format!(r#""$0" reduce abp.aut {path} 7<."#)).output();
        assert_eq!(scratch.read("1"), BUFFER);
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn an_error_that_arrives_late_changes_no_file() {
    let scratch = Scratch::new();
    for function in ["fsync", "close"] {
        // It fails for the quotient alone, which is written after the blocks.
        let source = format!(
            "#include <errno.h>\n#include <sys/stat.h>\n\
             int {function}(int file) {{ struct stat found; fstat(file, &found); errno = EDQUOT;\n\
             return -(found.st_size == {}); }}",
            BUFFER.len()
        );
        scratch.write("late.c", source);
        scratch.shell("cc -shared -fPIC late.c -o late.so; echo old | tee blocks > out").output();
        let run = scratch.shell(r#"LD_PRELOAD=./late.so "$0" reduce --blocks blocks abp.aut out"#);
        run.fails_with("out: cannot write: Disk quota exceeded");
        assert_eq!(["blocks", "out"].map(|name| scratch.read(name)), ["old\n"; 2]);
        assert_eq!(scratch.file_count(), 7);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let scratch = Scratch::new();
    for (arguments, status) in
        [("reduce abp.aut", 0), ("info abp.aut", 0), ("compare abp-faulty.aut buffer.aut", 1)]
    {
        let (_, writer) = std::io::pipe().unwrap();
        let run = Run::from(scratch.command(arguments).stdout(writer).output().unwrap());
        assert_eq!((run.status, &*run.stderr), (Some(status), ""));
    }
}

#[test]
fn a_failed_write_changes_no_file() {
    let scratch = Scratch::new();
    scratch.write("chain.aut", chain(5000));
    // qemu needs a few kilobytes of the limit for itself.
    let run = scratch.shell(r#"ulimit -f 48; "$0" reduce chain.aut chain.aut"#);
    run.fails_with("chain.aut: cannot write: File too large");
    if cfg!(target_os = "linux") {
        let run = scratch.run("reduce --blocks blocks chain.aut /dev/full");
        run.fails_with("/dev/full: cannot write: No space left on device");
    }
    assert_eq!((scratch.read("chain.aut"), scratch.file_count()), (chain(5000), 4));
}

#[test]
fn a_signal_leaves_no_temporary_file() {
    let scratch = Scratch::new();
    // The blocks of so many states take long enough to be interrupted.
    scratch.write("wide.aut", "des (0,0,2000000000)\n");
    for (name, number) in [("TERM", 15), ("INT", 2)] {
        // A shell's background job inherits an ignored SIGINT, and must go on ignoring it.
        if scratch.shell(&format!("kill -{name} $$")).status.is_some() {
            continue;
        }
        let mut child = scratch.command("reduce --blocks buffer.aut wide.aut").spawn().unwrap();
        let is_being_written = |file: fs::DirEntry| file.metadata().is_ok_and(|m| m.len() > 10_000);
        while !fs::read_dir(&scratch.0).unwrap().flatten().any(is_being_written) {
            assert_eq!(child.try_wait().unwrap(), None);
        }
        scratch.shell(&format!("kill -{name} {}", child.id())).output();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!((&*scratch.read("buffer.aut"), scratch.file_count()), (BUFFER, 4));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn paths_and_names_need_not_be_utf8() {
    let scratch = Scratch::new();
    let script = r#"e=$(printf '\351'); printf 'des (0,1,2)\n(0,%s,1)\n' "$e" > "in$e"
        "$0" reduce --tau "$e" "in$e" "out$e" && cat "out$e""#;
    assert_eq!(scratch.shell(script).output(), "des (0,0,1)\n");
}

#[cfg(target_os = "linux")]
#[test]
fn too_little_address_space_is_an_error_and_never_a_signal() {
    let scratch = Scratch::new();
    scratch.write("chain.aut", chain(100_000));
    let under = |limit, arguments| scratch.shell(&format!("ulimit -v {limit}; \"$0\" {arguments}"));
    let starts = |&limit: &u32| under(limit, "--version").status == Some(0);
    let least = (4096..1 << 18).step_by(256).find(starts).unwrap();
    let mut refusals = 0;
    for limit in (0..40).map(|step| least + 8 * step * step) {
        let run = under(limit, "reduce --threads 3 chain.aut out.aut");
        if run.status != Some(0) {
            run.fails_with("out of memory");
            refusals += 1;
        }
        let _ = fs::remove_file(scratch.path("out.aut"));
        assert_eq!(scratch.file_count(), 4);
    }
    assert!(refusals > 10);
}
