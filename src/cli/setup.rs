//! What the options and the environment ask for: limits, imports and style.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};

use clap::ColorChoice;

use super::arguments::Options;
use super::progress::ProgressLine;
use crate::diagnostic::Style;
use crate::session::{Input, Session};
use crate::theory::budget::Budget;

pub struct Setup {
    pub options: Options,
    pub style: Style,
    /// Raising it stops the computation in hand.
    pub interrupt: Arc<AtomicBool>,
    /// Present if standard error is a terminal that a person reads.
    pub progress: Option<Arc<ProgressLine>>,
    /// How to start another `auto`, unless that is this executable.
    pub program: Vec<OsString>,
    memory_in_use: fn() -> usize,
}

impl Setup {
    pub fn new(options: Options, program: Vec<OsString>, memory_in_use: fn() -> usize) -> Self {
        let on_terminal = io::stderr().is_terminal();
        let style = options.diagnostics.unwrap_or(if on_terminal { Style::Rich } else { Style::Plain });
        Self {
            options,
            style,
            program,
            interrupt: Arc::default(),
            progress: (on_terminal && style != Style::Json).then(Arc::default),
            memory_in_use,
        }
    }

    pub fn session(&self) -> Session {
        let mut session = Session::default();
        session.max_steps = self.options.max_steps;
        session
    }

    /// The limits for one piece of work, whose time starts now.
    pub fn budget(&self) -> Budget {
        let budget = Budget::default().with_interrupt(self.interrupt.clone());
        let mut budget = match self.options.max_memory {
            Some(limit) => budget.with_memory_limit(limit, self.memory_in_use),
            None => budget.with_memory_limit_from(default_memory_limit, self.memory_in_use),
        };
        if let Some(limit) = self.options.timeout {
            budget = budget.with_timeout(limit);
        }
        if let Some(line) = self.progress.clone() {
            line.restart();
            budget = budget.with_observer(Arc::new(move |progress| line.update(progress)));
        }
        budget
    }

    /// Each `--import`.
    pub fn imports(&self) -> impl Iterator<Item = Input<'_>> {
        self.options.imports.iter().map(|(name, path)| Input::Import { name, path })
    }

    /// Each `--import`, and then the script.
    pub fn inputs<'a>(&'a self, script: Input<'a>) -> Vec<Input<'a>> {
        self.imports().chain([script]).collect()
    }

    /// Whether to colour what goes to a stream.
    pub fn colors(&self, stream: &impl IsTerminal) -> bool {
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        match self.options.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                // The old console of Windows shows the codes as text unless it is asked not to.
                stream.is_terminal()
                    && variable("NO_COLOR").is_empty()
                    && variable("TERM") != "dumb"
                    && anstyle_query::windows::enable_ansi_colors() != Some(false)
            }
        }
    }
}

/// Finding it out would be a fifth of the command's start-up, so it is done on demand.
pub fn default_memory_limit() -> usize {
    static LIMIT: LazyLock<usize> = LazyLock::new(|| machine_memory() / 2);
    *LIMIT
}

/// The memory of the machine, or what a container or `ulimit` allows if that is less.
fn machine_memory() -> usize {
    const IF_UNKNOWN: u64 = 8 << 30;
    let known = sysinfo::System::new().ok().and_then(|mut system| {
        system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
        let total = Some(system.total_memory()).filter(|&total| total > 0)?;
        Some(system.cgroup_limits().map_or(total, |limits| limits.total_memory.min(total)))
    });
    let total = known.unwrap_or(IF_UNKNOWN);
    #[cfg(unix)]
    let total = [rlimit::Resource::AS, rlimit::Resource::DATA]
        .into_iter()
        .filter_map(|resource| resource.get_soft().ok())
        .fold(total, u64::min);
    usize::try_from(total).unwrap_or(usize::MAX)
}
