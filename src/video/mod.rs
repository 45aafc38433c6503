//! Writes videos, frames, single pictures, handouts and interactive pages. The window and the command line both export
//! through here.

mod frames;
mod gif;
mod handout;
mod interactive_page;
#[cfg(feature = "mp4")]
mod mp4;
mod size;
mod snapshot;
mod soundtrack;
mod stretch;
mod subtitles;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

pub use handout::{Handout, HandoutKind};
pub use interactive_page::InteractivePage;
pub use size::Size;
pub use snapshot::{Medium, Snapshot};
use soundtrack::Soundtrack;
pub use stretch::Stretch;
use subtitles::Subtitles;

use crate::compose::Part;
use crate::error::{Error, Result, ensure};
use crate::files::{self, Output, draft};
use crate::pausable::AtOnce;
use crate::picture::{Picture, Pixels, Rasterizer, Theme, fonts};
use crate::progress::Progress;
use crate::scene::{Comparison, Scene};
use crate::show::{Show, ShowRenderer};
use crate::view::View;

const MAX_HOURS: f64 = 4.0;
pub const GIF_IS_SILENT: &str = "A GIF is silent, so the voice is left out. An MP4 has it.";

/// An encoder takes frames in order, and gets the same `Arc` again for a frame that has not changed. If it is dropped
/// unfinished, it leaves nothing behind.
trait Encoder {
    fn add(&mut self, frame: &Arc<Pixels>) -> Result<()>;
    fn finish(self: Box<Self>) -> Result<()>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Mp4,
    Gif,
    Frames,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match files::extension(path).as_str() {
            _ if path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) => Ok(Self::Frames),
            "mp4" => Ok(Self::Mp4),
            "gif" => Ok(Self::Gif),
            _ if path.is_dir() => Ok(Self::Frames),
            _ => Err(Error::new(
                "A video is written as .mp4 or .gif, or as PNG frames into a folder whose name ends in /.",
            )
            .in_file(path)),
        }
    }

    pub fn usual_size(self) -> Size {
        if self == Self::Gif { Size::new(960, 540) } else { Size::new(1920, 1080) }
    }

    pub fn usual_fps(self) -> u32 {
        if self == Self::Gif { 25 } else { 30 }
    }
}

/// What a video plays. A speed is in rounds per second.
pub enum VideoContent {
    /// The scene's script, which begins at `speed`. If a world is given, it stands `beside` the scene throughout.
    Script { speed: Option<f64>, beside: Option<Comparison> },
    /// The run from round 0, under one view. [`Show::plain`] chooses `rounds` and `speed` if they are `None`.
    Run { view: Box<View>, rounds: Option<u32>, speed: Option<f64> },
}

impl VideoContent {
    fn show(self, scene: &Scene, progress: &Progress) -> Result<Show> {
        match self {
            Self::Run { view, rounds, speed } => Show::plain(scene, *view, rounds, speed, progress),
            Self::Script { speed, beside } => {
                let mut show = Show::of_script(scene, speed, &progress.uncounted()).at_once()?;
                if let Some(comparison) = &beside {
                    show.compare_throughout(comparison);
                }
                Ok(show)
            }
        }
    }
}

/// An export whose destination and settings are known to be good.
pub struct Video {
    path: PathBuf,
    format: Format,
    size: Size,
    fps: u32,
    theme: &'static Theme,
    notices: Vec<String>,
}

impl Video {
    pub fn plan(path: &Path, size: Option<Size>, fps: Option<u32>, theme: &'static Theme) -> Result<Self> {
        let format = Format::of(path)?;
        let (asked, fps) = (size.unwrap_or(format.usual_size()).checked()?, fps.unwrap_or(format.usual_fps()));
        // Browsers slow a GIF right down where a frame lasts under 20 ms.
        let fastest = if format == Format::Gif { 50 } else { 120 };
        ensure((1..=fastest).contains(&fps), || {
            format!("This format takes from 1 to {fastest} frames a second, not {fps}.")
        })?;
        let size = asked.even();
        let notices =
            Vec::from_iter((size != asked).then(|| format!("A video's sides must be even, so {asked} became {size}.")));
        let video = Self { path: path.into(), format, size, fps, theme, notices };
        video.encoder(1, None)?;
        Ok(video)
    }

    #[cfg_attr(not(feature = "mp4"), expect(unused_variables))]
    fn encoder(&self, frame_count: u32, sound: Option<Soundtrack>) -> Result<Box<dyn Encoder>> {
        Ok(match self.format {
            Format::Frames => Box::new(frames::Frames::create(&self.path, sound)?),
            Format::Gif => Box::new(gif::Gif::new(Output::create(&self.path)?, self.size, self.fps, self.theme)?),
            #[cfg(feature = "mp4")]
            Format::Mp4 => {
                Box::new(mp4::Mp4::new(Output::create(&self.path)?, self.size, self.fps, frame_count, sound)?)
            }
            #[cfg(not(feature = "mp4"))]
            Format::Mp4 => return Err(Error::new("This build leaves out MP4. Write a .gif, or PNG frames.")),
        })
    }

    /// A file that writing a video to `path` would replace.
    pub fn would_replace(path: &Path) -> Option<PathBuf> {
        let file = if Format::of(path) == Ok(Format::Frames) { path.join(frames::name(0)) } else { path.into() };
        file.is_file().then_some(file)
    }

