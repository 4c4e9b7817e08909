//! `generate` and `erode`, run as a user runs them.

use serde_json::Value;
use std::{
    fs,
    process::{Command, Output},
};
use tempfile::TempDir;

/// An empty folder to run commands in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn run(&self, line: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_glscape"))
            .args(line.split(' '))
            .current_dir(&self.0)
            .output()
            .unwrap()
    }

    /// Runs a command that must succeed. Returns its JSON, or null.
    fn ok(&self, line: &str) -> Value {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap_or_default()
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn floats(&self, name: &str) -> Vec<f32> {
        self.bytes(name)
            .chunks(4)
            .map(|bytes| f32::from_le_bytes(bytes.try_into().unwrap()))
            .collect()
    }

    /// Writes `metres.bin`: 60x40 floats, from below sea level to a mountain top.
    fn metres(&self) -> Vec<f32> {
        let height = |index: i32| -> f32 { 900.0 * ((index % 60) as f32 / 9.0).sin() + 31.7 * (index / 60) as f32 };
        let heights: Vec<f32> = (0..2400).map(height).collect();
        fs::write(self.0.path().join("metres.bin"), heights.iter().flat_map(|h| h.to_le_bytes()).collect::<Vec<u8>>())
            .unwrap();
        heights
    }
}

#[test]
fn generate_writes_the_same_land_in_every_format() {
    let desk = Desk::new();
    desk.ok("generate -o a.r32 --size 48 --seed 7");
    let expected = desk.floats("a.r32")[30 * 48 + 11] as f64;
    for (name, white) in [("a.png", 65535.0), ("a.r16", 65535.0), ("a.tif", 1.0)] {
        desk.ok(&format!("generate -o {name} --size 48 --seed 7"));
        let facts = desk.ok(&format!("inspect {name} --at 11,30 --json"));
        assert_eq!(["width", "min", "max"].map(|fact| facts[fact].as_f64().unwrap()), [48.0, 0.0, white]);
        assert!((facts["value"].as_f64().unwrap() / white - expected).abs() < 1e-5, "{name}");
    }
    for option in ["--style warped", "--features 5", "--octaves 1", "--roughness 0.8"] {
        desk.ok(&format!("generate -o b.r32 --size 48 --seed 7 {option}"));
        assert!(desk.bytes("a.r32") != desk.bytes("b.r32"), "{option}");
    }
}

#[test]
fn erode_keeps_the_units_and_accounts_for_the_soil_on_both_back_ends() {
    let desk = Desk::new();
    let before = desk.metres();
    for backend in ["cpu", "gpu"] {
        let report = desk.ok(&format!("erode metres.bin --raw 60x40:f32le -o out.r32 --backend {backend} --json"));
        assert!(report["backend"] == backend && report["drops"] == 4800 && report["seconds"].is_f64(), "{report}");
        assert!(report["steps"].as_u64().unwrap() > 4800 * 10);
        let lost: f64 = before
            .iter()
            .zip(desk.floats("out.r32"))
            .map(|(old, new)| (old - new) as f64)
            .sum();
        assert!(
            lost > 1000.0 && (lost / report["washed_away"].as_f64().unwrap() - 1.0).abs() < 1e-4,
            "{lost} {report}"
        );
        desk.ok(&format!("erode metres.bin --raw 60x40:f32le -o dry.r32 --backend {backend} --drops 0"));
        assert!(desk.floats("dry.r32") == before);
    }
}

#[test]
fn erode_writes_the_same_file_on_any_number_of_threads() {
    let desk = Desk::new();
    desk.ok("generate -o in.png --size 300");
    for (name, options) in [("one", "--threads 1"), ("five", "--threads 5"), ("other", "--seed 2")] {
        desk.ok(&format!("erode in.png -o {name}.tif --drops 20000 --backend cpu {options}"));
    }
    assert!(desk.bytes("one.tif") == desk.bytes("five.tif") && desk.bytes("one.tif") != desk.bytes("other.tif"));
}

#[test]
fn erode_says_when_the_format_cannot_hold_the_result() {
    let desk = Desk::new();
    desk.metres();
    let told = |name: &str| -> String {
        String::from_utf8(
            desk.run(&format!("erode metres.bin --raw 60x40:f32le --backend cpu -o {name}"))
                .stderr,
        )
        .unwrap()
    };
    assert!(told("out.png").contains("out.png: heights were scaled to 16 bits"));
    assert_eq!(told("out.tif"), "");
}

#[test]
fn erode_leaves_voids_void() {
    let desk = Desk::new();
    let grid = "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 30\nNODATA_value -9999\n9 8 7\n6 -9999 4\n3 2 1\n";
    fs::write(desk.0.path().join("in.asc"), grid).unwrap();
    desk.ok("erode in.asc -o out.tif");
    let facts = desk.ok("inspect out.tif --at 1,1 --json");
    assert!(facts["value"].is_null() && facts["voids"] == 1 && facts["min"].as_f64() >= Some(1.0), "{facts}");
}

#[test]
fn without_gl_4_3_auto_takes_the_cpu() {
    let desk = Desk::new();
    desk.ok("generate -o in.png --size 16");
    assert_eq!(desk.ok("erode in.png -o out.tif --gl 3.3 --json")["backend"], "cpu");
}

#[test]
fn a_bad_request_gets_its_cause_and_writes_nothing() {
    let desk = Desk::new();
    desk.ok("generate -o in.png --size 16");
    for (line, code, cause) in [
        ("generate -o out.png --size 1", 2, "2..=16385"),
        ("generate -o out.png --roughness NaN", 2, "from 0 to 1"),
        ("generate -o out.jpg", 1, "out.jpg"),
        ("erode absent.png -o out.png", 1, "absent.png"),
        ("erode in.png -o nowhere/out.png", 1, "nowhere"),
        ("erode in.png -o out.png --threads 0", 2, "--threads"),
        ("erode in.png -o out.png --backend gpu --gl 3.3", 1, "needs OpenGL 4.3, but found 3.3"),
    ] {
        let output = desk.run(line);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(code) && message.contains(cause), "{line}: {message}");
    }
    assert_eq!(fs::read_dir(&desk.0).unwrap().count(), 1);
}

#[test]
fn erode_takes_its_shader_from_a_folder() {
    const ERODE: &str = "erode metres.bin --raw 60x40:f32le -o out.r32 --glsl glsl --json";
    let desk = Desk::new();
    let before = desk.metres();
    desk.ok("shaders glsl");
    assert!(desk.ok(ERODE)["backend"] == "gpu" && desk.floats("out.r32") != before);
    let shader = desk.0.path().join("glsl/erosion/droplet.comp");
    fs::write(&shader, "layout(local_size_x = 64) in;\nvoid main() {}\n").unwrap();
    desk.ok(ERODE);
    assert_eq!(desk.floats("out.r32"), before);
    fs::write(&shader, "\nnonsense\n").unwrap();
    assert!(String::from_utf8_lossy(&desk.run(ERODE).stderr).contains("erosion/droplet.comp:"));
    assert_eq!(desk.run(&format!("{ERODE} --backend cpu")).status.code(), Some(2));
}
