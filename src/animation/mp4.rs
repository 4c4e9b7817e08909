//! MP4, by piping frames to ffmpeg.

use anyhow::{Context, Result, anyhow, bail};
use glam::UVec2;
use image::RgbImage;
use std::{
    ffi::OsString,
    fs::File,
    io::{ErrorKind, Read, Seek, Write},
    path::Path,
    process::{Child, Command, Stdio},
};

/// Players want even sides and 4:2:0, and assume BT.709.
const FILTERS: &str = "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709,format=yuv420p";

/// An ffmpeg that is taking frames.
pub struct Mp4 {
    ffmpeg: Child,
    /// What it has complained of. A pipe could fill up and stop it.
    log: File,
}

impl Mp4 {
    /// Starts ffmpeg.
    pub fn begin(path: &Path, size: UVec2, rate: f64) -> Result<Self> {
        // Without this, a name with a colon would be taken for a protocol.
        let mut output = OsString::from("file:");
        output.push(path);

        let log = tempfile::tempfile()?;
        let mut command = Command::new("ffmpeg");
        command.args(["-v", "error", "-y", "-f", "rawvideo", "-pixel_format", "rgb24"]);
        command.args(["-video_size", &format!("{}x{}", size.x, size.y), "-framerate", &rate.to_string(), "-i", "-"]);
        command.args(["-vf", FILTERS, "-colorspace", "bt709", "-crf", "18", "-movflags", "+faststart", "-f", "mp4"]);
        command
            .arg(output)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(log.try_clone()?);

        match command.spawn() {
            Ok(ffmpeg) => Ok(Self { ffmpeg, log }),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                bail!("an MP4 needs ffmpeg, which is not on the PATH; install it, or write a .gif or an .apng")
            }
            Err(error) => Err(error).context("cannot start ffmpeg"),
        }
    }

    /// Adds a frame.
    pub fn add(&mut self, picture: &RgbImage) -> Result<()> {
        let input = self.ffmpeg.stdin.as_mut().context("ffmpeg has ended")?;
        match input.write_all(picture) {
            Ok(()) => Ok(()),
            Err(error) => self.wait().and(Err(anyhow!("ffmpeg stopped reading: {error}"))),
        }
    }

    /// Waits for ffmpeg to end the file.
    pub fn finish(mut self) -> Result<()> {
        self.wait()
    }

    fn wait(&mut self) -> Result<()> {
        // Waiting closes its input.
        let status = self.ffmpeg.wait()?;
        if status.success() {
            return Ok(());
        }

        let mut complaints: Vec<u8> = Vec::new();
        self.log.rewind()?;
        self.log.read_to_end(&mut complaints)?;
        bail!("ffmpeg failed ({status}): {}", String::from_utf8_lossy(&complaints).trim())
    }
}

impl Drop for Mp4 {
    fn drop(&mut self) {
        _ = self.ffmpeg.kill();
        _ = self.ffmpeg.wait();
    }
}
