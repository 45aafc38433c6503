//! Requests to end the program: Ctrl+C, and the signals that a shutdown and a closed terminal send.

use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::time::Duration;

use crate::files::draft;

/// The number of the signal that Ctrl+C sends.
const INTERRUPT: i32 = 2;
/// Nobody is there to repeat any other signal, so the program has this long to end in good order.
const GRACE: Duration = Duration::from_secs(10);

/// The first signal that has come, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);

/// Calls `wind_down`, on another thread, at the first request. If that returns false, or Ctrl+C comes again, the program
/// ends at once.
pub fn listen(wind_down: impl Fn() -> bool + Send + 'static) {
    on_each_signal(move |signal| {
        // A closed terminal and a shutdown both send two signals in a row, so only Ctrl+C counts as insisting.
        if RECEIVED.compare_exchange(0, signal, SeqCst, SeqCst).is_err() {
            if signal == INTERRUPT {
                end_at_once(signal);
            }
        } else if !wind_down() {
            end_at_once(signal);
        } else if signal != INTERRUPT {
            std::thread::spawn(move || {
                std::thread::sleep(GRACE);
                end_at_once(signal);
            });
        }
    });
}

/// Returns the code that shells report for the signal that has come, if any.
pub fn exit_code() -> Option<i32> {
    let signal = RECEIVED.load(SeqCst);
    (signal != 0).then_some(128 + signal)
}

/// Ends the program by the signal that has come, unless that is Ctrl+C, which only cancels a command.
pub fn end_if_terminated() {
    let signal = RECEIVED.load(SeqCst);
    if signal != 0 && signal != INTERRUPT {
        end_at_once(signal);
    }
}

fn end_at_once(signal: i32) -> ! {
    draft::remove_all();
    // A shell stops a loop only if its command was ended by the signal itself.
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

#[cfg(unix)]
fn on_each_signal(handle: impl Fn(i32) + Send + 'static) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // `nohup` starts a program with SIGHUP ignored, so that it outlives its terminal.
    let wanted = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| signal == SIGINT || !is_ignored(signal));
    // Without handlers the signals still end the program.
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            handle(signal);
        }
    });
}

#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: All zeros are a valid `sigaction`, and with no new action the call only writes the present one into it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn on_each_signal(handle: impl Fn(i32) + Send + 'static) {
    // Without the handler Ctrl+C still ends the program.
    let _ = ctrlc::set_handler(move || handle(INTERRUPT));
}
