//! The options of every command that takes a scene, and a scene set up without a window.

use super::{console, context::open_headless, inspect::Reading};
use crate::course::Course;
use crate::gl::glsl::Library;
use crate::gl::{capabilities::Version, headless::Headless};
use crate::scene::{Renderer, Request, Scene, build::fallbacks, file::usage::WrongUsage};
use anyhow::{Result, ensure};
use glam::UVec2;
use std::path::{Path, PathBuf};

/// What to lay over a scene.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Scene options")]
pub struct SceneOptions {
    /// Use an original sample's data, from its ZIP as downloaded or from a folder
    #[arg(long, value_name = "PATH")]
    assets: Option<PathBuf>,
    /// Bring back the original program's constants and visible mistakes
    #[arg(long)]
    faithful: bool,
    /// Change a setting; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = parse_change)]
    changes: Vec<(String, String)>,
    /// Show a lesson as it stands at this step
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// Take lessons from this course, a folder or a ZIP, in place of the built-in one
    #[arg(long, value_name = "PATH")]
    pub course: Option<PathBuf>,
    /// Use this heightmap in place of the scene's
    #[arg(long, value_name = "FILE")]
    heightmap: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Use this sky: a folder of faces, a cross, a strip, a panorama or a DDS cube
    #[arg(long, value_name = "PATH")]
    skybox: Option<PathBuf>,
    /// The picture's size
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<UVec2>,
    /// Samples per pixel; 0 turns multisampling off
    #[arg(long, value_name = "N")]
    msaa: Option<u32>,
    /// The time
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    time: Option<String>,
    /// Where the camera stands
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true)]
    eye: Option<String>,
    /// A point that it looks at
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true)]
    target: Option<String>,
    /// The vertical field of view
    #[arg(long, value_name = "DEG", allow_hyphen_values = true)]
    fov: Option<String>,
    /// Use nothing above this OpenGL version, such as 3.3, 3.1 or es3.0
    #[arg(long, value_name = "VERSION")]
    pub gl: Option<Version>,
    /// Use the shaders in DIR where it has them; the window reloads them on save
    #[arg(long, value_name = "DIR")]
    glsl: Option<PathBuf>,
}

fn parse_change(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(key, value)| (key.trim().into(), value.into()))
        .ok_or("expected KEY=VALUE")
}

fn parse_size(text: &str) -> Result<UVec2, &'static str> {
    let side = |side: &str| -> Option<u32> { side.parse().ok().filter(|&pixels| pixels > 0) };
    let size = text
        .split_once(['x', 'X'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    size.ok_or("expected a width and a height of at least 1, such as 1280x720")
}

impl SceneOptions {
    /// The request for `scene` with these options. Most of them are only short for a setting.
    pub fn request(&self, scene: &Path) -> Result<Request> {
        Ok(self.laid_over(&self.in_course(scene)?))
    }

    pub fn course(&self) -> Result<Course> {
        Course::at(self.course.as_deref())
    }

    /// The scene that `lesson-NAME` stands for under `--course`. No scene stands for the first lesson.
    fn in_course(&self, scene: &Path) -> Result<PathBuf> {
        let Some(path) = &self.course else { return Ok(scene.into()) };
        let course = Course::open(path)?;

        let lesson = match &*scene.to_string_lossy() {
            "" => &course.lessons()[0],
            name if name.starts_with("lesson-") => course.find_lesson(name)?,
            name => return Err(WrongUsage(format!("--course is for a scene named lesson-NAME, not {name}")).into()),
        };
        Ok(course.request(lesson).scene)
    }

    fn laid_over(&self, scene: &Path) -> Request {
        let samples = self.msaa.map(|samples| samples.to_string());
        let shorthands = [
            ("frame.width", self.size.map(|size| size.x.to_string())),
            ("frame.height", self.size.map(|size| size.y.to_string())),
            ("frame.samples", samples.clone()),
            ("frame.samples_on_low", samples),
            ("frame.time", self.time.clone()),
            ("camera.eye", self.eye.clone()),
            ("camera.target", self.target.clone()),
            ("camera.fov", self.fov.clone()),
        ];
        let shorthands = shorthands
            .into_iter()
            .filter_map(|(key, value)| Some((key.into(), value?)));
        Request {
            scene: scene.into(),
            assets: self.assets.clone(),
            faithful: self.faithful,
            baseline: false,
            step: self.step,
            heightmap: self.heightmap.clone(),
            reading: self.reading.options(),
            skybox: self.skybox.clone(),
            changes: self.changes.iter().cloned().chain(shorthands).collect(),
        }
    }

    pub fn sets(&self, key: &str) -> bool {
        self.laid_over(Path::new(""))
            .changes
            .iter()
            .any(|(changed, _)| changed == key)
    }

    /// What to say of the options that do nothing to this scene.
    pub fn idle_notices(&self, scene: &Scene) -> Vec<String> {
        let idle = scene.settings.idle_keys().into_iter();
        let idle = idle.filter(|(key, _)| self.changes.iter().any(|(changed, _)| changed == key));
        idle.map(|(key, reason)| format!("--set {key} does nothing here, because {reason}"))
            .collect()
    }

    pub fn shaders(&self) -> Result<Library> {
        shaders_in(self.glsl.as_deref())
    }

    /// Sets a scene up without a window, and tells the user what they should know about it.
    pub fn set_up(&self, scene: &Scene) -> Result<HeadlessScene> {
        let size = scene.settings.size();
        let samples = scene.settings.samples();
        let headless = open_headless(size, samples, self.gl)?;
        let shaders = self.shaders()?;
        let renderer = Renderer::new(&headless.gpu, scene, &shaders)?;

        let buried = scene
            .settings
            .camera
            .buried_notice(renderer.land_under(&scene.settings.camera));
        renderer
            .notices()
            .chain(fallbacks::sample_notice(samples, headless.target.samples))
            .chain(self.idle_notices(scene))
            .chain(buried.filter(|_| scene.settings.terrain.enabled))
            .for_each(|notice| console::tell(&notice));
        Ok(HeadlessScene { renderer, headless })
    }
}

pub struct HeadlessScene {
    /// The scene. It comes first, so that it is dropped before its context.
    pub renderer: Renderer,
    pub headless: Headless,
}

impl HeadlessScene {
    pub fn picture(&mut self, camera: &crate::scene::file::camera::Camera, time: f64) -> Result<image::RgbaImage> {
        self.renderer.draw(self.headless.target, camera, time)?;
        self.headless.gpu.check("drawing the frame")?;
        self.headless.target.picture(&self.headless.gpu)
    }
}

/// The shaders of a `--glsl` folder, or else the built-in ones.
pub fn shaders_in(folder: Option<&Path>) -> Result<Library> {
    if let Some(folder) = folder {
        ensure!(folder.is_dir(), "--glsl {0}: no such folder; `glscape shaders {0}` makes it", folder.display());
    }
    Ok(Library { folder: folder.map(Path::to_owned) })
}
