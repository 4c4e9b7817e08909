//! An X server of the test's own, and a user at it.

use image::{GenericImageView, Rgb, RgbImage};
use std::{
    fs,
    io::{BufRead, BufReader},
    path::PathBuf,
    process::{Child, Command, ExitStatus, Stdio},
    thread,
    time::{Duration, Instant},
};
use tempfile::TempDir;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(90);
/// The size of the test scenes.
pub const SIZE: (u32, u32) = (800, 480);
/// Left, top, width and height of a part of the window that no panel or message covers.
pub const CLEAR: [u32; 4] = [356, 128, 440, 180];

/// A process that ends with the test.
pub struct Running(pub Child);

impl Running {
    fn signal(&self, name: &str) {
        _ = Command::new("sh")
            .args(["-c", &format!("kill -{name} {}", self.0.id())])
            .status();
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // An X server that is asked to end removes its socket and its lock.
        if self.0.try_wait().is_ok_and(|status| status.is_none()) {
            self.signal("TERM");
            self.signal("CONT");
        }
        _ = self.0.wait();
    }
}

/// A display, a folder to work in, and perhaps a window.
pub struct Desktop {
    viewer: Option<Running>,
    /// The window's number, once there is one.
    pub window: String,
    _server: Running,
    /// The server's name, such as `:3`.
    pub display: String,
    folder: TempDir,
}

/// The part of a picture inside left, top, width and height.
pub fn part(picture: &RgbImage, [left, top, width, height]: [u32; 4]) -> RgbImage {
    picture.view(left, top, width, height).to_image()
}

/// The mean absolute difference, in levels of 255.
pub fn distance(a: &RgbImage, b: &RgbImage) -> f64 {
    assert_eq!(a.dimensions(), b.dimensions());
    a.iter()
        .zip(b.iter())
        .map(|(a, b)| f64::from(a.abs_diff(*b)))
        .sum::<f64>()
        / a.len() as f64
}

impl Desktop {
    /// Starts the server. Its screen is a file, which is how the tests see it.
    pub fn new() -> Self {
        Self::with_options("")
    }

    /// The same, with more of Xvfb's options.
    pub fn with_options(options: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb");
        server.args(options.split_whitespace());
        server.args("-displayfd 1 -screen 0 1000x600x24 -nocursor -noreset -nolisten tcp -fbdir".split(' '));
        let server = server
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Running(server.expect("Xvfb is needed; tests/run installs it"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap())
            .read_line(&mut number)
            .unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");
        Self {
            viewer: None,
            window: String::new(),
            _server: server,
            display: format!(":{}", number.trim()),
            folder,
        }
    }

    /// A file in its folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file in its folder.
    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    /// Reads a picture in its folder.
    pub fn picture(&self, name: &str) -> RgbImage {
        image::load_from_memory(&fs::read(self.path(name)).unwrap())
            .unwrap()
            .into_rgb8()
    }

    /// A program that runs on this display and in this folder, with arguments that hold no spaces.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.folder.path());
        for name in ["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "GLSCAPE_UI_SCALE", "GLSCAPE_HEADLESS"] {
            command.env_remove(name);
        }
        command
            .env("DISPLAY", &self.display)
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .env("LIBGL_ALWAYS_SOFTWARE", "1");
        command
    }

    /// The program under test.
    pub fn glscape(&self, arguments: &str) -> Command {
        self.command(env!("CARGO_BIN_EXE_glscape"), arguments)
    }

    /// What `glscape render` draws into a framebuffer object, as the window does. A back buffer lies the other way
    /// up in the driver, which moves a few edges.
    pub fn render(&self, arguments: &str) -> RgbImage {
        self.render_with(arguments, "window")
    }

    /// What it draws with this `GLSCAPE_HEADLESS`.
    pub fn render_with(&self, arguments: &str, headless: &str) -> RgbImage {
        let mut command = self.glscape(&format!("render {arguments} -o rendered.png"));
        let output = command.env("GLSCAPE_HEADLESS", headless).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        self.picture("rendered.png")
    }

    /// Opens a window and waits for its first frame, after which it has its title.
    pub fn launch(&mut self, mut command: Command) {
        self.viewer = Some(Running(
            command
                .stderr(fs::File::create(self.path("log")).unwrap())
                .spawn()
                .unwrap(),
        ));
        self.window = self.until("a window", || {
            let found = self
                .command("xdotool", "search --name -- -.glscape$")
                .output()
                .expect("xdotool");
            String::from_utf8_lossy(&found.stdout)
                .lines()
                .next()
                .map(String::from)
        });
        self.act("windowmove WINDOW 0 0 windowfocus --sync WINDOW mousemove 990 590");
    }

    /// Opens a window and stops its time, which spares the machine.
    pub fn open(&mut self, arguments: &str) {
        self.launch(self.glscape(arguments));
        self.act("key p");
    }

    /// Runs xdotool.
    pub fn act(&self, actions: &str) {
        assert!(
            self.command("xdotool", &actions.replace("WINDOW", &self.window))
                .status()
                .unwrap()
                .success()
        );
    }

    /// Does something while the window is frozen, so that it gets all the input at once, as after a slow frame.
    pub fn in_one_frame(&self, work: impl FnOnce()) {
        let viewer = self.viewer.as_ref().unwrap();
        viewer.signal("STOP");
        work();
        viewer.signal("CONT");
    }

