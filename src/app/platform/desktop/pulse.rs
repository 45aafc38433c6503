//! Sound on Linux, through the socket of PulseAudio or PipeWire. That needs no library of the system's.

use std::ffi::CString;
use std::io::{BufReader, Read};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use pulseaudio::protocol::stream::{BufferAttr, StreamFlags};
use pulseaudio::protocol::{self, Command, CommandReply, ProtocolError, PulseError};

use crate::app::platform::sound::{Devices, Loudspeaker, Microphone};
use crate::error::{Error, Result};
use crate::media::sound::RATE;

/// The server converts from and to whatever the device has.
const FORM: protocol::SampleSpec =
    protocol::SampleSpec { format: protocol::SampleFormat::Float32Le, channels: 1, sample_rate: RATE };
const BYTES_A_SECOND: u32 = 4 * RATE;
/// This value leaves a buffer's size to the server.
const ANY: u32 = u32::MAX;
/// A headset that has been asleep takes some seconds to wake.
const PATIENCE: Duration = Duration::from_secs(5);

pub struct SystemDevices;

impl Devices for SystemDevices {
    fn loudspeaker(&self) -> Result<Box<dyn Loudspeaker>> {
        let mut server = Server::connect("loudspeaker")?;
        let request = protocol::PlaybackStreamParams {
            sample_spec: FORM,
            channel_map: protocol::ChannelMap::mono(),
            buffer_attr: buffers(BYTES_A_SECOND / 10, ANY),
            flags: StreamFlags { adjust_latency: true, ..Default::default() },
            props: named(protocol::Prop::MediaName, c"Voice"),
            ..Default::default()
        };
        let stream: protocol::CreatePlaybackStreamReply = server.ask(&Command::CreatePlaybackStream(request))?;
        Ok(Box::new(Output { server, channel: stream.channel, room: stream.requested_bytes as usize }))
    }

    fn microphone(&self) -> Result<Box<dyn Microphone>> {
        let mut server = Server::connect("microphone")?;
        let request = protocol::RecordStreamParams {
            sample_spec: FORM,
            channel_map: protocol::ChannelMap::mono(),
            buffer_attr: buffers(ANY, BYTES_A_SECOND / 40),
            flags: StreamFlags { adjust_latency: true, ..Default::default() },
            props: named(protocol::Prop::MediaName, c"Voice"),
            ..Default::default()
        };
        let _: protocol::CreateRecordStreamReply = server.ask(&Command::CreateRecordStream(request))?;
        Ok(Box::new(Input { server, bytes: Vec::new() }))
    }
}

fn buffers(target_length: u32, fragment_size: u32) -> BufferAttr {
    BufferAttr { max_length: ANY, target_length, pre_buffering: ANY, minimum_request_length: ANY, fragment_size }
}

fn named(property: protocol::Prop, name: &std::ffi::CStr) -> protocol::Props {
    let mut properties = protocol::Props::new();
    properties.set(property, CString::from(name));
    properties
}

struct Server {
    socket: BufReader<UnixStream>,
    version: u16,
    /// What errors call the device.
    device: &'static str,
}

enum Message {
    Sound(Vec<u8>),
    /// The server has room for this many more bytes.
    Room(usize),
    Other,
}

impl Server {
    fn connect(device: &'static str) -> Result<Self> {
        let socket = pulseaudio::socket_path_from_env().and_then(|path| UnixStream::connect(path).ok());
        let socket = socket.ok_or_else(|| {
            Error::new(format!("No {device} was found, because neither PulseAudio nor pipewire-pulse answers."))
        })?;
        // A server lets its own user in without the cookie. It asks the system who that is only some time after the
        // connection is made, which may be too late for the greeting.
        rustix::net::sockopt::set_socket_passcred(&socket, true).map_err(Error::new)?;
        socket.set_read_timeout(Some(PATIENCE))?;
        socket.set_write_timeout(Some(PATIENCE))?;
        let mut server = Self { socket: BufReader::new(socket), version: protocol::MAX_VERSION, device };
        let cookie = pulseaudio::cookie_path_from_env().and_then(|path| std::fs::read(path).ok());
        let greeting = protocol::AuthParams {
            version: server.version,
            supports_shm: false,
            supports_memfd: false,
            cookie: cookie.unwrap_or(vec![0; 256]),
        };
        let welcome: protocol::AuthReply = server.ask(&Command::Auth(greeting))?;
        server.version = server.version.min(welcome.version);
        let name = named(protocol::Prop::ApplicationName, c"trustscope");
        let _: protocol::SetClientNameReply = server.ask(&Command::SetClientName(name))?;
        Ok(server)
    }

