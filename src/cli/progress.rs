//! The bar that shows how far a slow sweep has come.

use std::io::{IsTerminal, stderr};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// How long a spec is solved before the bar appears.
const PATIENCE: Duration = Duration::from_millis(400);

const TEMPLATE: &str = "sweep {msg} {wide_bar} {pos}/{len}";

/// One bar serves all the sweeps of a spec in turn.
pub struct SweepBar {
    start: Instant,
    is_on_a_terminal: bool,
    bar: OnceLock<ProgressBar>,
}

impl SweepBar {
    pub fn new() -> Self {
        Self {
            start: Instant::now(),
            is_on_a_terminal: stderr().is_terminal(),
            bar: OnceLock::new(),
        }
    }

    pub fn show(&self, sweep: &str, done: usize, total: usize) {
        if !self.is_on_a_terminal || self.start.elapsed() <= PATIENCE {
            return;
        }

        let bar = self.bar.get_or_init(empty_bar);
        if bar.message() != sweep {
            bar.set_length(total as u64);
            bar.set_message(sweep.to_owned());
        }
        bar.set_position(done as u64);
    }

    pub fn clear(self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

fn empty_bar() -> ProgressBar {
    let style = ProgressStyle::with_template(TEMPLATE);
    ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
