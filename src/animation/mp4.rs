//! MP4, by piping frames to ffmpeg.

use crate::format::complaints::Complaints;
use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::UVec2;
use image::RgbImage;
use std::{
    ffi::OsString,
    fs::File,
    io::{self, ErrorKind, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
};

/// Players want 4:2:0, and assume BT.709.
const FILTERS: &str = "scale=out_color_matrix=bt709,format=yuv420p";

/// An ffmpeg that is taking frames.
pub struct Mp4 {
    ffmpeg: Child,
    complaints: Complaints,
    path: PathBuf,
    /// 4:2:0 needs even sides.
    size: UVec2,
}

impl Mp4 {
    /// Starts ffmpeg.
    pub fn begin(path: &Path, size: UVec2, rate: f64) -> Result<Self> {
        let size = size + size % 2;

        // Without this, a name with a colon would be taken for a protocol.
        let mut output = OsString::from("file:");
        output.push(path);

        let mut command = Command::new("ffmpeg");
        command.args(["-v", "error", "-y", "-f", "rawvideo", "-pixel_format", "rgb24"]);
        command.args(["-video_size", &format!("{}x{}", size.x, size.y), "-framerate", &rate.to_string(), "-i", "-"]);
        // The codec's name stands for whichever encoder of it this ffmpeg has, libx264 first.
        command.args(["-c:v", "h264", "-crf", "18", "-vf", FILTERS, "-colorspace", "bt709"]);
        command.args(["-movflags", "+faststart", "-f", "mp4"]).arg(output);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped());

        match command.spawn() {
            Ok(mut ffmpeg) => Ok(Self {
                complaints: Complaints::of(&mut ffmpeg),
                ffmpeg,
                path: path.into(),
                size,
            }),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                bail!("an MP4 needs ffmpeg, which is not on the PATH; install it, or write a .gif or an .apng")
            }
            Err(error) => Err(error).context("cannot start ffmpeg"),
        }
    }

    /// Adds a frame. An odd side has its last row or column twice.
    pub fn add(&mut self, picture: &RgbImage) -> Result<()> {
        let (width, height) = picture.dimensions();
        let even = RgbImage::from_fn(self.size.x, self.size.y, |x, y| picture[(x.min(width - 1), y.min(height - 1))]);

        let input = self.ffmpeg.stdin.as_mut().context("ffmpeg has ended")?;
        match input.write_all(&even) {
            Ok(()) => Ok(()),
            Err(error) => self.wait().and(Err(anyhow!("ffmpeg stopped reading: {error}"))),
        }
    }

    /// Waits for ffmpeg to end the file.
    pub fn finish(mut self) -> Result<()> {
        self.wait()?;

        let is_whole = File::open(&self.path).and_then(is_whole).unwrap_or(false);
        ensure!(is_whole, "ffmpeg left it unfinished, so the disk may be full");
        Ok(())
    }

    fn wait(&mut self) -> Result<()> {
        // Waiting closes its input.
        let status = self.ffmpeg.wait()?;
        let complaints = self.complaints.text();
        ensure!(status.success(), "ffmpeg failed to write H.264 ({status}): {complaints}");

        // It exits with 0 after failing to write a file's end.
        ensure!(!complaints.contains("Error"), "ffmpeg failed: {complaints}");
        Ok(())
    }
}

impl Drop for Mp4 {
    fn drop(&mut self) {
        _ = self.ffmpeg.kill();
        _ = self.ffmpeg.wait();
    }
}

/// An MP4 is a row of boxes, each with its length and its name. They must fill the file, and one must be the index.
fn is_whole(mut file: File) -> io::Result<bool> {
    let end = file.metadata()?.len();
    let (mut start, mut has_index) = (0_u64, false);
    while start < end {
        let mut header = [[0_u8; 4]; 2];
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(header.as_flattened_mut())?;

        let mut long_length = [0_u8; 8];
        let length: u64 = match u32::from_be_bytes(header[0]) {
            1 => file
                .read_exact(&mut long_length)
                .map(|()| u64::from_be_bytes(long_length))?,
            short => short.into(),
        };
        if length < 8 {
            return Ok(false);
        }

        has_index |= header[1] == *b"moov";
        start = start.saturating_add(length);
    }
    Ok(start == end && has_index)
}
