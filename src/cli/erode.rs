//! `glscape erode`: rain on a heightmap.

use super::{console, context::open_headless, generate::within, inspect::Reading, options::shaders_in};
use crate::fallback::erosion::Erosion;
use crate::format::{Source, heightmap};
use crate::gl::{capabilities::Version, headless::Headless};
use crate::land::erosion::{Rain, Tally, default_drops};
use crate::land::parallel;
use crate::scene::file::usage::WrongUsage;
use anyhow::{Context, Result, ensure};
use clap::{builder::RangedI64ValueParser, value_parser};
use glam::UVec2;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use std::{ops::RangeInclusive, path::PathBuf, time::Instant};

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq)]
enum Backend {
    /// The GPU if it is real hardware with OpenGL 4.3, otherwise the CPU
    Auto,
    /// A seed gives the same file on any number of threads
    Cpu,
    /// A compute shader; needs OpenGL 4.3
    Gpu,
}

/// Carve gullies into a heightmap with rain droplets
#[derive(clap::Args, Debug)]
pub struct Erode {
    /// The heightmap
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write: .tif, .r32 and .asc hold the result exactly; .png, .r16 and .raw have 16 bits
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// How many droplets fall [default: two for each sample]
    #[arg(long, value_name = "N")]
    drops: Option<u64>,
    /// Decides where they land
    #[arg(long, value_name = "N", default_value_t = Rain::default().seed)]
    seed: u32,
    /// Steps until a droplet dries up; more make longer gullies
    #[arg(long, value_name = "STEPS", default_value_t = Rain::default().lifetime, value_parser = whole(Rain::LIFETIMES))]
    lifetime: u32,
    /// How far around itself a droplet digs; more makes wider gullies
    #[arg(long, value_name = "SAMPLES", default_value_t = Rain::default().radius, value_parser = whole(Rain::RADII))]
    radius: u32,
    /// How much soil a droplet can carry
    #[arg(long, value_name = "AMOUNT", default_value_t = Rain::default().capacity, value_parser = within(Rain::CAPACITIES))]
    capacity: f32,
    /// Where the droplets run
    #[arg(long, value_enum, default_value_t = Backend::Auto)]
    backend: Backend,
    /// CPU threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = whole(1..=1024))]
    threads: Option<u32>,
    /// Use nothing above this OpenGL version, such as 3.3
    #[arg(long, value_name = "VERSION")]
    gl: Option<Version>,
    /// Take the compute shader from this folder; it implies --backend gpu
    #[arg(long, value_name = "DIR")]
    glsl: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

fn whole(range: RangeInclusive<u32>) -> RangedI64ValueParser<u32> {
    value_parser!(u32).range(i64::from(*range.start())..=i64::from(*range.end()))
}

impl Erode {
    pub fn run(mut self) -> Result<()> {
        let shaders = shaders_in(self.glsl.as_deref())?;
        if self.glsl.is_some() {
            ensure!(self.backend != Backend::Cpu, WrongUsage("--glsl does nothing with --backend cpu".into()));
            self.backend = Backend::Gpu;
        }
        if let Some(threads) = self.threads {
            parallel::use_threads(threads as usize).with_context(|| format!("cannot start {threads} threads"))?;
        }
        heightmap::check_writable(&self.output)?;
        let mut map = heightmap::read(&Source::File(self.input.clone()), &self.reading.options())?;
        map.notes
            .iter()
            .for_each(|note| console::tell(&format!("{}: {note}", self.input.display())));

        let Self { seed, lifetime, radius, capacity, .. } = self;
        let rain = Rain { seed, lifetime, radius, capacity, ..Rain::default() };
        let headless = self.context()?;
        let mut erosion = Erosion::new(headless.as_ref().map(|headless| &headless.gpu), &shaders, &map.grid, rain)
            .with_context(|| format!("cannot erode {}", self.input.display()))?;
        ensure!(
            self.backend != Backend::Gpu || erosion.backend() == "gpu",
            "{}: too large for this driver's storage buffers; use --backend cpu",
            self.input.display()
        );

        let seconds = rain_with_progress(&mut erosion, self.drops.unwrap_or(default_drops(&map.grid)))?;
        let Tally { drops, steps, washed_away } = erosion.tally();
        map.grid = erosion.heights();
        if let Some(headless) = &headless {
            headless.gpu.check("eroding")?;
        }
        let notes = heightmap::write(&self.output, &map)?;
        notes
            .iter()
            .for_each(|note| console::tell(&format!("{}: {note}", self.output.display())));

        let backend = erosion.backend();
        let report = json!({
            "drops": drops, "steps": steps, "seconds": seconds, "backend": backend, "washed_away": washed_away, "notes": notes,
        });
        console::print(&match self.json {
            true => format!("{report:#}"),
            false => format!("wrote {} ({drops} drops in {seconds:.2} s on the {backend})", self.output.display()),
        })
    }

    /// The context to erode in, or none for the CPU.
    fn context(&self) -> Result<Option<Headless>> {
        let open = || -> Result<Headless> { open_headless(UVec2::ONE, 0, self.gl) };
        match self.backend {
            Backend::Cpu => Ok(None),
            // A software renderer would run the same droplets on the same cores, only slower.
            Backend::Auto => Ok(open().ok().filter(|headless| !headless.gpu.capabilities().software)),
            Backend::Gpu => {
                let headless = open().context("--backend gpu needs OpenGL 4.3")?;
                let driver = headless.gpu.capabilities();
                ensure!(
                    driver.compute(),
                    "--backend gpu needs OpenGL 4.3, but found {} ({}); use --backend cpu",
                    driver.version,
                    driver.renderer
                );
                Ok(Some(headless))
            }
        }
    }
}

/// Rains with a progress bar on a terminal, and returns the seconds it took.
fn rain_with_progress(erosion: &mut Erosion, drops: u64) -> Result<f64> {
    let style = ProgressStyle::with_template("eroding {wide_bar} {percent:>3}%, {eta} left")?;
    let progress = ProgressBar::new(drops).with_style(style);
    let start = Instant::now();
    while progress.position() < drops {
        let batch = erosion.batch().min(drops - progress.position());
        erosion.rain(batch);
        progress.inc(batch);
    }
    progress.finish_and_clear();
    Ok(start.elapsed().as_secs_f64())
}
