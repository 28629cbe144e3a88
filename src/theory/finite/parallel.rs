//! Using a second core. The results never depend on whether there is one.

use std::sync::Mutex;
use std::thread;

/// Below this many small steps, starting a thread costs more than it saves.
const WORTH_A_THREAD: usize = if cfg!(test) { 100 } else { 1 << 19 };

/// Runs both jobs, side by side if together they take enough small steps and a thread can be had.
pub(crate) fn join<A, B: Send>(
    work: usize,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if work < WORTH_A_THREAD {
        return (first(), second());
    }
    // Whichever thread is free first takes the second job, so a helper that is slow to start costs nothing.
    let waiting = Mutex::new(Some(second));
    let take_second = || {
        let job = waiting.lock().ok()?.take();
        job.map(|job| job())
    };
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, take_second);
        let (first, own) = (first(), take_second());
        let helped = || helper.ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        (first, own.or_else(helped).expect("one of the two threads has taken the job"))
    })
}

/// Calls `fill` on each half of the items, with the position of that half's first item.
pub(super) fn fill_in_halves<T: Send>(items: &mut [T], work: usize, fill: impl Fn(usize, &mut [T]) + Sync) {
    let middle = items.len() / 2;
    let (low, high) = items.split_at_mut(middle);
    join(work, || fill(0, low), || fill(middle, high));
}
