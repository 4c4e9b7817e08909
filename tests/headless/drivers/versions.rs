//! Other drivers, older drivers, and drivers that lack something.

use crate::support::*;
use image::RgbImage;
use std::fs;

type Environment = &'static [(&'static str, &'static str)];

const CAPPED: Environment = &[("MESA_GL_VERSION_OVERRIDE", "3.3"), ("MESA_GLSL_VERSION_OVERRIDE", "330")];
const GL_3_1: Environment = &[
    ("MESA_GL_VERSION_OVERRIDE", "3.1"),
    ("MESA_GLSL_VERSION_OVERRIDE", "140"),
    ("MESA_GLES_VERSION_OVERRIDE", "2.0"),
    // A warm cache lets shaders of a newer version through.
    ("MESA_SHADER_CACHE_DISABLE", "true"),
];
const ES_3_0: Environment = &[
    ("MESA_GL_VERSION_OVERRIDE", "2.1"),
    ("MESA_GLES_VERSION_OVERRIDE", "3.0"),
    ("MESA_EXTENSION_OVERRIDE", "-GL_OES_texture_float_linear -GL_EXT_clip_cull_distance"),
];
const SOFTPIPE: Environment = &[("LIBGL_ALWAYS_SOFTWARE", "1"), ("GALLIUM_DRIVER", "softpipe")];
const ZINK: Environment = &[("LIBGL_ALWAYS_SOFTWARE", "1"), ("GALLIUM_DRIVER", "zink")];
const NO_EXTENSIONS: Environment = &[(
    "MESA_EXTENSION_OVERRIDE",
    "-GL_KHR_debug -GL_EXT_texture_compression_s3tc -GL_EXT_texture_filter_anisotropic -GL_ARB_texture_filter_anisotropic",
)];

/// Each way of drawing, and the mean difference it may have from llvmpipe without multisampling, in levels of 255.
/// The frames are so small that nearly every pixel of grass or foliage is an edge.
const WAYS: [(&str, Environment, &str, f64); 7] = [
    ("no S3TC, anisotropy or KHR_debug", NO_EXTENSIONS, "--msaa 0", 0.01),
    ("capped to 3.3", CAPPED, "--msaa 0", 2.0),
    ("capped to 3.1", GL_3_1, "--msaa 0", 2.0),
    ("capped to ES 3.0", ES_3_0, "--msaa 0", 2.0),
    ("zink", ZINK, "--msaa 0", 2.0),
    ("softpipe", SOFTPIPE, "--msaa 0", 4.0),
    ("multisampled", &[], "--msaa 4", 8.0),
];

#[test]
fn each_environment_gives_the_driver_it_stands_for() {
    // Mesa hides KHR_debug when told to, but prints a warning of its own after our JSON.
    let info = |environment: Environment| -> serde_json::Value {
        let printed = Glscape::new(["info", "--json"])
            .environment(environment)
            .succeed()
            .out;
        serde_json::Deserializer::from_str(&printed)
            .into_iter()
            .next()
            .unwrap()
            .unwrap()
    };
    assert!(info(SOFTPIPE)["renderer"].as_str().unwrap().contains("softpipe"));
    assert!(info(ZINK)["renderer"].as_str().unwrap().contains("zink"));
    assert_eq!(info(CAPPED)["routes"]["terrain_patches"], "instanced grid");
    assert_eq!(info(GL_3_1)["version"], "3.1");
    assert_eq!(info(ES_3_0)["version"], "ES 3.0");
    assert_eq!(info(ES_3_0)["routes"]["grass_geometry"], "numbered quads");
    let bare = info(NO_EXTENSIONS);
    assert!(bare["features"]["s3tc"] == false && bare["features"]["debug_labels"] == false);
    assert_eq!(bare["limits"]["anisotropy"], 1.0);
}

#[test]
fn a_short_run_on_zink_ends_cleanly_every_time() {
    (0..8).for_each(|_| _ = Glscape::new(["info"]).environment(ZINK).succeed());
}

