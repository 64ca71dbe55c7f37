//! Runs commands in turn, and takes medians.

use std::fmt;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// What a command prints, from which its time and its amount of work are taken.
#[derive(Clone, Copy)]
pub enum Output {
    /// The seconds of its job alone, and the instances.
    Probe,
    /// As `Probe`, but the whole process counts.
    WholeProbe,
    /// A report in JSON; the whole process counts, as it does for the next.
    Report,
    /// Anything; its length stands for the work.
    Text,
    /// As `Text`, from a command that ends with 1 if it finds a fault.
    Verdict,
}

#[derive(Clone, Copy)]
pub struct Measurement {
    pub seconds: f64,
    /// Of the whole process, on all its threads.
    pub processor_seconds: f64,
    pub peak_bytes: u64,
    pub work: u64,
}

impl Measurement {
    pub fn megabytes(self) -> u64 {
        self.peak_bytes / 1_000_000
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.seconds {
            ..1.0 => write!(f, "{:.0} ms", self.seconds * 1000.0),
            seconds => write!(f, "{seconds:.1} s"),
        }
    }
}

pub fn once(command: &mut Command, output: Output) -> Result<Measurement> {
    // Linux starts a child's peak memory at this process's peak, so reset that to its present size.
    #[cfg(target_os = "linux")]
    std::fs::write("/proc/self/clear_refs", "5").context("cannot reset the peak memory")?;
    let (start, mut text) = (Instant::now(), String::new());
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    child
        .stdout
        .take()
        .context("it is piped")?
        .read_to_string(&mut text)?;
    let usage = child.wait4()?;
    let whole = start.elapsed().as_secs_f64();
    // A validator ends with 1 on a model that has faults.
    ensure!(
        usage.status.success()
            || matches!(
                (output, usage.status.code()),
                (Output::Report | Output::Verdict, Some(1))
            ),
        "{command:?} ended with {}",
        usage.status
    );
    let probed = || {
        text.trim()
            .split_once(' ')
            .with_context(|| format!("{command:?} printed {text}"))
    };
    let (seconds, work) = match output {
        Output::Probe => (probed()?.0.parse()?, probed()?.1.parse()?),
        Output::WholeProbe => (whole, probed()?.1.parse()?),
        Output::Report => {
            ensure!(
                !text.contains(r#""code":"not-evaluated""#),
                "{command:?} left a rule unevaluated"
            );
            (
                whole,
                text.split(r#""instances":"#)
                    .nth(1)
                    .and_then(|rest| rest.split(',').next())
                    .context("no report")?
                    .parse()?,
            )
        }
        Output::Text | Output::Verdict => (whole, text.len() as u64),
    };
    Ok(Measurement {
        seconds,
        processor_seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
        peak_bytes: usage.rusage.maxrss,
        work,
    })
}

/// The seconds of one run; `None` if it was stopped at `limit`.
pub fn seconds_within(command: &mut Command, limit: Duration) -> Result<Option<f64>> {
    let start = Instant::now();
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "{command:?} ended with {status}");
            return Ok(Some(start.elapsed().as_secs_f64()));
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    child.kill()?;
    child.wait()?;
    Ok(None)
}

/// Each round runs every command once, so a change in the machine's load meets them all.
pub fn in_turn<const N: usize>(
    rounds: usize,
    mut commands: [(Command, Output); N],
) -> Result<[Measurement; N]> {
    let mut runs = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for ((command, output), runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(once(command, *output)?);
        }
    }
    Ok(runs.map(median))
}

pub fn median(mut runs: Vec<Measurement>) -> Measurement {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs[runs.len() / 2]
}