    /// One request is open at a time, so all can have the same number.
    fn ask<Reply: CommandReply>(&mut self, command: &Command) -> Result<Reply> {
        protocol::write_command_message(self.socket.get_mut(), 0, command, self.version)
            .and_then(|()| protocol::read_reply_message(&mut self.socket, self.version))
            .map(|(_, reply)| reply)
            .map_err(|error| self.failure(&error))
    }

    fn receive(&mut self) -> Result<Message> {
        const COMMAND_CHANNEL: u32 = u32::MAX;
        let header = protocol::read_descriptor(&mut self.socket).map_err(|error| self.failure(&error))?;
        let mut bytes = Vec::new();
        let read = (&mut self.socket).take(header.length.into()).read_to_end(&mut bytes);
        read.map_err(|error| self.failure(&error.into()))?;
        if header.channel != COMMAND_CHANNEL {
            return Ok(Message::Sound(bytes));
        }
        match Command::read_tag_prefixed(&mut bytes.as_slice(), self.version) {
            Ok((_, Command::Request(request))) => Ok(Message::Room(request.length as usize)),
            Ok((_, Command::PlaybackStreamKilled(_) | Command::RecordStreamKilled(_))) => {
                Err(Error::new(format!("The {} has been unplugged or switched off.", self.device)))
            }
            // The server reports much else, some of which the library does not know.
            _ => Ok(Message::Other),
        }
    }

    fn failure(&self, error: &ProtocolError) -> Error {
        let device = self.device;
        Error::new(match error {
            ProtocolError::ServerError(PulseError::NoEntity) => format!("No {device} was found."),
            ProtocolError::ServerError(PulseError::AccessDenied) => {
                format!("The system denies the use of the {device}.")
            }
            ProtocolError::Io(_) => format!("The {device} has stopped answering."),
            other => format!("The {device} cannot be used: {other}."),
        })
    }
}

struct Output {
    server: Server,
    channel: u32,
    /// The bytes that the server has asked for, and not been sent yet.
    room: usize,
}

impl Loudspeaker for Output {
    fn rate(&self) -> u32 {
        RATE
    }

    fn write(&mut self, samples: &[f32]) -> Result<()> {
        while self.room == 0 {
            if let Message::Room(bytes) = self.server.receive()? {
                self.room += bytes;
            }
        }
        let (now, later) = samples.split_at(samples.len().min(self.room.div_ceil(4)));
        let bytes: Vec<u8> = now.iter().flat_map(|sample| sample.to_le_bytes()).collect();
        protocol::write_memblock(self.server.socket.get_mut(), self.channel, &bytes, 0)
            .map_err(|error| self.server.failure(&error))?;
        self.room = self.room.saturating_sub(bytes.len());
        if later.is_empty() { Ok(()) } else { self.write(later) }
    }
}

struct Input {
    server: Server,
    /// The start of a sample whose other bytes are still to come.
    bytes: Vec<u8>,
}

impl Microphone for Input {
    fn rate(&self) -> u32 {
        RATE
    }

    fn read(&mut self) -> Result<Vec<f32>> {
        if let Message::Sound(bytes) = self.server.receive()? {
            self.bytes.extend(bytes);
        }
        let (whole, rest) = self.bytes.as_chunks();
        let samples = whole.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        self.bytes = rest.to_vec();
        Ok(samples)
    }
}
