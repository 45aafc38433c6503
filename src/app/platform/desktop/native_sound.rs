//! Sound on Windows and macOS. Both offer their default devices as samples of `f32`.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};

use crate::app::platform::sound::{Devices, Loudspeaker, Microphone};
use crate::error::{Error, Result};

/// A headset that has been asleep takes some seconds to wake.
const PATIENCE: Duration = Duration::from_secs(5);
const BLOCKS_IN_WAITING: usize = 4;

pub struct SystemDevices;

impl Devices for SystemDevices {
    fn loudspeaker(&self) -> Result<Box<dyn Loudspeaker>> {
        let failure = |error: cpal::Error| Error::new(format!("The loudspeaker cannot be used: {error}."));
        let device = cpal::default_host().default_output_device();
        let device = device.ok_or_else(|| Error::new("No loudspeaker was found."))?;
        let form = device.default_output_config().map_err(failure)?.config();
        let (rate, channels) = (form.sample_rate, usize::from(form.channels));
        let (blocks, coming) = mpsc::sync_channel::<Vec<f32>>(BLOCKS_IN_WAITING);
        let (report_request, requests) = mpsc::sync_channel(1);
        let mut block = Vec::new().into_iter();
        let fill = move |output: &mut [f32], _: &cpal::OutputCallbackInfo| {
            for frame in output.chunks_mut(channels) {
                if block.len() == 0 {
                    block = coming.try_recv().unwrap_or_default().into_iter();
                }
                frame.fill(block.next().unwrap_or(0.0));
            }
            // One report that has not been seen yet is as good as two.
            let _ = report_request.try_send(());
        };
        // A device that fails stops asking for samples, which `write` notices.
        let stream = device.build_output_stream(form, fill, drop, Some(PATIENCE)).map_err(failure)?;
        stream.play().map_err(failure)?;
        Ok(Box::new(Output { _stream: stream, rate, blocks, requests }))
    }

    fn microphone(&self) -> Result<Box<dyn Microphone>> {
        let failure = |error: cpal::Error| Error::new(format!("The microphone cannot be used: {error}."));
        let device = cpal::default_host().default_input_device();
        let device = device.ok_or_else(|| Error::new("No microphone was found."))?;
        let form = device.default_input_config().map_err(failure)?.config();
        let (rate, channels) = (form.sample_rate, usize::from(form.channels));
        let (sender, blocks) = mpsc::channel();
        let take = move |input: &[f32], _: &cpal::InputCallbackInfo| {
            let mixed = input.chunks(channels).map(|frame| frame.iter().sum::<f32>() / channels as f32);
            // Nobody receives the blocks that come while the stream is being closed.
            let _ = sender.send(mixed.collect());
        };
        // A device that fails stops sending samples, which `read` notices.
        let stream = device.build_input_stream(form, take, drop, Some(PATIENCE)).map_err(failure)?;
        stream.play().map_err(failure)?;
        Ok(Box::new(Input { _stream: stream, rate, blocks }))
    }
}

struct Output {
    _stream: cpal::Stream,
    rate: u32,
    blocks: SyncSender<Vec<f32>>,
    /// One comes each time that the device has taken samples.
    requests: Receiver<()>,
}

impl Loudspeaker for Output {
    fn rate(&self) -> u32 {
        self.rate
    }

    fn write(&mut self, samples: &[f32]) -> Result<()> {
        while self.blocks.try_send(samples.to_vec()).is_err() {
            self.requests.recv_timeout(PATIENCE).map_err(|_| Error::new("The loudspeaker has stopped answering."))?;
        }
        Ok(())
    }
}

struct Input {
    _stream: cpal::Stream,
    rate: u32,
    blocks: Receiver<Vec<f32>>,
}

impl Microphone for Input {
    fn rate(&self) -> u32 {
        self.rate
    }

    fn read(&mut self) -> Result<Vec<f32>> {
        self.blocks.recv_timeout(PATIENCE).map_err(|_| Error::new("The microphone has stopped answering."))
    }
}
