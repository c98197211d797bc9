//! Criterion benchmarks of each stage, on generated inputs of about a million transitions.
//!
//! `TAUMIN_BENCH_FILES` adds `.aut`, `.lts` or `.fsm` files, separated like the directories of `PATH`.

use std::cell::LazyCell;
use std::hint::black_box;
use std::time::Duration;
use std::{env, fs, io};

use criterion::{Criterion, SamplingMode, Throughput};
use taumin::{Engine, Format, Options, Reader, Statistics, aut};
use taumin_testkit::{Choices, families, mcrl2};

/// A name, and the way to the text.
type Input = (String, Box<dyn FnOnce() -> Vec<u8>>);

fn generated(name: &'static str, is_shuffled: bool) -> Input {
    let family = families::named(name).expect("it is a family");
    let size = family.size_for(900_000);
    let text = move || {
        let (mut system, mut text) = (family.system(size), Vec::new());
        if is_shuffled {
            let choices = &mut Choices::seeded(0);
            system.renumber(choices);
            choices.shuffle(&mut system.transitions);
        }
        taumin_testkit::aut::write_system(&system, family.action, &mut text).unwrap();
        text
    };
    (format!("{name}-{size}{}", if is_shuffled { "-shuffled" } else { "" }), Box::new(text))
}

fn inputs() -> Vec<Input> {
    let mut inputs = vec![generated("dining", false), generated("dining", true)];
    inputs.extend(["fan", "fibonacci", "random"].map(|name| generated(name, false)));
    for path in env::var_os("TAUMIN_BENCH_FILES").iter().flat_map(env::split_paths) {
        let name = path.file_stem().expect("it names a file").to_string_lossy().into_owned();
        inputs.push((name, Box::new(move || fs::read(&path).expect("the file can be read"))));
    }
    inputs
}

fn stages(criterion: &mut Criterion, (name, text): Input) {
    // Nothing is made for the benchmarks that a filter leaves out.
    let text = LazyCell::new(text);
    let read = || Reader::new().read(text.as_slice()).unwrap();
    let lts = LazyCell::new(read);
    let options = Options::new();
    let reduction = LazyCell::new(|| taumin::reduce(&lts, &options).unwrap());

    let mut group = criterion.benchmark_group(name);
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.bench_function("read", |bencher| {
        LazyCell::force(&text);
        bencher.iter(read);
    });

    type StageTime = fn(Statistics) -> Duration;
    let parts: [(&str, Engine, StageTime); 4] = [
        ("prepare", Engine::Auto, |statistics| statistics.prepare_time),
        ("auto", Engine::Auto, |statistics| statistics.refine_time),
        ("jgkw", Engine::Jgkw, |statistics| statistics.refine_time),
        ("quotient", Engine::Auto, |statistics| statistics.quotient_time),
    ];
    for (stage, engine, time) in parts {
        let once = |_| time(taumin::reduce(&lts, &options.engine(engine)).unwrap().statistics());
        group.bench_function(stage, |bencher| {
            LazyCell::force(&lts);
            bencher.iter_custom(|runs| (0..runs).map(once).sum());
        });
    }

    group.bench_function("write", |bencher| {
        let reduction = LazyCell::force(&reduction);
        bencher.iter(|| aut::write_quotient(reduction, io::sink(), &options).unwrap());
    });
}

/// Each format on one system, whose `.lts` and `.fsm` files have a vector for each state.
fn formats(criterion: &mut Criterion) {
    let options = Options::new();
    let read = |file: &[u8]| Reader::new().read(file).unwrap();
    let lts = LazyCell::new(|| {
        read(&mcrl2::file_of(&families::DINING.system(families::DINING.size_for(900_000))))
    });
    let mut group = criterion.benchmark_group("formats");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, format) in [("aut", Format::Aut), ("lts", Format::Lts), ("fsm", Format::Fsm)] {
        let file = LazyCell::new(|| {
            let mut file = Vec::new();
            taumin::write(&lts, format, &mut file, &options).unwrap();
            file
        });
        group.bench_function(format!("read-{name}"), |bencher| {
            LazyCell::force(&file);
            bencher.iter(|| read(&file));
        });
        group.bench_function(format!("write-{name}"), |bencher| {
            LazyCell::force(&lts);
            bencher.iter(|| taumin::write(&lts, format, io::sink(), &options).unwrap());
        });
        group.bench_function(format!("reduce-{name}-to-{name}"), |bencher| {
            LazyCell::force(&file);
            bencher.iter(|| {
                let reduction = taumin::reduce_owned(read(&file), &options).unwrap();
                taumin::write_quotient(&reduction, format, io::sink(), &options).unwrap();
            });
        });
    }
}

/// Hosts and fuzzers create, reduce and free such a system millions of times.
#[allow(unsafe_code)]
fn ten_states(criterion: &mut Criterion) {
    use std::ptr::null_mut;
    use taumin::capi::*;

    let step = |i: u32| taumin_transition {
        source: i / 2,
        label: i % 3,
        target: (i / 2 + i % 2 + 1) % 10,
    };
    let steps: Vec<_> = (0..20).map(step).collect();
    let mut group = criterion.benchmark_group("ten-states-from-c");
    group.throughput(Throughput::Elements(1));
    for (name, engine) in [("auto", TAUMIN_ENGINE_AUTO), ("jgkw", TAUMIN_ENGINE_JGKW)] {
        // SAFETY: each handle is made before it is used, and is freed once at the end.
        let session = || unsafe {
            let (mut lts, mut options, mut result) = (null_mut(), null_mut(), null_mut());
            let statuses = [
                taumin_lts_new(10, &mut lts),
                taumin_lts_add_transitions(lts, black_box(steps.as_ptr()), steps.len()),
                taumin_options_new(&mut options),
                taumin_options_set_engine(options, engine),
                taumin_reduce(lts, options, &mut result),
            ];
            assert_eq!(statuses, [TAUMIN_OK; 5]);
            taumin_result_free(result);
            taumin_options_free(options);
            taumin_lts_free(lts);
        };
        group.bench_function(name, |bencher| bencher.iter(session));
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    inputs().into_iter().for_each(|input| stages(&mut criterion, input));
    formats(&mut criterion);
    ten_states(&mut criterion);
    criterion.final_summary();
}
