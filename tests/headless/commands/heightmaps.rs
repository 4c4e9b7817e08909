//! `generate` and `erode`, run as a user runs them.

use crate::support::Folder;
use std::fs;

fn floats(folder: &Folder, name: &str) -> Vec<f32> {
    let float = |bytes: &[u8]| f32::from_le_bytes(bytes.try_into().unwrap());
    folder.bytes(name).chunks(4).map(float).collect()
}

/// Writes `metres.bin`: 60x40 floats, from below sea level to a mountain top.
fn metres(folder: &Folder) -> Vec<f32> {
    let height = |index: i32| -> f32 { 900.0 * ((index % 60) as f32 / 9.0).sin() + 31.7 * (index / 60) as f32 };
    let heights: Vec<f32> = (0..2400).map(height).collect();
    let bytes: Vec<u8> = heights.iter().flat_map(|height| height.to_le_bytes()).collect();
    fs::write(folder.path("metres.bin"), bytes).unwrap();
    heights
}

#[test]
fn generate_writes_the_same_land_in_every_format() {
    let folder = Folder::new();
    folder.ok("generate -o a.r32 --size 48 --seed 7");
    let expected = floats(&folder, "a.r32")[30 * 48 + 11] as f64;
    for (name, white) in [("a.png", 65535.0), ("a.r16", 65535.0), ("a.tif", 1.0)] {
        folder.ok(&format!("generate -o {name} --size 48 --seed 7"));
        let facts = folder.ok(&format!("inspect {name} --at 11,30 --json"));
        assert_eq!(["width", "min", "max"].map(|fact| facts[fact].as_f64().unwrap()), [48.0, 0.0, white]);
        assert!((facts["value"].as_f64().unwrap() / white - expected).abs() < 1e-5, "{name}");
    }
    for option in ["--style warped", "--features 5", "--octaves 1", "--roughness 0.8"] {
        folder.ok(&format!("generate -o b.r32 --size 48 --seed 7 {option}"));
        assert!(folder.bytes("a.r32") != folder.bytes("b.r32"), "{option}");
    }
}

#[test]
fn erode_keeps_the_units_and_accounts_for_the_soil_on_both_back_ends() {
    let folder = Folder::new();
    let before = metres(&folder);
    for backend in ["cpu", "gpu"] {
        let report = folder.ok(&format!("erode metres.bin --raw 60x40:f32le -o out.r32 --backend {backend} --json"));
        assert!(report["backend"] == backend && report["drops"] == 4800 && report["seconds"].is_f64(), "{report}");
        assert!(report["steps"].as_u64().unwrap() > 4800 * 10);
        let lost: f64 = before
            .iter()
            .zip(floats(&folder, "out.r32"))
            .map(|(old, new)| (old - new) as f64)
            .sum();
        assert!(
            lost > 1000.0 && (lost / report["washed_away"].as_f64().unwrap() - 1.0).abs() < 1e-4,
            "{lost} {report}"
        );
        folder.ok(&format!("erode metres.bin --raw 60x40:f32le -o dry.r32 --backend {backend} --drops 0"));
        assert!(floats(&folder, "dry.r32") == before);
    }
}

#[test]
fn erode_writes_the_same_file_on_any_number_of_threads() {
    let folder = Folder::new();
    folder.ok("generate -o in.png --size 300");
    for (name, options) in [("one", "--threads 1"), ("five", "--threads 5"), ("other", "--seed 2")] {
        folder.ok(&format!("erode in.png -o {name}.tif --drops 20000 --backend cpu {options}"));
    }
    assert!(
        folder.bytes("one.tif") == folder.bytes("five.tif") && folder.bytes("one.tif") != folder.bytes("other.tif")
    );
}

#[test]
fn erode_says_when_the_format_cannot_hold_the_result() {
    let folder = Folder::new();
    metres(&folder);
    let told = |name: &str| {
        folder
            .run(&format!("erode metres.bin --raw 60x40:f32le --backend cpu -o {name}"), 0)
            .1
    };
    assert!(told("out.png").contains("out.png: heights were scaled to 16 bits"));
    assert_eq!(told("out.tif"), "");
}

#[test]
fn erode_leaves_voids_void() {
    let folder = Folder::new();
    let grid = "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 30\nNODATA_value -9999\n9 8 7\n6 -9999 4\n3 2 1\n";
    fs::write(folder.path("in.asc"), grid).unwrap();
    folder.ok("erode in.asc -o out.tif");
    let facts = folder.ok("inspect out.tif --at 1,1 --json");
    assert!(facts["value"].is_null() && facts["voids"] == 1 && facts["min"].as_f64() >= Some(1.0), "{facts}");
}

#[test]
fn without_gl_4_3_auto_takes_the_cpu() {
    let folder = Folder::new();
    folder.ok("generate -o in.png --size 16");
    assert_eq!(folder.ok("erode in.png -o out.tif --gl 3.3 --json")["backend"], "cpu");
}

#[test]
fn a_bad_request_gets_its_cause_and_writes_nothing() {
    let folder = Folder::new();
    folder.ok("generate -o in.png --size 16");
    for (line, code, cause) in [
        ("generate -o out.png --size 1", 2, "2..=16385"),
        ("generate -o out.png --roughness NaN", 2, "from 0 to 1"),
        ("generate -o out.jpg", 1, "out.jpg"),
        ("erode absent.png -o out.png", 1, "absent.png"),
        ("erode in.png -o nowhere/out.png", 1, "nowhere"),
        ("erode in.png -o out.png --threads 0", 2, "--threads"),
        ("erode in.png -o out.png --backend gpu --gl 3.3", 1, "needs OpenGL 4.3, but found 3.3"),
    ] {
        let (_, told) = folder.run(line, code);
        assert!(told.contains(cause), "{line}: {told}");
    }
    assert_eq!(folder.names().len(), 1);
}

#[test]
fn erode_takes_its_shader_from_a_folder() {
    const ERODE: &str = "erode metres.bin --raw 60x40:f32le -o out.r32 --glsl glsl --json";
    let folder = Folder::new();
    let before = metres(&folder);
    folder.ok("shaders glsl");
    assert!(folder.ok(ERODE)["backend"] == "gpu" && floats(&folder, "out.r32") != before);
    let shader = folder.path("glsl/erosion/droplet.comp");
    fs::write(&shader, "layout(local_size_x = 64) in;\nvoid main() {}\n").unwrap();
    folder.ok(ERODE);
    assert_eq!(floats(&folder, "out.r32"), before);
    fs::write(&shader, "\nnonsense\n").unwrap();
    assert!(folder.run(ERODE, 1).1.contains("erosion/droplet.comp:"));
    folder.run(&format!("{ERODE} --backend cpu"), 2);
}
