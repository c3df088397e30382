//! Answers jobs on all cores, and prints the answers in order.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::arguments::{Inputs, Reporting};
use super::inputs::{self, Job, Language};
use super::render::{Answer, output_failed};
use super::tally::{Tally, Vocabulary};
use crate::budget::keep_freed_blocks;

/// A run that is shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// The steps of the progress bar for one input.
const STEPS: f64 = 1000.0;

/// What a command does with each job.
pub trait Task: Sync {
    const LANGUAGE: Language;
    const VOCABULARY: Vocabulary = Vocabulary::Validity;
    fn answer(&self, job: &Job) -> Answer;
}

/// A thread with room for the deepest formula that the limits allow.
pub fn thread() -> thread::Builder {
    thread::Builder::new().stack_size(16 << 20)
}

/// Prints each answer once all before it are printed.
struct Output {
    waiting: BTreeMap<usize, (Answer, Option<bool>, f64)>,
    tally: Tally,
    bar: ProgressBar,
    failure: Option<io::Error>,
}

impl Output {
    fn accept(&mut self, number: usize, job: &Job, answer: Answer) {
        self.waiting.insert(number, (answer, job.expected(), job.progress));
        while let Some((answer, expected, progress)) = self.waiting.remove(&self.tally.total()) {
            self.tally.add(answer.status, expected);
            if self.failure.is_none() {
                self.failure = self.bar.suspend(|| print(&answer)).err();
            }
            self.bar.set_position((progress * STEPS) as u64);
            if !self.bar.is_hidden() {
                self.bar.set_message(self.tally.to_string());
            }
        }
    }
}

fn print(answer: &Answer) -> io::Result<()> {
    let _ = io::stderr().write_all(answer.stderr.as_bytes());
    io::stdout().write_all(answer.stdout.as_bytes())
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Shows the bar on a terminal, unless `ended` hangs up first.
fn reveal(bar: &ProgressBar, ended: mpsc::Receiver<()>) {
    if ended.recv_timeout(PATIENCE) == Err(mpsc::RecvTimeoutError::Timeout) {
        if let Ok(style) = ProgressStyle::with_template("{bar:30} {percent:>3}%  {elapsed}  {msg}") {
            bar.set_style(style);
        }
        bar.set_draw_target(ProgressDrawTarget::stderr());
        bar.enable_steady_tick(Duration::from_millis(200));
    }
}

/// Returns the exit status.
pub fn run<T: Task>(given: &Inputs, reporting: &Reporting, task: &T) -> u8 {
    let inputs = inputs::gather(given, &T::LANGUAGE);
    let bar =
        ProgressBar::with_draw_target(Some(inputs.len() as u64 * STEPS as u64), ProgressDrawTarget::hidden());
    let tally = Tally::new(T::VOCABULARY, reporting.expect);
    let output = Mutex::new(Output { waiting: BTreeMap::new(), tally, bar: bar.clone(), failure: None });
    let is_open = || lock(&output).failure.is_none();
    let work = |(number, job): (usize, Job)| {
        keep_freed_blocks();
        if is_open() {
            let answer = task.answer(&job);
            lock(&output).accept(number, &job, answer);
        }
    };
    let jobs =
        reporting.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, |jobs| jobs.get().min(256));
    let (queue, queued) = mpsc::sync_channel(4 * jobs);
    let queued = Mutex::new(queued);
    let (running, ended) = mpsc::channel();
    thread::scope(|scope| {
        let _ = thread::Builder::new().spawn_scoped(scope, || reveal(&bar, ended));
        let worker = || std::iter::from_fn(|| lock(&queued).recv().ok()).for_each(work);
        let workers: Vec<_> = (1..jobs).map_while(|_| thread().spawn_scoped(scope, worker).ok()).collect();
        let mut numbers = 0..;
        // This thread reads, and works whenever the queue is full.
        inputs::for_each_job(inputs, &T::LANGUAGE, |job| {
            let numbered = (numbers.next().unwrap_or_default(), job);
            if workers.is_empty() {
                work(numbered);
            } else if let Err(
                mpsc::TrySendError::Full(numbered) | mpsc::TrySendError::Disconnected(numbered),
            ) = queue.try_send(numbered)
            {
                work(numbered);
            }
            if is_open() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        drop(queue);
        worker();
        workers.into_iter().for_each(|worker| drop(worker.join()));
        drop(running);
    });
    bar.finish_and_clear();
    let Output { tally, failure, .. } = &*lock(&output);
    if let Some(error) = failure {
        return output_failed(error, tally.exit_status());
    }
    if !reporting.json && (tally.total() > 1 || reporting.expect) {
        let _ = writeln!(io::stderr(), "{tally}");
    }
    tally.exit_status()
}