    /// Clicks a place.
    pub fn click(&self, (x, y): (u32, u32)) {
        self.act(&format!("mousemove {x} {y} click 1"));
    }

    /// Drags from one place to another.
    pub fn drag(&self, from: (u32, u32), to: (u32, u32)) {
        self.act(&format!("mousemove {} {} mousedown 1 mousemove {} {} mouseup 1", from.0, from.1, to.0, to.1));
    }

    /// Replaces the text of the field or slider at a place, and presses Enter.
    pub fn enter(&self, (x, y): (u32, u32), text: &str) {
        self.act(&format!("mousemove {x} {y} keydown ctrl click 1 key a keyup ctrl type {text}"));
        self.act("key Return");
    }

    /// What the window has written to standard error.
    pub fn log(&self) -> String {
        fs::read_to_string(self.path("log")).unwrap_or_default()
    }

    /// What xwininfo says of the window.
    pub fn window_facts(&self) -> String {
        let output = self
            .command("xwininfo", &format!("-id {}", self.window))
            .output()
            .expect("xwininfo");
        String::from_utf8_lossy(&output.stdout).into()
    }

    /// The whole screen, from the server's XWD file.
    pub fn screen(&self) -> RgbImage {
        let bytes = fs::read(self.path("Xvfb_screen0")).unwrap();
        let word = |index: usize| -> u32 { u32::from_be_bytes(bytes[4 * index..][..4].try_into().unwrap()) };
        let start = word(0) + 12 * word(19);
        let stride = word(12);
        RgbImage::from_fn(word(4), word(5), |x, y| {
            let at = (start + y * stride + 4 * x) as usize;
            Rgb([bytes[at + 2], bytes[at + 1], bytes[at]])
        })
    }

    /// Polls until `look` finds something. On giving up it leaves the screen in a file.
    pub fn until<T>(&self, what: &str, mut look: impl FnMut() -> Option<T>) -> T {
        let start = Instant::now();
        while start.elapsed() < PATIENCE && !self.log().contains("panicked") {
            if let Some(found) = look() {
                return found;
            }
            thread::sleep(Duration::from_millis(100));
        }
        let name = format!("window-{}.png", thread::current().name().unwrap_or("test").replace("::", "-"));
        let file = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        self.screen().save(&file).unwrap();
        panic!("gave up waiting for {what}; the screen is in {}; the window said:\n{}", file.display(), self.log());
    }

    /// Waits until the screen passes a test.
    pub fn sees(&self, what: &str, test: impl Fn(&RgbImage) -> bool) -> RgbImage {
        self.until(what, || Some(self.screen()).filter(&test))
    }

    /// Waits until an area of the screen is just as in `picture`.
    pub fn sees_in(&self, what: &str, area: [u32; 4], picture: &RgbImage) {
        self.sees(what, |screen| part(screen, area) == part(picture, area));
    }

    /// Waits until the clear part of the window is just as in `picture`.
    pub fn shows(&self, what: &str, picture: &RgbImage) {
        self.sees_in(what, CLEAR, picture);
    }

    /// Waits until the clear part of the window is not as in `picture`.
    pub fn leaves(&self, what: &str, picture: &RgbImage) -> RgbImage {
        self.sees(what, |screen| distance(&part(screen, CLEAR), &part(picture, CLEAR)) > 0.02)
    }

    /// Waits for the window to say something.
    pub fn hears(&self, words: &str) {
        self.until(words, || self.log().contains(words).then_some(()));
    }

    /// Presses a key that writes a file, and returns the file's name from the notice.
    fn written_by(&self, key: &str, verb: &str) -> String {
        let names = || -> Vec<String> {
            let log = self.log();
            log.split_inclusive('\n')
                .filter_map(|line| Some(line.strip_prefix(verb)?.strip_suffix('\n')?.into()))
                .collect()
        };
        let before = names().len();
        self.act(&format!("key {key}"));
        self.until(verb, || names().into_iter().nth(before))
    }

    /// Takes a screenshot. Input is handled in order, so all that came before is in it.
    pub fn screenshot(&self) -> RgbImage {
        self.picture(&self.written_by("F8", "glscape: wrote "))
    }

    /// Saves the scene, and returns the file's name.
    pub fn save(&self) -> String {
        self.written_by("F2", "glscape: saved ")
    }

    /// Saves the scene, and returns the numbers of one of its settings.
    pub fn numbers(&self, section: &str, name: &str) -> Vec<f64> {
        let scene: toml_edit::DocumentMut = fs::read_to_string(self.path(&self.save())).unwrap().parse().unwrap();
        let section = section.split('.').fold(scene.as_item(), |table, part| &table[part]);
        let value = section[name].as_value().unwrap();
        let items: Vec<&toml_edit::Value> = value.as_array().map_or(vec![value], |list| list.iter().collect());
        items.iter().map(|item| item.as_float().unwrap()).collect()
    }

    /// Waits for the window to close.
    pub fn ends(&mut self) -> ExitStatus {
        let mut viewer = self.viewer.take().unwrap();
        self.until("the window to close", || viewer.0.try_wait().unwrap())
    }

    /// Presses Esc and discards any changes, and checks that the window ends well and met no GL error.
    pub fn quit(mut self) {
        self.act("key Escape key x");
        let status = self.ends();
        assert!(status.success() && !self.log().contains("GL error"), "{status}: {}", self.log());
    }
}
