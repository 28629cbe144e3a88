//! Limits on time and memory, and interruption, for every algorithm that can run long.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::world::{RealWorld, World};

/// How much work passes between two looks at the clock, the memory and the interrupt flag.
const WORK_BETWEEN_CHECKS: usize = 1 << 14;

/// Any machine that runs the program can spare this many bytes.
const SMALL_WORK: usize = 8 << 20;

/// Why an algorithm gave up before it had an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The interrupt flag was raised, as by Ctrl-C.
    Interrupted,
    /// This much time was allowed, and has passed.
    Time(Duration),
    /// More than this many bytes would be needed.
    Memory(usize),
    /// The result would have more of these things than 32 bits can number.
    TooMany(&'static str),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Interrupted => write!(f, "interrupted"),
            Stop::Time(limit) => write!(f, "ran for more than {} s", limit.as_secs_f64()),
            Stop::Memory(limit) => write!(f, "needs more than {limit} bytes of memory"),
            Stop::TooMany(things) => write!(f, "needs more than four billion {things}"),
        }
    }
}

impl std::error::Error for Stop {}

/// How far a long operation has got.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Progress {
    /// The built-in at work.
    pub operation: &'static str,
    /// A count and what it counts, if the algorithm reports one.
    pub done: Option<(u64, &'static str)>,
}

/// Is shown the progress at every check, and decides for itself when to display it.
pub(crate) type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// What an algorithm may spend. The default is unlimited.
///
/// A budget belongs to one thread; a clone for another thread has the same limits.
#[derive(Clone, Default)]
pub struct Budget {
    interrupt: Option<Arc<AtomicBool>>,
    world: Option<Arc<dyn World>>,
    /// The clock of the deadline, if it is not the world's.
    clock: Option<fn() -> Duration>,
    /// When the time is up, and how much was allowed.
    deadline: Option<(Duration, Duration)>,
    memory: Option<MemoryLimit>,
    observer: Option<Observer>,
    progress: Cell<Progress>,
    work_since_check: Cell<usize>,
    /// The steps counted up to the last check, and how many are allowed.
    steps: Cell<u64>,
    most_steps: Option<u64>,
}

#[derive(Clone, Copy)]
struct MemoryLimit {
    bytes: usize,
    /// Gives the true limit, if `bytes` is only what is allowed without asking.
    ask: Option<fn() -> usize>,
    in_use: fn() -> usize,
}

impl Budget {
    /// No limit, for work that has these files and this clock in place of the machine's.
    #[doc(hidden)]
    pub fn in_world(world: Arc<dyn World>) -> Self {
        Self { world: Some(world), ..Self::default() }
    }

    pub(crate) fn world(&self) -> &dyn World {
        self.world.as_deref().unwrap_or(&RealWorld)
    }

    pub(crate) fn shared_world(&self) -> Arc<dyn World> {
        self.world.clone().unwrap_or_else(|| Arc::new(RealWorld))
    }

    /// The same limits in another world, whose clock must be this one's.
    pub(crate) fn with_world(self, world: Arc<dyn World>) -> Self {
        Self { world: Some(world), ..self }
    }

    /// Counts the time of a later [`Self::with_timeout`] by this clock.
    #[cfg(unix)]
    pub(crate) fn with_clock(self, clock: fn() -> Duration) -> Self {
        Self { clock: Some(clock), deadline: None, ..self }
    }

    fn now(&self) -> Duration {
        self.clock.map_or_else(|| self.world().now(), |clock| clock())
    }

    /// Stops once `limit` has passed, counted from now.
    #[must_use]
    pub fn with_timeout(mut self, limit: Duration) -> Self {
        self.deadline = self.now().checked_add(limit).map(|end| (end, limit));
        self
    }

