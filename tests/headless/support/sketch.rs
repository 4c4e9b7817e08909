//! A scene file and its pictures, written by a test into a folder of its own.

use super::{Colour, Glscape, Shot, Studio};
use glam::{Mat4, Vec3};
use glscape::Scene;
use image::{ImageBuffer, Luma, RgbaImage};
use std::{
    cell::Cell,
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    rc::Rc,
};

/// A level square, 100 wide, centred on the origin, with level 1 at height 20. Only ambient light falls on it, so
/// every surface shows its own colour, and there is no sky.
const PLAIN: &str = "
    frame.width = 96; frame.height = 64; frame.samples = 0; frame.time = 0; frame.background = [1, 0, 1]
    camera.eye = [0, 60, 90]; camera.target = [0, 0, 0]; camera.fov = 45; camera.near = 1; camera.far = 1000
    sun.colour = [0, 0, 0]; sun.ambient = [1, 1, 1]; sky.enabled = false
    terrain.technique = 'mesh'; terrain.width = 100; terrain.height = 20; terrain.stretch = false
    terrain.cells.count = 64; terrain.patches.count = 4; terrain.patches.level = 16
    ground.technique = 'colour_ramp'; ground.colour_ramp.follows_water = false; ground.colour_ramp.cliffs = 0";

/// Samples along the side of a sketch's heightmap.
const SAMPLES: u32 = 65;

/// Keys and their values as TOML. Each change makes a new sketch, so variations are cheap to write.
#[derive(Clone)]
pub struct Sketch {
    values: BTreeMap<String, String>,
    folder: Rc<tempfile::TempDir>,
    files: Rc<Cell<u32>>,
}

impl Sketch {
    pub fn new() -> Self {
        let folder: Rc<tempfile::TempDir> = tempfile::tempdir().unwrap().into();
        Self { values: BTreeMap::new(), folder, files: Rc::default() }
            .with(PLAIN)
            .land(|_, _| 0.0)
    }

    /// Sets `key = value` pairs, parted by semicolons or line ends.
    pub fn with(&self, changes: impl AsRef<str>) -> Self {
        let mut sketch = self.clone();
        for change in changes
            .as_ref()
            .split([';', '\n'])
            .filter(|change| !change.trim().is_empty())
        {
            let (key, value) = change.split_once('=').unwrap();
            sketch.values.insert(key.trim().into(), value.trim().into());
        }
        sketch
    }

    pub fn look(&self, eye: [f32; 3], target: [f32; 3]) -> Self {
        self.with(format!("camera.eye = {eye:?}; camera.target = {target:?}"))
    }

    /// Looks straight down from far enough that the map just fills a square frame.
    pub fn overhead(&self) -> Self {
        self.look([0.0, 560.0, 0.0], [0.0; 3])
            .with("camera.fov = 10; camera.near = 400; frame.width = 100; frame.height = 100")
    }

    /// Shapes the ground by its height at each x and z.
    pub fn land(&self, height: impl Fn(f32, f32) -> f32) -> Self {
        self.map("terrain.heightmap", |x, z| height(x, z) / 20.0)
    }

    /// Gives `key` a grey picture of the map, with a value in 0..1 at each x and z.
    pub fn map(&self, key: &str, value: impl Fn(f32, f32) -> f32) -> Self {
        let world = |sample: u32| -> f32 { 100.0 * sample as f32 / (SAMPLES - 1) as f32 - 50.0 };
        let grey = |column: u32, row: u32| Luma([(value(world(column), world(row)) * 65_535.0).round() as u16]);
        let name = self.fresh_name("png");
        ImageBuffer::from_fn(SAMPLES, SAMPLES, grey)
            .save(self.path(&name))
            .unwrap();
        self.with(format!("{key} = '{name}'"))
    }

    /// Gives `key` a picture with a texel for each place across and down, in 0..1.
    pub fn texture(&self, key: &str, texel: impl Fn(f32, f32) -> [u8; 4]) -> Self {
        let name = self.fresh_name("png");
        let place = |pixel: u32| -> f32 { (pixel as f32 + 0.5) / 64.0 };
        RgbaImage::from_fn(64, 64, |x, y| texel(place(x), place(y)).into())
            .save(self.path(&name))
            .unwrap();
        self.with(format!("{key} = '{name}'"))
    }

    /// Gives `key` a picture of one colour.
    pub fn paint(&self, key: &str, [red, green, blue]: Colour) -> Self {
        self.texture(key, |_, _| [red, green, blue, 255])
    }

