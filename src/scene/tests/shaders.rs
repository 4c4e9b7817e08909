//! Every shader variant is strict GLSL in each dialect, stays inside the limits of OpenGL 3.3, and is given all its uniforms.

use super::*;
use crate::gl::glsl::{self, Stage};
use crate::gl::{dialect, flat, object::Owned};
use crate::scene::file::{built_in::names, settings::key};
use crate::setting::{Slot, When};
use std::collections::{BTreeSet, HashSet};
use std::{fs, process::Command};

/// Every scene and lesson, faithful and at each step; and each rig with each of its modes changed in turn.
fn variants() -> Vec<Scene> {
    let mut scenes: Vec<Scene> = Vec::new();
    for name in names() {
        let scene = Scene::built_in(&name).unwrap();
        // Little of everything, but some of it sure to be drawn.
        let small = format!(
            "terrain.resolution=17 terrain.cells.count=8 terrain.patches.count=2 snow.resolution=16 trees.spacing=20 \
             grass.spacing={} grass.levels=-9,9 grass.steepest=90 grass.distance=0 speed.frustum_culling=false \
             speed.horizon_culling=false",
            (scene.settings.terrain.width / 8.0).min(1000.0)
        );
        let mut forms = vec![scene.clone(); scene.steps.len() + 1];
        forms[0].make_faithful().unwrap();
        (1..forms.len()).for_each(|step| forms[step].go_to_step(step).unwrap());
        scenes.extend([scene].iter().chain(&forms).map(|form| changed(form, &small)));
    }
    for (sample, rig) in [("flag", 6), ("mist", 0), ("fireflies", 0), ("meteor", 0)] {
        let file = format!("{}/assets/passes/{sample}/scene.toml", env!("CARGO_MANIFEST_DIR"));
        let passes = Scene::read(file.as_ref()).unwrap().passes;
        scenes.push(Scene { passes, ..rigs()[rig].clone() });
    }
    let mut flipped: HashSet<String> = HashSet::new();
    for rig in rigs().map(|rig| changed(&rig, "terrain.resolution=17")) {
        let mut changes: Vec<String> = vec![
            "snow.enabled=true snow.taps=21 snow.octaves=4 daylight.enabled=true grass.lit=true wind.gusts=1 \
             sun.highlight=1 water.technique=mirror terrain.patches.normal_map=builtin:textures/ripples.png"
                .into(),
            "route.geometry_shaders=false route.tessellation=false snow.enabled=true daylight.enabled=true grass.lit=true".into(),
            "debug.boxes=true debug.tangent_frames=true debug.show=heights".into(),
        ];
        for (section, _, settings) in rig
            .settings
            .clone()
            .sections()
            .into_iter()
            .filter(|(_, in_use, _)| *in_use)
        {
            // The terrain, the ground and the debug views shape every program, so they change in every rig.
            let everywhere = ["", "terrain", "ground", "route", "debug"].contains(&section);
            let off = section == "snow" && !rig.settings.snow.enabled;
            for field in settings
                .fields()
                .into_iter()
                .filter(|field| field.when == When::Setup && !off)
            {
                let values: Vec<String> = match field.slot {
                    Slot::Switch(on) => vec![(!*on).to_string()],
                    Slot::Choice(choice) => choice.names().iter().map(|&name| name.into()).collect(),
                    _ => Vec::new(),
                };
                let all = values
                    .iter()
                    .map(|value| format!("{}={value}", key(section, field.name)));
                changes.extend(all.filter(|change| flipped.insert(change.clone()) || everywhere));
            }
        }
        scenes.extend(changes.iter().map(|change| changed(&rig, change)));
    }
    scenes
}