    /// Stops once the flag is raised.
    #[must_use]
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// Stops before `in_use`, which reports the bytes that the process has allocated, passes `bytes`.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize, in_use: fn() -> usize) -> Self {
        self.memory = Some(MemoryLimit { bytes, ask: None, in_use });
        self
    }

    /// The same, for a limit that takes time to find out. Small work never asks for it.
    pub(crate) fn with_memory_limit_from(mut self, ask: fn() -> usize, in_use: fn() -> usize) -> Self {
        self.memory = Some(MemoryLimit { bytes: SMALL_WORK, ask: Some(ask), in_use });
        self
    }

    pub(crate) fn with_observer(mut self, observer: Observer) -> Self {
        self.observer = Some(observer);
        self
    }

    /// The same limits, and one on the steps from now on. Unlike a timeout, it falls at the same
    /// point on every machine.
    pub(crate) fn with_steps(&self, most: u64) -> Self {
        Self { most_steps: Some(most), steps: Cell::new(0), work_since_check: Cell::new(0), ..self.clone() }
    }

    /// The steps so far.
    pub(crate) fn steps(&self) -> u64 {
        self.steps.get().saturating_add(self.work_since_check.get() as u64)
    }

    /// Whether the limit on steps has been passed.
    pub(crate) fn is_spent(&self) -> bool {
        self.most_steps.is_some_and(|most| self.steps.get() > most)
    }

    /// Does some work, unless it takes more than `most` steps or more memory than there is.
    pub(crate) fn attempt<T>(
        &self,
        most: u64,
        work: impl FnOnce(&Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let inner = self.with_steps(most);
        let result = match work(&inner) {
            Ok(result) => Some(result),
            Err(Stop::TooMany(_) | Stop::Memory(_)) => None,
            Err(stop) => return Err(stop),
        };
        let used = inner.steps().min(most);
        self.spend(usize::try_from(used).unwrap_or(usize::MAX))?;
        Ok(result)
    }

    /// Counts one small step of work. Cheap enough for all but the tightest loops.
    #[inline]
    pub(crate) fn tick(&self) -> Result<(), Stop> {
        self.spend(1)
    }

    /// Counts `work` small steps, each of a few nanoseconds or a few allocated bytes.
    #[inline]
    pub(crate) fn spend(&self, work: usize) -> Result<(), Stop> {
        let work = self.work_since_check.get().saturating_add(work);
        self.work_since_check.set(work);
        if work < WORK_BETWEEN_CHECKS { Ok(()) } else { self.check() }
    }

    /// Looks at every limit now.
    #[cold]
    pub(crate) fn check(&self) -> Result<(), Stop> {
        self.steps.set(self.steps.get().saturating_add(self.work_since_check.take() as u64));
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Interrupted);
        }
        if let Some((end, limit)) = self.deadline
            && self.now() >= end
        {
            return Err(Stop::Time(limit));
        }
        if self.is_spent() {
            return Err(Stop::TooMany("steps"));
        }
        if let Some(observer) = &self.observer {
            observer(self.progress.get());
        }
        self.reserve::<u8>(0)
    }

    pub(crate) fn is_out_of_time(&self) -> bool {
        self.deadline.is_some_and(|(end, _)| self.now() >= end)
    }

    /// Asks whether `count` more values of type `T` fit. Call it before an allocation that can be
    /// far larger than the input, with a saturating product as the count.
    pub(crate) fn reserve<T>(&self, count: usize) -> Result<(), Stop> {
        let MemoryLimit { bytes, ask, in_use } = self.memory.unwrap_or(MemoryLimit {
            // No machine has this much, and asking for it would abort the process.
            bytes: usize::try_from(1u64 << 42).unwrap_or(isize::MAX as usize),
            ask: None,
            in_use: || 0,
        });
        let needed = count.saturating_mul(size_of::<T>()).saturating_add(in_use());
        let limit = ask.filter(|_| needed > bytes).map_or(bytes, |ask| ask());
        if needed > limit {
            return Err(Stop::Memory(limit));
        }
        Ok(())
    }

    /// Makes room for `additional` more items, if the growth fits.
    #[inline]
    pub(crate) fn grow<T>(&self, items: &mut Vec<T>, additional: usize) -> Result<(), Stop> {
        if items.capacity() - items.len() < additional {
            self.reserve::<T>(items.capacity().max(additional))?;
            items.reserve(additional);
        }
        Ok(())
    }

    /// Names the operation that starts now.
    pub(crate) fn begin(&self, operation: &'static str) {
        self.progress.set(Progress { operation, done: None });
    }

    /// Records how far the operation has got, as in `report(found, "states")`.
    #[inline]
    pub(crate) fn report(&self, count: u64, unit: &'static str) {
        self.progress.set(Progress { done: Some((count, unit)), ..self.progress.get() });
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget")
            .field("timeout", &self.deadline.map(|(_, limit)| limit))
            .field("memory", &self.memory.map(|memory| memory.bytes))
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_raised_flag_stops_a_loop_of_ticks() {
        let budget = Budget::default().with_interrupt(Arc::new(AtomicBool::new(true)));
        let outcome = (0..=WORK_BETWEEN_CHECKS).try_for_each(|_| budget.tick());
        assert_eq!(outcome, Err(Stop::Interrupted));
    }

    #[test]
    fn only_large_work_asks_for_its_limit() {
        let unasked = Budget::default().with_memory_limit_from(|| panic!("it was asked"), || 0);
        assert_eq!(unasked.reserve::<u8>(SMALL_WORK), Ok(()));
        let budget = Budget::default().with_memory_limit_from(|| 1 << 30, || 0);
        assert_eq!(budget.reserve::<u8>(1 << 30), Ok(()));
        assert_eq!(budget.reserve::<u16>(1 << 30), Err(Stop::Memory(1 << 30)));
    }

    #[test]
    fn a_reservation_counts_what_is_in_use() {
        let budget = Budget::default().with_memory_limit(1000, || 600);
        assert_eq!(budget.reserve::<u32>(100), Ok(()));
        assert_eq!(budget.reserve::<u32>(101), Err(Stop::Memory(1000)));
        assert!(Budget::default().reserve::<u64>(usize::MAX).is_err());
    }
}