    /// Returns whether this video does not exist yet, but one of the same name in the other format does. Any subtitles
    /// of that name then belong to that other video.
    fn has_namesake(&self) -> bool {
        !self.path.exists() && ["mp4", "gif"].iter().any(|other| self.path.with_extension(other).is_file())
    }

    /// Works out what the video will show. That is quick, compared with drawing it.
    pub fn prepare(self, scene: &Scene, content: VideoContent, progress: &Progress) -> Result<PreparedVideo> {
        let show = content.show(scene, progress)?;
        show.check_attachments()?;
        let mut warnings = [&self.notices[..], &show.notices].concat();
        warnings.extend(scene.setup.rules.warning_past_data(show.last_round));
        if show.has_voice() && self.format == Format::Gif {
            warnings.push(GIF_IS_SILENT.into());
        }
        if !show.has_voice() && self.format == Format::Frames && self.path.join(frames::SOUND_FILE).is_file() {
            warnings
                .push(format!("These frames have no sound. The folder's {} is an earlier one.", frames::SOUND_FILE));
        }
        Ok(PreparedVideo { video: self, show, warnings })
    }

    fn render(&self, show: &Show, stretch: Stretch, progress: &Progress) -> Result<Written> {
        let frames = stretch.frames(show.seconds(), self.fps)?;
        let time_of = |frame: u64| frame as f64 / f64::from(self.fps);
        let seconds = time_of(frames.end - frames.start);
        ensure(seconds <= MAX_HOURS * 3600.0, || {
            format!(
                "The video would last {:.0} hours, past the limit of {MAX_HOURS}. Raise the speed.",
                seconds / 3600.0
            )
        })?;
        let count = (frames.end - frames.start) as u32;
        progress.expect(count.into());
        let is_folder = self.format == Format::Frames;
        let subtitle_path = if is_folder { self.path.join("captions") } else { self.path.clone() };
        let subtitles = Subtitles::of(show, time_of(frames.start)..stretch.to, subtitle_path);
        if !is_folder {
            subtitles.check_writable()?;
        }
        let leaves_subtitles = subtitles.is_empty() && self.has_namesake();

        let mut encoder = self.encoder(count, Soundtrack::of(show, time_of(frames.start)..time_of(frames.end)))?;
        std::thread::scope(|scope| -> Result<()> {
            // Drawing runs beside encoding, and never more than a frame ahead.
            let (sender, receiver) = mpsc::sync_channel(1);
            scope.spawn(move || self.draw_frames(show, frames, &sender));
            for frame in receiver {
                progress.check()?;
                progress.advance();
                encoder.add(&frame?)?;
            }
            Ok(())
        })?;
        ensure(progress.done() >= count.into(), || "Drawing stopped early.")?;
        let spare_name = draft::free_name_beside(&self.path);
        if let Err(error) = encoder.finish() {
            // A video that could not replace the existing file is kept under a spare name, and still needs its
            // subtitles.
            let written = if is_folder {
                subtitles.write()
            } else if spare_name.is_file() {
                subtitles.beside(spare_name).write()
            } else {
                return Err(error);
            };
            return Err(match written {
                Ok(_) => error,
                Err(second) => Error::new(format!("{error}\n{second}")),
            });
        }
        let mut warnings = Vec::from_iter(fonts::missing_letters(show.texts()));
        if !leaves_subtitles {
            warnings.extend(subtitles.write()?);
        }
        let sound = if show.has_voice() && self.format != Format::Gif { ", with sound" } else { "" };
        let summary = format!("Wrote {}: {count} frames of {}, {seconds:.1} s{sound}.", self.path.display(), self.size);
        Ok(Written { summary, warnings })
    }

    /// Stops early if nobody receives the frames any more.
    fn draw_frames(&self, show: &Show, frames: Range<u64>, sender: &mpsc::SyncSender<Result<Arc<Pixels>>>) {
        let mut renderer = ShowRenderer::new(self.theme);
        let mut rasterizer = Rasterizer::default();
        let mut previous: Option<(Picture, Arc<Pixels>)> = None;
        for index in frames {
            let picture = renderer
                .picture(show.at(index as f64 / f64::from(self.fps)), self.size.points(), Part::Whole)
                .at_once();
            let frame = match previous.take().filter(|(drawn, _)| *drawn == picture) {
                Some((_, frame)) => Ok(frame),
                None => rasterizer.rasterize(&picture, self.size.pixels(), self.size.scale()).at_once().map(Arc::new),
            };
            if let Ok(frame) = &frame {
                previous = Some((picture, frame.clone()));
            }
            if sender.send(frame).is_err() {
                return;
            }
        }
    }
}

pub struct PreparedVideo {
    video: Video,
    show: Show,
    /// The warnings that are known before drawing begins. Any that the caller does not take are returned at the end.
    pub warnings: Vec<String>,
}

impl PreparedVideo {
    pub fn render(self, stretch: Stretch, progress: &Progress) -> Result<Written> {
        let written = self.video.render(&self.show, stretch, progress)?;
        Ok(Written { warnings: [self.warnings, written.warnings].concat(), ..written })
    }
}

/// What an export has to say.
pub struct Written {
    /// A sentence on what was written.
    pub summary: String,
    /// What the user should not miss.
    pub warnings: Vec<String>,
}