#[test]
fn every_variant_is_valid_within_the_limits_of_3_3_and_has_its_uniforms_set() {
    let scenes = variants();
    let mut stages: HashSet<Stage> = HashSet::new();
    let mut forgotten: BTreeSet<String> = BTreeSet::new();
    for ceiling in [None, Some(Version::GL_3_1)] {
        // The settings reach every fallback but that of the near trees.
        let differs = |scene: &&Scene| ceiling.is_none() || scene.name == "lesson-trees";
        let mut bench = Bench::new(&scenes[0], [8, 8], 0, ceiling);
        let mut inspect = |bench: &Bench| {
            for program in bench.renderer.programs() {
                let name = &program.stages[0].name;
                forgotten.extend(
                    program
                        .forgotten_uniforms()
                        .iter()
                        .map(|uniform| format!("{name}: {uniform}")),
                );
                stages.extend(program.stages.iter().cloned());
            }
        };
        bench.draw(&rigs()[0]).unwrap();
        inspect(&bench);
        for scene in scenes.iter().filter(differs) {
            rehearse(&mut bench, scene);
            inspect(&bench);
        }
    }
    assert!(forgotten.is_empty(), "never set: {forgotten:#?}");

    // Compute shaders belong to no scene.
    let files = glsl::BUILT_IN
        .dirs()
        .flat_map(|folder| folder.files())
        .map(|file| file.path().to_str().unwrap());
    for file in files.filter(|file| !file.ends_with(".glsl")) {
        stages.extend(
            file.ends_with(".comp")
                .then(|| Library::default().stage(file, &[]).unwrap()),
        );
        assert!(stages.iter().any(|stage| stage.name == file), "no variant uses {file}");
    }
    let stages: Vec<Stage> = stages
        .iter()
        .flat_map(at_each_quality)
        .collect::<HashSet<Stage>>()
        .into_iter()
        .collect();
    validator(&stages, "--quiet");
    validator(&in_older_dialects(&stages), "--quiet");
    let preprocessed = validator(&stages, "-E");
    let texts: Vec<&str> = preprocessed.split("#version").skip(1).collect();
    assert_eq!(texts.len(), stages.len());
    stages
        .iter()
        .zip(texts)
        .for_each(|(stage, text)| check_limits(&stage.name, text));
}

/// The vertex and fragment stages in GLSL 1.40 and GLSL ES 3.00. Of those that come to the same text, one does.
fn in_older_dialects(stages: &[Stage]) -> Vec<Stage> {
    let mut seen = HashSet::new();
    let mut translated = Vec::new();
    for stage in stages
        .iter()
        .filter(|stage| [glow::VERTEX_SHADER, glow::FRAGMENT_SHADER].contains(&stage.kind))
    {
        if !seen.insert(flat::flatten(stage).unwrap()) {
            continue;
        }
        for version in [Version::GL_3_1, Version::ES_3_0] {
            let mut older = stage.clone();
            older.text = dialect::translate(stage, version).text;
            if version.is_es() {
                older.text = older.text.replace("#define CLIPPING", "");
            }
            translated.push(older);
        }
    }
    translated
}

/// A stage at each quality if it asks about that, or else at one. The rigs are also drawn at each.
fn at_each_quality(stage: &Stage) -> impl Iterator<Item = Stage> {
    let qualities: u32 = if stage.text.matches("QUALITY").count() > 1 { 3 } else { 1 };
    (0..qualities).map(|quality| {
        let mut variant = stage.clone();
        for given in 0..3 {
            variant.text = variant
                .text
                .replace(&format!("#define QUALITY {given}"), &format!("#define QUALITY {quality}"));
        }
        variant
    })
}

/// Makes every call of a frame under a query that saw nothing. The driver drops the draws, and so need not spend
/// seconds on machine code for each variant.
fn rehearse(bench: &mut Bench, scene: &Scene) {
    let gpu = bench.headless.gpu.clone();
    let nothing = Owned::new(&gpu).unwrap();
    unsafe {
        gpu.begin_query(glow::ANY_SAMPLES_PASSED, nothing.handle);
        gpu.end_query(glow::ANY_SAMPLES_PASSED);
    }
    // Conditions cannot be nested.
    let scene = changed(scene, "speed.occlusion_queries=false");
    unsafe { gpu.begin_conditional_render(nothing.handle, glow::QUERY_WAIT) };
    bench.draw(&scene).unwrap();
    unsafe { gpu.end_conditional_render() };
}