    /// Colours the ground at levels 0.1, 0.2, 0.3, 0.5, 0.7, 0.9 and 1.
    pub fn ramp(&self, colours: [Colour; 7]) -> Self {
        let stops = ["bed", "sand", "lowland", "forest", "upland", "mountain", "summit"]
            .into_iter()
            .zip(colours);
        stops.fold(self.clone(), |sketch, (stop, colour)| {
            sketch.with(format!("ground.colour_ramp.{stop} = {:?}", colour.map(|byte| f32::from(byte) / 255.0)))
        })
    }

    /// Makes the one model a black block between two corners.
    pub fn block(&self, from: [f32; 3], to: [f32; 3]) -> Self {
        let mut text = String::new();
        for corner in 0..8 {
            let [x, y, z]: [f32; 3] = std::array::from_fn(|axis| [from, to][corner >> axis & 1][axis]);
            text += &format!("v {x} {y} {z}\n");
        }
        text += "vn -1 0 0\nvn 1 0 0\nvn 0 -1 0\nvn 0 1 0\nvn 0 0 -1\nvn 0 0 1\n";
        let faces: [[u32; 4]; 6] = [[1, 5, 7, 3], [2, 4, 8, 6], [1, 2, 6, 5], [3, 7, 8, 4], [1, 3, 4, 2], [5, 6, 8, 7]];
        for (face, normal) in faces.into_iter().zip(1..) {
            text += &format!("f {}\n", face.map(|corner| format!("{corner}//{normal}")).join(" "));
        }
        let model = self.fresh_name("obj");
        let skin = self.fresh_name("png");
        fs::write(self.path(&model), text).unwrap();
        RgbaImage::from_pixel(1, 1, [0, 0, 0, 255].into())
            .save(self.path(&skin))
            .unwrap();
        self.with(format!("model = [{{ file = '{model}', texture = '{skin}', snow_depth = 10 }}]"))
    }

    /// Gives it a camera path through these eyes and targets, one a second.
    pub fn flight(&self, views: impl IntoIterator<Item = (Vec3, Vec3)>) -> Self {
        let key = |(time, (eye, target)): (usize, (Vec3, Vec3))| -> String {
            format!("{{ time = {time}, eye = {eye}, target = {target} }}")
        };
        self.with(format!(
            "path = [{}]",
            views
                .into_iter()
                .enumerate()
                .map(key)
                .collect::<Vec<String>>()
                .join(", ")
        ))
    }

    /// Writes a file beside the scene.
    pub fn beside(&self, name: &str, text: &str) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
        self.clone()
    }

    /// Gives it these passes, each as the keys of an inline table.
    pub fn passes(&self, tables: &[&str]) -> Self {
        let mut sketch = self.clone();
        let tables: Vec<String> = tables.iter().map(|keys| format!("{{ {keys} }}")).collect();
        sketch
            .values
            .insert("pass".into(), format!("[{}]", tables.join(", ")));
        sketch
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    pub fn text(&self) -> String {
        self.values
            .iter()
            .fold("version = 1\n".into(), |text, (key, value)| text + &format!("{key} = {value}\n"))
    }

    /// Writes the scene file.
    pub fn file(&self) -> PathBuf {
        let file = self.path(&self.fresh_name("toml"));
        fs::write(&file, self.text()).unwrap();
        file
    }

    pub fn scene(&self) -> Scene {
        Scene::open(self.file()).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Draws it in a context of its own. No other may be open on this thread.
    pub fn draw(&self) -> Shot {
        Studio::new(self).draw(self)
    }

    /// A subcommand of the binary on this scene.
    pub fn command(&self, subcommand: &str) -> Glscape {
        Glscape::new([subcommand]).argument(self.file())
    }

    /// The triangles that a frame sends to the driver.
    pub fn triangles(&self, options: &str) -> u64 {
        self.command("bench").words("--frames 1").words(options).json()["triangles"]
            .as_u64()
            .unwrap()
    }

    pub fn number(&self, key: &str) -> f64 {
        self.values[key].parse().unwrap()
    }

    /// World to clip space, worked out apart from the renderer.
    pub fn to_clip(&self) -> Mat4 {
        let point = |key: &str| -> Vec3 { serde_json::from_str::<[f32; 3]>(&self.values[key]).unwrap().into() };
        let eye = point("camera.eye");
        let target = point("camera.target");
        let up = if (eye.x, eye.z) == (target.x, target.z) { Vec3::NEG_Z } else { Vec3::Y };
        let [fov, width, height, near, far] =
            ["camera.fov", "frame.width", "frame.height", "camera.near", "camera.far"]
                .map(|key| self.number(key) as f32);
        Mat4::perspective_rh_gl(fov.to_radians(), width / height, near, far) * Mat4::look_at_rh(eye, target, up)
    }

    fn fresh_name(&self, ending: &str) -> String {
        format!("{}.{ending}", self.files.replace(self.files.get() + 1))
    }
}
