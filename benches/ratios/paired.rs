//! Times two workloads in alternation, so that a change in the machine's load affects both.
//!
//! Benchmark libraries time one workload after the other, which cannot resolve a difference of 5%
//! on a shared machine.

use std::{
    process::ExitCode,
    sync::Mutex,
    time::{Duration, Instant},
};

const BUDGET: Duration = Duration::from_secs(6);
const MIN_PAIRS: usize = 15;

/// Each sample repeats its work for about this long, so that the CPU caches are warm.
const SAMPLE: Duration = Duration::from_millis(3);

/// The rows that have missed their aims.
static MISSED: Mutex<Vec<String>> = Mutex::new(Vec::new());

pub enum Aim {
    /// At least this many times as fast as the baseline.
    Faster(f64),
    /// At most this multiple of the baseline.
    AtMost(f64),
    /// The figure is only printed.
    None,
}

pub struct Comparison {
    /// Our time divided by the baseline's: the median of all pairs of samples.
    pub ratio: f64,
    seconds: [f64; 2],
}

fn time(work: &mut dyn FnMut(), repeats: u32) -> f64 {
    let start = Instant::now();
    (0..repeats).for_each(|_| work());
    start.elapsed().as_secs_f64() / f64::from(repeats)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn compare(mut ours: impl FnMut(), mut baseline: impl FnMut()) -> Comparison {
    let mut both: [&mut dyn FnMut(); 2] = [&mut ours, &mut baseline];
    let repeats = both.each_mut().map(|work| {
        time(*work, 5);
        (SAMPLE.as_secs_f64() / time(*work, 3)).ceil() as u32
    });
    let (start, mut pairs) = (Instant::now(), Vec::new());
    while pairs.len() < MIN_PAIRS || start.elapsed() < BUDGET {
        let mut pair = [0.0; 2];
        for side in [pairs.len() % 2, 1 - pairs.len() % 2] {
            pair[side] = time(both[side], repeats[side]);
        }
        pairs.push(pair);
    }
    Comparison {
        ratio: median(pairs.iter().map(|[ours, baseline]| ours / baseline).collect()),
        seconds: [0, 1].map(|side| median(pairs.iter().map(|pair| pair[side]).collect())),
    }
}

impl Comparison {
    pub fn report(&self, what: &str, aim: Aim) {
        let [ours, baseline] = self.seconds.map(Duration::from_secs_f64);
        report(what, self.ratio, aim, &format!("{ours:.1?} / {baseline:.1?}"));
    }
}

pub fn report(what: &str, ratio: f64, aim: Aim, raw: &str) {
    let verdict = |is_met: bool| {
        if is_met {
            return "met";
        }
        MISSED.lock().unwrap().push(what.into());
        "MISSED"
    };
    let outcome = match aim {
        Aim::Faster(times) => {
            format!("{:.1}x faster (aim {times}x: {})", 1.0 / ratio, verdict(1.0 / ratio >= times))
        }
        Aim::AtMost(times) => {
            format!("{ratio:.2}x (aim at most {times}x: {})", verdict(ratio <= times))
        }
        Aim::None => format!("{ratio:.2}x"),
    };
    println!("{what:<66} {outcome:<38} {raw}");
}

/// Lists the rows that missed their aims, and fails if there are any.
pub fn exit_code() -> ExitCode {
    let missed = MISSED.lock().unwrap();
    for what in missed.iter() {
        eprintln!("error: the aim was missed: {what}");
    }
    if missed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