#[test]
fn every_scene_looks_the_same_on_every_driver() {
    let mut failures: Vec<String> = Vec::new();
    for scene in built_in_scenes() {
        let draw = |environment: Environment, options: &str| -> RgbImage {
            let small = "--size 160x90 --set quality=low --set terrain.resolution=128 --set terrain.cells.count=128";
            Glscape::new(["render", &scene])
                .words(small)
                .words(options)
                .words(UNDITHERED)
                .environment(environment)
                .picture()
        };
        let reference = draw(&[], "--msaa 0");
        assert!(
            reference
                .pixels()
                .filter(|pixel| gap(pixel.0, reference[(0, 0)].0) > 30)
                .count()
                > 2000,
            "{scene}"
        );
        for (way, environment, options, tolerance) in WAYS {
            let difference = mean_difference(&draw(environment, options), &reference);
            println!("{scene}, {way}: {difference:.2}");
            failures.extend((difference > tolerance).then(|| format!("{scene}, {way}: {difference:.2}")));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

/// Writes a square of one 5-6-5 colour.
fn write_dxt(path: &std::path::Path, side: u32, colour: u16) {
    let shape = ddsfile::NewD3dParams {
        height: side,
        width: side,
        depth: None,
        format: ddsfile::D3DFormat::DXT1,
        mipmap_levels: None,
        caps2: None,
    };
    let mut file = ddsfile::Dds::new_d3d(shape).unwrap();
    file.data = u64::from(colour).to_le_bytes().repeat((side * side / 16) as usize);
    file.write(&mut fs::File::create(path).unwrap()).unwrap();
}

#[test]
fn a_dxt_texture_draws_with_and_without_s3tc() {
    let sketch = Sketch::new()
        .with("ground.technique = 'height_bands'; ground.height_bands.low = 'green.dds'; frame.compressed_mips = true");
    write_dxt(&sketch.path("green.dds"), 8, 0x07E0);
    for environment in [&[], NO_EXTENSIONS] {
        for unpack in ["true", "false"] {
            let command = sketch
                .with(format!("speed.unpack_textures = {unpack}"))
                .command("render");
            assert_colour(command.environment(environment).picture()[(48, 32)].0, GREEN, unpack);
        }
    }
}

#[test]
fn without_s3tc_compressed_mips_lose_the_bits_that_dxt_lacks() {
    let sketch = Sketch::new().with("ground.technique = 'height_bands'; ground.height_bands.low = 'white.dds'");
    write_dxt(&sketch.path("white.dds"), 256, 0xFFFF);
    let red = |compressed: bool| {
        let command = sketch
            .with(format!("frame.compressed_mips = {compressed}"))
            .command("render");
        command.environment(ES_3_0).picture()[(48, 32)][0]
    };
    assert_eq!([false, true].map(red), [255, 248]);
}

#[test]
fn opengl_2_1_gets_the_version_found_and_the_version_needed() {
    let sketch = Sketch::new();
    let command = sketch.command("render").words("-o").argument(sketch.path("out.png"));
    command
        .environment(&[("MESA_GL_VERSION_OVERRIDE", "2.1"), ("MESA_GLES_VERSION_OVERRIDE", "2.0")])
        .fail(1, &["found OpenGL 2.1", "needs OpenGL 3.1 or OpenGL ES 3.0", "try a newer driver"]);
    assert!(!sketch.path("out.png").exists());
}

#[test]
fn devices_are_listed_and_one_can_be_chosen() {
    let info = Glscape::new(["info", "--device", "LLVMpipe"]).json();
    assert_eq!(info["chosen_because"], "--device asks for it");
    let devices = info["devices"].as_object().unwrap();
    let (number, _) = devices
        .iter()
        .find(|(_, about)| about.as_str().unwrap().starts_with("llvmpipe"))
        .unwrap();

    for name in [number, "software"] {
        assert_eq!(Glscape::new(["info", "--device", name]).json()["software"], true);
    }
    Glscape::new(["info", "--device", "voodoo"]).fail(2, &["--device voodoo", "no such device", "llvmpipe"]);
}

#[test]
fn the_check_passes_on_other_drivers_and_routes() {
    for (environment, options) in [(ZINK, ""), (&[], "--gl es3.0")] {
        let report = Glscape::new(["info", "--check"])
            .words(options)
            .environment(environment)
            .succeed()
            .out;
        assert_eq!(report.matches("right: mean error").count(), built_in_scenes().len(), "{report}");
    }
}

#[test]
fn bench_asks_the_drivers_timer_where_there_is_one() {
    let bench = |options: &str| {
        Sketch::new()
            .command("bench")
            .words("--frames 3")
            .words(options)
            .json()
    };
    assert!(bench("")["gpu_ms"].is_f64());
    assert!(bench("--gl es3.0").get("gpu_ms").is_none());
}

#[test]
fn too_large_a_size_is_refused_and_too_many_samples_fall_back() {
    let sketch = Sketch::new();
    let render = || sketch.command("render");
    render()
        .words("--size 60000x10 -o")
        .argument(sketch.path("out.png"))
        .fail(1, &["60000x10", "limit"]);
    let (picture, notice) = render().words("--msaa 512").picture_and_notices();
    let most = Glscape::new(["info"]).json()["limits"]["samples"].as_u64().unwrap();
    assert!(notice.contains(&format!("512 samples per pixel: using {most}")), "{notice}");
    assert!(picture == render().words(&format!("--msaa {most}")).picture());
    // Beyond the largest pbuffer, a framebuffer object stands in.
    assert_ne!(render().words("--size 5000x8 --msaa 4").picture()[(2500, 4)].0, MARKER);
}