/// Runs Khronos's reference compiler over each stage.
fn validator(stages: &[Stage], option: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("glslangValidator");
    for (number, stage) in stages.iter().enumerate() {
        let name = format!("{number}-{}", stage.name.replace('/', "-"));
        fs::write(folder.path().join(&name), &stage.text).unwrap();
        command.arg(name);
    }
    let output = command
        .arg(option)
        .current_dir(folder.path())
        .output()
        .expect("glslangValidator: see tests/run");
    let printed = String::from_utf8_lossy(&output.stdout).into();
    assert!(output.status.success(), "{printed}{}", String::from_utf8_lossy(&output.stderr));
    printed
}

#[derive(Debug, Default, PartialEq)]
struct Needs {
    samplers: usize,
    /// Components, with each variable padded to four as old hardware does.
    uniforms: usize,
    inputs: usize,
    outputs: usize,
    max_vertices: usize,
}

fn needs(text: &str) -> Needs {
    let spaced = text.replace(['[', ']', '='], " ").replace(';', " ; ");
    let spaced = ["(", ")", "{", "}", ","]
        .iter()
        .fold(spaced, |text, mark| text.replace(mark, &format!(" {mark} ")));
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let constant = |word: &str| -> Option<usize> {
        word.parse()
            .ok()
            .or_else(|| words.windows(3).find(|w| w[..2] == ["int", word])?[2].parse().ok())
    };
    // A declaration's words are its type, and then each name with the length of its array.
    let size = |declaration: &[&str]| -> usize {
        let columns: usize = declaration[0]
            .strip_prefix("mat")
            .map_or(1, |side| side[..1].parse().unwrap());
        let names = declaration[1..].split(|&word| word == ",");
        let elements = names.map(|name| name.get(1).map_or(1, |length| constant(length).unwrap()));
        4 * columns * elements.sum::<usize>()
    };
    let mut needs = Needs::default();
    let mut depth: i32 = 0;
    for (index, &word) in words.iter().enumerate() {
        let rest = &words[index + 1..];
        let declared = || -> usize {
            let (body, end) = if rest[1] == "{" { (&rest[2..], "}") } else { (rest, ";") };
            let body = &body[..body.iter().position(|&word| word == end).unwrap()];
            body.split(|&word| word == ";")
                .filter(|member| !member.is_empty())
                .map(size)
                .sum()
        };
        match word {
            "(" | "{" => depth += 1,
            ")" | "}" => depth -= 1,
            "max_vertices" => needs.max_vertices = constant(rest[0]).unwrap(),
            "uniform" if rest[0].contains("sampler") => needs.samplers += declared() / 4,
            "uniform" => needs.uniforms += declared(),
            "in" if depth == 0 => needs.inputs += declared(),
            "out" if depth == 0 => needs.outputs += declared(),
            _ => {}
        }
    }
    needs
}

fn check_limits(name: &str, text: &str) {
    if name.ends_with(".comp") {
        return;
    }
    let needs = needs(text);
    // gl_Position and the clip distance count too.
    let emitted = needs.max_vertices * (needs.outputs + 8);
    let within = needs.samplers <= 16 && needs.uniforms <= 1024 && needs.inputs <= 64 && needs.outputs <= 60;
    assert!(within && needs.max_vertices <= 256 && emitted <= 1024, "{name}: {needs:?}");
    assert_eq!(needs.max_vertices > 0, name.ends_with(".geom"), "{name}");
}

#[test]
fn declarations_are_counted() {
    let text = "const int N = 3; uniform vec2 a[N]; uniform mat4 b, i; uniform sampler2D c; in vec3 d[];
        layout(points) in; layout(triangle_strip, max_vertices = 12) out; out Block { vec2 e; float f; } block;
        void g(out float h) { }";
    assert_eq!(needs(text), Needs { samplers: 1, uniforms: 44, inputs: 4, outputs: 8, max_vertices: 12 });
}
