//! Comparing with a video or with another program's window: in our own window, or as a film.

use super::{arguments::Compare, figures, fitter::Fitter};
use crate::{
    animation::{Film, Kind},
    cli::{console, view},
    compare::{film::SideBySide, region::Region, screenshot::Layout, track::Tracked, video::Video},
    land::statistics::percentile,
    viewer::{Desktop, Reference},
};
use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use std::path::Path;

pub fn run(compare: &Compare) -> Result<()> {
    compare.check_output("film", &["mp4", "gif"])?;
    let (name, video) = match (&compare.with, compare.live.as_deref().unwrap_or_default()) {
        (Some(file), _) => (file.display().to_string(), Video::open(file)),
        (None, title) => (format!("--live {title}"), Video::capture(title)),
    };
    let mut video = video.context(name.clone())?;
    let first = video.peek().context(name.clone())?.clone();
    compare.check_regions(&name, &first)?;
    if !compare.wants_window() {
        return measure(compare, &mut video).context(name);
    }

    let desktop = Desktop::connect().context("no window can open; -o writes a film, and --json the figures")?;
    let (crop, masks) = (compare.crop, compare.masks());
    let reference = Reference {
        layout: Layout::unscaled(crop.unwrap_or(Region::whole(&first)), masks.clone().unwrap_or_default()),
        picture: first,
        crop,
        masks,
        own_size: compare.request()?.load()?.settings.size(),
        asked: compare.request()?,
        video: Some(video),
    };
    let mut launch = view::launch(compare.request()?, &compare.options, Some(reference))?;
    // It opens with room for two panes.
    launch.scene.settings.frame.width *= 2;
    desktop.show(launch)
}

/// Follows the video to its end, writes the film and prints the figures.
fn measure(compare: &Compare, video: &mut Video) -> Result<()> {
    let mut recorder = compare.output.as_deref().map(|path| Recorder::new(path, video));
    let mut frames: Vec<Value> = Vec::new();
    let mut summary = Value::Null;
    Fitter::new(compare)?.follow(video, |frame| {
        let mut figures = figures::of_fit(&frame.fit);
        if frames.is_empty() {
            summary = figures.clone();
            figures::add_layout(&mut summary, &frame.fit.layout);
        }
        figures["at"] = json!(frame.at);
        frames.push(figures);
        recorder.as_mut().map_or(Ok(()), |recorder| recorder.add(&frame))
    })?;
    recorder
        .and_then(|recorder| recorder.film)
        .map_or(Ok(()), |(film, _)| film.finish())?;

    let (count, unsure) = (frames.len(), frames.iter().filter(|frame| frame["found"] == false).count());
    let median = percentile(
        frames
            .iter()
            .filter_map(|frame| Some(frame["mean_error"].as_f64()? as f32)),
        0.5,
    );
    let is_followed = 2 * unsure < count;
    console::tell(&format!(
        "sure of the camera in {} of {count} frames; the median error is {median:.2}",
        count - unsure
    ));

    summary["mean_error"] = json!(median);
    summary["found"] = json!(is_followed);
    summary["frames"] = frames.into();
    console::print(&format!("{summary:#}"))?;
    ensure!(is_followed, "the camera was lost in most of it");
    Ok(())
}

/// Writes a film that keeps the video's time, though frames of that may have been skipped.
struct Recorder<'a> {
    path: &'a Path,
    rate: f64,
    seconds: Option<f64>,
    /// It begins with the first frame, which gives its size.
    film: Option<(Film, SideBySide)>,
    /// The time that has been written up to.
    written: Option<f64>,
}

impl<'a> Recorder<'a> {
    fn new(path: &'a Path, video: &Video) -> Self {
        Self {
            path,
            rate: video.rate,
            seconds: video.seconds,
            film: None,
            written: None,
        }
    }

    fn add(&mut self, frame: &Tracked) -> Result<()> {
        let (film, layout) = match &mut self.film {
            Some(begun) => begun,
            none => {
                let layout = SideBySide::new(frame.fit.layout.crop.size(), self.seconds);
                let kind = Kind::of(self.path).unwrap_or(Kind::Mp4);
                none.insert((Film::begin(self.path, kind, layout.size(), u32::MAX, self.rate)?, layout))
            }
        };

        let picture = layout.frame(frame);
        let repeats = self
            .written
            .replace(frame.at)
            .map_or(1.0, |written| ((frame.at - written) * self.rate).round());
        (0..repeats as u32).try_for_each(|_| film.add(&picture))
    }
}
