//! Plays and listens, each on a thread of its own, since a device must be served while the window sleeps.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use bevy::prelude::Resource;

use super::Instant;
use crate::error::{Error, Result};
use crate::limits::MAX_CLIP_SECONDS;
use crate::media::sound::Mixer;

/// The system's default devices. Each has one channel, and is closed when it is dropped.
pub trait Devices: Send + Sync {
    fn loudspeaker(&self) -> Result<Box<dyn Loudspeaker>>;
    fn microphone(&self) -> Result<Box<dyn Microphone>>;
}

pub trait Loudspeaker {
    fn rate(&self) -> u32;
    /// Waits until the device has room for the samples. It holds about a tenth of a second.
    fn write(&mut self, samples: &[f32]) -> Result<()>;
}

pub trait Microphone {
    fn rate(&self) -> u32;
    /// Waits for the next few samples.
    fn read(&mut self) -> Result<Vec<f32>>;
}

/// A browser has no devices, and neither has a window without a display.
#[derive(Resource, Clone, Default)]
pub struct Sound(pub Option<Arc<dyn Devices>>);

impl Sound {
    /// Plays this many seconds of the stream that `open` makes for the device's rate. It skips what would be heard
    /// more than `most_lag` seconds late, as after a device has been slow to wake.
    pub fn play(&self, seconds: f64, most_lag: f64, open: impl FnOnce(u32) -> Mixer + Send + 'static) -> Playing {
        // What the device still holds would be cut off if it were closed at once.
        const TIME_TO_RUN_OUT: Duration = Duration::from_millis(150);
        const BLOCKS_A_SECOND: u32 = 50;
        Playing(self.serve(move |devices, is_stopped| {
            let began = Instant::now();
            let mut loudspeaker = devices.loudspeaker()?;
            let mut mixer = open(loudspeaker.rate());
            let mut block = vec![0.0; (loudspeaker.rate() / BLOCKS_A_SECOND) as usize];
            let blocks = (seconds * f64::from(BLOCKS_A_SECOND)).ceil() as u32;
            for index in (0..blocks).take_while(|_| !is_stopped.load(SeqCst)) {
                mixer.read(&mut block)?;
                if began.elapsed().as_secs_f64() <= f64::from(index) / f64::from(BLOCKS_A_SECOND) + most_lag {
                    loudspeaker.write(&block)?;
                }
            }
            thread::sleep(TIME_TO_RUN_OUT);
            Ok(())
        }))
    }

    /// Listens until it is stopped, or has heard as much as a clip may hold.
    pub fn listen(&self) -> Listening {
        let heard = Arc::<Mutex<Heard>>::default();
        let shared = heard.clone();
        let service = self.serve(move |devices, is_stopped| {
            let mut microphone = devices.microphone()?;
            loop {
                let samples = microphone.read()?;
                let mut heard = lock(&shared);
                heard.rate = microphone.rate();
                heard.samples.extend(samples);
                if is_stopped.load(SeqCst) || heard.seconds() >= MAX_CLIP_SECONDS {
                    let most = MAX_CLIP_SECONDS as usize * heard.rate as usize;
                    heard.samples.truncate(most);
                    return Ok(());
                }
            }
        });
        Listening { service, heard }
    }

    fn serve(&self, work: impl FnOnce(&dyn Devices, &AtomicBool) -> Result<()> + Send + 'static) -> Service {
        let is_stopped = Arc::new(AtomicBool::new(false));
        let shared = is_stopped.clone();
        let thread = self.0.clone().map(|devices| thread::spawn(move || work(&*devices, &shared)));
        let failure = thread.is_none().then(|| Error::new("This window has no sound devices."));
        Service { thread, is_stopped, failure }
    }
}

/// A thread that serves a device. Dropping it stops the thread, without waiting for that.
struct Service {
    thread: Option<JoinHandle<Result<()>>>,
    is_stopped: Arc<AtomicBool>,
    failure: Option<Error>,
}

impl Service {
    fn is_over(&self) -> bool {
        self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    /// Waits for the thread to end, and returns what went wrong in it.
    fn join(&mut self) -> Option<Error> {
        match self.thread.take().map(JoinHandle::join) {
            Some(Ok(outcome)) => outcome.err(),
            Some(Err(_panic)) => Some(Error::new("The sound stopped because of a fault in trustscope.")),
            None => self.failure.take(),
        }
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        self.is_stopped.store(true, SeqCst);
    }
}

/// Dropping it stops the sound.
pub struct Playing(Service);

impl Playing {
    pub fn is_over(&self) -> bool {
        self.0.is_over()
    }

    /// Returns why the sound has stopped early, but only once.
    pub fn take_failure(&mut self) -> Option<Error> {
        let cause = if self.is_over() { self.0.join() } else { None };
        cause.map(|cause| Error::new(format!("The voice cannot be played. {cause}")))
    }
}

/// Dropping it switches the microphone off.
pub struct Listening {
    service: Service,
    heard: Arc<Mutex<Heard>>,
}

#[derive(Default)]
pub struct Heard {
    pub samples: Vec<f32>,
    pub rate: u32,
}

impl Heard {
    fn seconds(&self) -> f64 {
        self.samples.len() as f64 / f64::from(self.rate.max(1))
    }
}

fn lock(heard: &Mutex<Heard>) -> MutexGuard<'_, Heard> {
    heard.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Listening {
    /// Returns whether it has ended by itself, at the limit or by a failure.
    pub fn is_over(&self) -> bool {
        self.service.is_over()
    }

    pub fn seconds(&self) -> f64 {
        lock(&self.heard).seconds()
    }

    /// Returns the highest sample of the last tenth of a second.
    pub fn level(&self) -> f32 {
        let heard = lock(&self.heard);
        heard.samples.iter().rev().take(heard.rate as usize / 10).fold(0.0, |level, sample| sample.abs().max(level))
    }

    /// Stops, and waits for that. A failure comes with what was heard before it, which may be most of a sentence.
    pub fn finish(mut self) -> (Heard, Option<Error>) {
        self.service.is_stopped.store(true, SeqCst);
        let failure = self.service.join();
        (std::mem::take(&mut *lock(&self.heard)), failure)
    }
}
