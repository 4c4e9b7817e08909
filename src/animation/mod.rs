//! Pictures that move: the camera's way through them, and the files that hold them. No GL.

mod apng;
pub mod flight;
mod gif;
mod mp4;
mod palette;

use crate::format::{host, output, output::Draft};
use anyhow::{Context, Result};
use glam::UVec2;
use image::{RgbImage, RgbaImage, buffer::ConvertBuffer};
use std::path::{Path, PathBuf};

/// The kinds of file that frames can go into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A PNG for each frame.
    Png,
    /// 255 colours, dithered.
    Gif,
    /// An animated PNG, which loses nothing.
    Apng,
    /// H.264, through ffmpeg.
    Mp4,
}

impl Kind {
    /// The kind that a file's ending names.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "png" => Some(Self::Png),
            "gif" => Some(Self::Gif),
            "apng" => Some(Self::Apng),
            "mp4" => Some(Self::Mp4),
            _ => None,
        }
    }

    /// What the user should know about frames of this size and rate in such a file.
    pub fn notice(self, size: UVec2, rate: f64) -> Option<String> {
        match self {
            Self::Gif if rate > gif::FASTEST => {
                Some(format!("a GIF shows at most {} frames a second, so this one plays slower", gif::FASTEST))
            }
            Self::Mp4 if size % 2 != UVec2::ZERO => {
                Some("an MP4 has even sides, so an odd one has its last pixels twice".into())
            }
            _ => None,
        }
    }
}

enum Encoder {
    Png { digits: usize },
    Gif(Box<gif::Gif>, Draft),
    Apng(Box<apng::Apng>, Draft),
    Mp4(mp4::Mp4, Draft),
}

/// An animation that is being written. One that is dropped unfinished leaves no file but a sequence's finished frames.
pub struct Film {
    path: PathBuf,
    encoder: Encoder,
    written: u32,
}

impl Film {
    /// Begins one of `frames` frames, at `rate` a second.
    pub fn begin(path: &Path, kind: Kind, size: UVec2, frames: u32, rate: f64) -> Result<Self> {
        let encoder = match kind {
            Kind::Png => Ok(Encoder::Png { digits: (frames - 1).to_string().len().max(4) }),
            Kind::Gif => {
                let draft = Draft::beside(path)?;
                gif::Gif::begin(draft.path(), size, rate).map(|gif| Encoder::Gif(gif.into(), draft))
            }
            Kind::Apng => {
                let draft = Draft::beside(path)?;
                apng::Apng::begin(draft.path(), size, frames, rate).map(|apng| Encoder::Apng(apng.into(), draft))
            }
            Kind::Mp4 => {
                let draft = Draft::for_program(path)?;
                mp4::Mp4::begin(draft.path(), size, rate).map(|mp4| Encoder::Mp4(mp4, draft))
            }
        };
        Ok(Self {
            path: path.into(),
            encoder: encoder.with_context(|| cannot_write(path))?,
            written: 0,
        })
    }

    /// Adds the next frame.
    pub fn add(&mut self, picture: &RgbaImage) -> Result<()> {
        let colours = || -> RgbImage { picture.convert() };
        let number = self.written;
        self.written += 1;

        let added = match &mut self.encoder {
            Encoder::Gif(gif, _) => gif.add(&colours()),
            Encoder::Apng(apng, _) => apng.add(&colours()),
            Encoder::Mp4(mp4, _) => mp4.add(&colours()),
            &mut Encoder::Png { digits } => {
                let file = with_ending(&self.path, &format!("-{number:0digits$}.png"));
                return output::write(&file, &output::png_bytes(picture)?);
            }
        };
        added.with_context(|| cannot_write(&self.path))
    }

    /// Ends it, and gives the file its name.
    pub fn finish(self) -> Result<()> {
        let (finished, draft) = match self.encoder {
            Encoder::Png { digits } => {
                self.earlier_frames_notice(digits)
                    .inspect(|notice| host::tell(notice));
                return Ok(());
            }
            Encoder::Gif(gif, draft) => (gif.finish(), draft),
            Encoder::Apng(apng, draft) => (apng.finish(), draft),
            Encoder::Mp4(mp4, draft) => (mp4.finish(), draft),
        };
        finished.with_context(|| cannot_write(&self.path))?;
        draft.commit()
    }

    /// What to say of frames that an earlier run has left among this one's. They are the user's to remove.
    fn earlier_frames_notice(&self, digits: usize) -> Option<String> {
        let start = with_ending(&self.path, "-");
        let start = start.file_name()?.to_string_lossy();
        let is_earlier = |name: &str| -> Option<bool> {
            let number = name.strip_prefix(&*start)?.strip_suffix(".png")?;
            let is_ours = number.len() == digits && number.parse::<u32>().ok()? < self.written;
            Some(number.len() >= 4 && number.bytes().all(|digit| digit.is_ascii_digit()) && !is_ours)
        };

        let entries = self.path.with_file_name(".").read_dir().ok()?.flatten();
        let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
        let earlier: Vec<String> = names.filter(|name| is_earlier(name) == Some(true)).collect();
        match (earlier.iter().min()?, earlier.iter().max()?, earlier.len()) {
            (only, _, 1) => Some(format!("{only} is left from an earlier run; remove it before making a film")),
            (first, last, count) => Some(format!(
                "{count} frames are left from an earlier run, {first} to {last}; remove them before making a film"
            )),
        }
    }
}

/// The path with this in place of its extension.
fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(ending);
    path.with_file_name(name)
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
