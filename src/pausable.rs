//! Long work that can be done in slices, since a browser's page has one thread for it and for the frames.
//!
//! Such work is an `async fn` that awaits [`pause`] after each small piece. It never waits for anything, so it needs
//! no runtime: the window's workers [`resume`] it until their slice is used up. The command line, and a
//! frame whose work is small, do it [`AtOnce`].
//!
//! A worker cancels by dropping the work at a pause. Nothing can drop what is done at once, as on a pool's threads, so
//! the work that may last for minutes there awaits `Progress::pause`, which looks for a cancel too.

use std::convert::Infallible;
use std::pin::{Pin, pin};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Poll, Waker};

use rayon::prelude::*;

/// Hands the thread back to whoever resumes this work.
pub async fn pause() {
    let mut has_paused = false;
    std::future::poll_fn(|_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending })
        .await;
}

/// Works until the next pause. Gives the result if the end came first.
pub fn resume<T>(work: Pin<&mut impl Future<Output = T>>) -> Option<T> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

pub trait AtOnce: Future + Sized {
    /// Does all the work now, through every pause.
    fn at_once(self) -> Self::Output {
        let mut work = pin!(self);
        loop {
            if let Some(result) = resume(work.as_mut()) {
                return result;
            }
        }
    }
}

impl<F: Future> AtOnce for F {}

/// Returns the result of `work` for each index below `count`, in order. The first error stops all of the work.
///
/// It uses as many of the current pool's threads as can have `least_in_a_thread` indices each. It pauses only if that
/// is a single thread. Each thread has a `Reused` of its own, in which `work` may keep things between indices.
pub async fn try_in_parallel<Reused: Default, T: Send, E: Send>(
    count: usize,
    least_in_a_thread: usize,
    work: impl AsyncFn(&mut Reused, usize) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let next = AtomicUsize::new(0);
    let one_share = async || {
        let mut reused = Reused::default();
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Relaxed);
            if index >= count {
                return Ok(results);
            }
            match work(&mut reused, index).await {
                Ok(result) => results.push((index, result)),
                Err(error) => {
                    // Moving the counter to the end makes the other threads stop too.
                    next.store(count, Relaxed);
                    return Err(error);
                }
            }
            pause().await;
        }
    };
    let threads = rayon::current_num_threads().min(count / least_in_a_thread.max(1));
    let mut results = if threads <= 1 {
        one_share().await?
    } else {
        let shares: Result<Vec<_>, E> = (0..threads).into_par_iter().map(|_| one_share().at_once()).collect();
        shares?.into_iter().flatten().collect()
    };
    results.sort_unstable_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// Like [`try_in_parallel`], for small pieces that cannot fail.
pub async fn in_parallel<T: Send>(count: usize, least_in_a_thread: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let work = async |_: &mut (), index| Ok::<T, Infallible>(work(index));
    let Ok(results) = try_in_parallel(count, least_in_a_thread, work).await;
    results
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
    }

    #[test]
    fn results_come_in_order_on_any_number_of_threads() {
        for threads in [1, 2, 5] {
            for count in [0, 1, 7, 500] {
                let squares = with_threads(threads, || in_parallel(count, 2, |index| index * index).at_once());
                assert_eq!(squares, (0..count).map(|index| index * index).collect::<Vec<_>>());
            }
        }
    }

    #[test]
    fn an_error_ends_the_work_of_all_threads() {
        for threads in [1, 3] {
            let work = async |_: &mut (), index| if index == 10 { Err(index) } else { Ok(()) };
            assert_eq!(with_threads(threads, || try_in_parallel(usize::MAX / 2, 1, work).at_once()), Err(10));
        }
    }
}
