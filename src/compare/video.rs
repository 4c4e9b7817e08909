//! The frames of a video file or of another program's window, through ffmpeg.

use super::window_grab;
use crate::format::complaints::Complaints;
use anyhow::{Context, Result, anyhow, bail, ensure};
use image::{DynamicImage, RgbaImage, codecs::pnm::PnmDecoder};
use serde_json::Value;
use std::{
    ffi::OsString,
    fs::File,
    io::{self, BufRead, BufReader, ErrorKind},
    path::Path,
    process::{Child, ChildStdout, Command, Stdio},
    sync::mpsc::{self, Receiver, SyncSender, TrySendError},
    thread,
};

const ENDINGS: [&str; 13] =
    ["mp4", "m4v", "mov", "mkv", "webm", "avi", "wmv", "flv", "ogv", "mpg", "mpeg", "ts", "gif"];
/// The longest file in seconds, and the longest side of its frames.
const LONGEST: f64 = 1800.0;
const LARGEST: u64 = 8192;
/// The most frames that are read for each second of a file, and those of a window.
const FASTEST: f64 = 30.0;
const LIVE_RATE: f64 = 15.0;

/// A frame, and how many seconds into the video it is.
pub type TimedFrame = (f64, RgbaImage);

/// A video that is being read. Dropping it ends ffmpeg.
pub struct Video {
    /// Its frames for each second.
    pub rate: f64,
    /// Its length in seconds; a window has none.
    pub seconds: Option<f64>,
    ffmpeg: Child,
    frames: Receiver<Result<TimedFrame>>,
    complaints: Complaints,
    peeked: Option<TimedFrame>,
    has_begun: bool,
}

