//! `glscape bench`: frame times, and where they go.

use super::console::{self, word};
use super::options::{HeadlessScene, SceneOptions};
use crate::format::host::Task;
use crate::gl::timer::Timer;
use crate::scene::{Request, Scene, frame::passes::PassRecord};
use anyhow::Result;
use serde_json::{Value, json};
use std::{path::PathBuf, time::Instant};

/// Frames drawn first and not timed: drivers compile shaders when they are first used.
const WARM_UP: u32 = 3;
/// The scene's time moves on by this much each frame.
const TIME_STEP: f64 = 1.0 / 60.0;
/// The most frames drawn again to time each pass.
const PROFILED: u32 = 15;

/// Measure how long a scene's frames take
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape bench valley --set quality=low
  glscape bench nature --turn 0.25 --baseline --json")]
pub struct Bench {
    /// A built-in name, a .toml scene file, or a heightmap
    scene: PathBuf,
    /// How many frames to time
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Turn the camera by this much each frame
    #[arg(long, value_name = "DEG", default_value = "0", allow_hyphen_values = true, value_parser = parse_angle)]
    turn: f32,
    /// Switch off every speed-up that the original lacked
    #[arg(long)]
    baseline: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: SceneOptions,
}

fn parse_angle(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|angle| (-360.0..=360.0).contains(angle))
        .ok_or("expected a number from -360 to 360")
}

impl Bench {
    pub fn run(self) -> Result<()> {
        let scene = Request { baseline: self.baseline, ..self.options.request(&self.scene)? }.load()?;
        let mut running = self.options.set_up(&scene)?;
        let task = Task::begin("drawing the frames");
        for frame in 0..WARM_UP {
            self.frame(&mut running, &scene, f64::from(frame) - f64::from(WARM_UP), None)?;
        }

        let mut timer = Timer::new(&running.headless.gpu);
        let mut times = Vec::new();
        let mut gpu_times = Vec::new();
        for frame in 0..self.frames {
            times.push(self.frame(&mut running, &scene, frame.into(), timer.as_mut())?);
            gpu_times.extend(timer.as_mut().and_then(Timer::milliseconds));
        }

        // Timing every pass slows a frame down, so that gets a run of its own. A GPU's first answers come late.
        running.renderer.passes.timed = true;
        self.frame(&mut running, &scene, 0.0, None)?;
        let mut profile = |frame: u32| {
            self.frame(&mut running, &scene, frame.into(), None)
                .map(|_| running.renderer.passes.records.clone())
        };
        let frames = (0..self.frames).step_by(self.frames.div_ceil(PROFILED) as usize);
        let profiles: Vec<Vec<PassRecord>> = frames.map(&mut profile).collect::<Result<_>>()?;
        running.headless.gpu.check("drawing the frames")?;
        drop(task);

        let mut report = self.report(&running, &times, &profiles);
        if !gpu_times.is_empty() {
            report["gpu_ms"] = percentile(&gpu_times, 0.5).into();
        }
        console::print(&if self.json { format!("{report:#}") } else { in_words(&report) })
    }

    /// Draws frame `number` to the end, and returns its milliseconds.
    fn frame(
        &self,
        running: &mut HeadlessScene,
        scene: &Scene,
        number: f64,
        mut timer: Option<&mut Timer>,
    ) -> Result<f64> {
        let mut camera = scene.settings.camera.clone();
        camera.turn(self.turn * number as f32);

        let start = Instant::now();
        if let Some(timer) = &mut timer {
            timer.begin();
        }
        running
            .renderer
            .draw(running.headless.target, &camera, scene.settings.frame.time + number * TIME_STEP)?;
        if let Some(timer) = timer {
            timer.end();
        }
        unsafe { running.headless.gpu.finish() };
        Ok(start.elapsed().as_secs_f64() * 1000.0)
    }

    fn report(&self, running: &HeadlessScene, times: &[f64], profiles: &[Vec<PassRecord>]) -> Value {
        let median_of = |pass: usize, part: fn(&PassRecord) -> f64| -> f64 {
            percentile(
                &profiles
                    .iter()
                    .map(|records| part(&records[pass]))
                    .collect::<Vec<f64>>(),
                0.5,
            )
        };
        let pass = |(index, record): (usize, &PassRecord)| -> Value {
            json!({
                "name": &*record.name,
                "median_ms": median_of(index, |record| record.milliseconds),
                "triangles": median_of(index, |record| record.work.triangles as f64) as u64,
                "draw_calls": median_of(index, |record| record.work.draws as f64) as u64,
            })
        };
        let passes: Vec<Value> = profiles[0].iter().enumerate().map(pass).collect();
        let total = |field: &str| -> u64 { passes.iter().filter_map(|pass| pass[field].as_u64()).sum() };
        json!({
            "scene": running.renderer.scene().name,
            "renderer": running.headless.gpu.capabilities().renderer,
            "width": running.headless.target.size.x,
            "height": running.headless.target.size.y,
            "samples": running.headless.target.samples,
            "frames": self.frames,
            "baseline": self.baseline,
            "median_ms": percentile(times, 0.5),
            "p95_ms": percentile(times, 0.95),
            "triangles": total("triangles"),
            "draw_calls": total("draw_calls"),
            "gl_memory_mb": (running.headless.gpu.memory() as f64 / 1e4).round() / 100.0,
            "passes": passes,
        })
    }
}

/// The value that `share` of them do not exceed, to a hundredth.
fn percentile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let rank = (share * sorted.len() as f64).ceil() as usize;
    (sorted[rank.max(1) - 1] * 100.0).round() / 100.0
}

fn in_words(report: &Value) -> String {
    let row = |name: &str, of: &Value| -> String {
        let [time, triangles, draws] = ["median_ms", "triangles", "draw_calls"].map(|field| word(&of[field]));
        format!("{name:<12}{time:>10}{triangles:>12}{draws:>12}\n")
    };
    let [scene, width, height, samples, renderer, frames, median, p95, memory] =
        ["scene", "width", "height", "samples", "renderer", "frames", "median_ms", "p95_ms", "gl_memory_mb"]
            .map(|field| word(&report[field]));
    let rows: String = report["passes"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|pass| row(&word(&pass["name"]), pass))
        .collect();
    let on_gpu = report
        .get("gpu_ms")
        .map_or(String::new(), |time| format!(", {time} ms by the driver's timer"));
    format!(
        "{scene}, {width}x{height}, {samples} samples, on {renderer}\n\
         {frames} frames: median {median} ms, 95th percentile {p95} ms{on_gpu}, {memory} MB of GL memory\n\n\
         pass                ms   triangles  draw calls\n{rows}{}",
        row("frame", report)
    )
}