/// Whether a path has the ending of a video.
pub fn is_video(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

impl Video {
    /// Opens a file, once it has been found whole.
    pub fn open(path: &Path) -> Result<Self> {
        File::open(path)?;

        // Without this, a name with a colon would be taken for a protocol.
        let mut name = OsString::from("file:");
        name.push(path);
        let input = ["-protocol_whitelist".into(), "file".into(), "-i".into(), name];

        let (rate, seconds) = probe(&input)?;
        Self::start(&input, rate.min(FASTEST), Some(seconds))
    }

    /// Captures the window with this title. Frames that come while nobody waits for one are dropped.
    pub fn capture(title: &str) -> Result<Self> {
        let rate = ["-framerate".into(), LIVE_RATE.to_string()];
        let input: Vec<OsString> = rate
            .into_iter()
            .chain(window_grab::options(title)?)
            .map(OsString::from)
            .collect();
        Self::start(&input, LIVE_RATE, None)
    }

    /// The picture of the next frame, which stays the next.
    pub fn peek(&mut self) -> Result<&RgbaImage> {
        let frame = self.next_frame()?.context("it has no more frames")?;
        Ok(&self.peeked.insert(frame).1)
    }

    /// The next frame, until the file ends or the window closes.
    pub fn next_frame(&mut self) -> Result<Option<TimedFrame>> {
        if let Some(frame) = self.peeked.take() {
            return Ok(Some(frame));
        }
        if let Ok(frame) = self.frames.recv() {
            self.has_begun = true;
            return frame.map(Some);
        }

        self.ffmpeg.wait()?;
        let complaints = self.complaints.text().as_bytes();

        // A window that closes is an error to ffmpeg.
        let is_whole = self.has_begun && (self.seconds.is_none() || complaints.is_empty());
        ensure!(is_whole, "ffmpeg could not read it to its end: {}", gist(complaints));
        Ok(None)
    }

    fn start(input: &[OsString], rate: f64, seconds: Option<f64>) -> Result<Self> {
        let mut command = Command::new("ffmpeg");
        command.args(["-v", "error", "-nostdin"]).args(input);
        command.args([
            "-map",
            "0:v:0",
            "-vf",
            &format!("fps={rate}"),
            "-sws_flags",
            "bicubic+accurate_rnd+full_chroma_int",
        ]);
        command.args(["-pix_fmt", "rgb24", "-c:v", "ppm", "-f", "image2pipe", "-"]);
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut ffmpeg = command.spawn().map_err(|error| not_started("ffmpeg", error))?;

        let output = ffmpeg.stdout.take().context("ffmpeg has no output")?;
        let (sender, frames) = mpsc::sync_channel(0);
        thread::spawn(move || hand_over(output, &sender, rate, seconds.is_none()));
        let complaints = Complaints::of(&mut ffmpeg);
        Ok(Self {
            rate,
            seconds,
            ffmpeg,
            frames,
            complaints,
            peeked: None,
            has_begun: false,
        })
    }
}

impl Drop for Video {
    fn drop(&mut self) {
        _ = self.ffmpeg.kill();
        _ = self.ffmpeg.wait();
    }
}

/// Decodes frames until they end or nobody wants any more.
fn hand_over(output: ChildStdout, sender: &SyncSender<Result<TimedFrame>>, rate: f64, is_live: bool) {
    let mut output = BufReader::new(output);
    for number in 0_u32.. {
        if !output.fill_buf().is_ok_and(|bytes| !bytes.is_empty()) {
            return;
        }

        let picture = PnmDecoder::new(&mut output).and_then(DynamicImage::from_decoder);
        let frame = picture
            .map(|picture| (f64::from(number) / rate, picture.into_rgba8()))
            .context("ffmpeg's frame");
        let is_unwanted = match is_live && number > 0 {
            true => matches!(sender.try_send(frame), Err(TrySendError::Disconnected(_))),
            false => sender.send(frame).is_err(),
        };
        if is_unwanted {
            return;
        }
    }
}

/// The frame rate and the length of a file. Going through its packets is quick, and finds one that is cut off.
fn probe(input: &[OsString]) -> Result<(f64, f64)> {
    let entries = "stream=width,height,avg_frame_rate,nb_frames,nb_read_packets:format=duration";
    let mut command = Command::new("ffprobe");
    command.args(["-v", "error", "-select_streams", "v:0", "-count_packets", "-of", "json", "-show_entries", entries]);
    let output = command
        .args(input)
        .stdin(Stdio::null())
        .output()
        .map_err(|error| not_started("ffprobe", error))?;
    ensure!(
        output.status.success() && output.stderr.is_empty(),
        "it is cut off, damaged or no video: {}",
        gist(&output.stderr)
    );

    let facts: Value = serde_json::from_slice(&output.stdout).context("ffprobe's answer")?;
    let stream = &facts["streams"][0];
    let number = |value: &Value| value.as_str()?.parse::<f64>().ok();
    let Some(packets) = number(&stream["nb_read_packets"]).filter(|&packets| packets > 0.0) else {
        bail!("it has no pictures");
    };

    let fraction = stream["avg_frame_rate"]
        .as_str()
        .and_then(|text| text.split_once('/'));
    let rate = fraction.and_then(|(frames, seconds)| Some(frames.parse::<f64>().ok()? / seconds.parse::<f64>().ok()?));
    let rate = rate.filter(|rate| rate.is_normal()).unwrap_or(LIVE_RATE);
    let seconds = number(&facts["format"]["duration"]).unwrap_or(packets / rate);
    ensure!(seconds <= LONGEST, "it lasts {seconds:.0} s, and the limit is {LONGEST} s");

    let [width, height] = ["width", "height"].map(|side| stream[side].as_u64().unwrap_or_default());
    ensure!(width.max(height) <= LARGEST, "its frames are {width}x{height}, and the limit is {LARGEST} a side");
    Ok((rate, seconds))
}

fn not_started(program: &str, error: io::Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::NotFound => {
            anyhow!("reading a video needs ffmpeg, and `{program}` is not on the PATH; install ffmpeg")
        }
        _ => anyhow!("cannot start {program}: {error}"),
    }
}

/// The first of ffmpeg's complaints, without the name and the address of the part that made it.
fn gist(complaints: &[u8]) -> String {
    let complaints = String::from_utf8_lossy(complaints);
    let first = complaints.lines().next().unwrap_or("it gave no frame");
    first.split_once("] ").map_or(first, |(_, rest)| rest).into()
}
