//! The rules of `docs/architecture.md`, held against the source text.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
};

/// Each folder of `src/` may import only those that come before it.
const LAYERS: [&str; 19] = [
    "land",
    "format",
    "legacy",
    "gl",
    "setting",
    "trace",
    "common",
    "technique",
    "pass",
    "overlay",
    "fallback",
    "speed",
    "scene",
    "api",
    "animation",
    "course",
    "compare",
    "viewer",
    "cli",
];

/// A module's path below the crate, such as `gl::target`.
type Module = Vec<String>;

fn project() -> &'static Path {
    env!("CARGO_MANIFEST_DIR").as_ref()
}

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] })
        .collect()
}

/// The code of every module but the tests, without comments.
fn modules() -> BTreeMap<Module, String> {
    let source = project().join("src");
    let mut modules = BTreeMap::new();
    for file in files_below(&source)
        .iter()
        .filter(|file| file.extension().is_some_and(|ending| ending == "rs"))
    {
        let name = file.strip_prefix(&source).unwrap().with_extension("");
        let module: Module = name
            .iter()
            .map(|part| part.to_str().unwrap().into())
            .filter(|part| part != "mod")
            .collect();
        let text = fs::read_to_string(file).unwrap();
        let code = text
            .split("\nmod tests {")
            .next()
            .unwrap()
            .lines()
            .filter(|line| !line.trim().starts_with("//"));
        if !module
            .iter()
            .any(|part| ["tests", "lib", "main"].contains(&part.as_str()))
        {
            modules.insert(module, code.collect::<Vec<&str>>().join("\n"));
        }
    }
    modules
}

/// The paths of a `use` tree such as `a::{b, c::{d, e}}`.
fn expand(tree: &str) -> Vec<String> {
    let Some((prefix, inner)) = tree.split_once('{') else { return vec![tree.trim().into()] };
    let mut depth = 0;
    let branches = inner.trim_end().strip_suffix('}').unwrap().split(|letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ',' && depth == 0
    });
    let paths = branches.filter(|branch| !branch.trim().is_empty()).flat_map(expand);
    paths.map(|path| format!("{}{path}", prefix.trim())).collect()
}

/// The paths that some code names, in `use` lines or in full.
fn named_paths(code: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for statement in code.split(';') {
        let used = statement
            .rsplit_once("use ")
            .filter(|(before, _)| before.is_empty() || before.ends_with(['\n', ' ']));
        match used.filter(|(_, tree)| !tree.contains(['"', '('])) {
            Some((_, tree)) => paths.extend(expand(tree)),
            None => {
                let words = statement.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter));
                paths.extend(words.filter(|word| word.contains("::")).map(String::from));
            }
        }
    }
    paths
}

/// The modules that each module imports.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let modules = modules();
    let resolve = |from: &Module, path: &str| {
        let mut module = from.clone();
        for part in path.split("::") {
            match part {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                _ if modules.contains_key(&[&module[..], &[part.into()]].concat()) => module.push(part.into()),
                _ => break,
            }
        }
        (module != *from && !module.is_empty()).then_some(module)
    };
    let imported = |module: &Module, code: &str| {
        named_paths(code)
            .iter()
            .filter_map(|path| resolve(module, path))
            .collect()
    };
    modules
        .iter()
        .map(|(module, code)| (module.clone(), imported(module, code)))
        .collect()
}

#[test]
fn imports_run_downward_only() {
    let layer = |module: &Module| LAYERS.iter().position(|layer| *layer == module[0]).expect(&module[0]);
    let imports = imports();
    assert!(imports[&vec!["gl".to_owned(), "target".into()]].contains(&vec!["gl".to_owned(), "texture".into()]));

    let pairs = imports
        .iter()
        .flat_map(|(module, imported)| imported.iter().map(move |other| (module, other)));
    let upward: Vec<_> = pairs.filter(|(module, other)| layer(other) > layer(module)).collect();
    assert!(upward.is_empty(), "{upward:?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = imports();
    let leads_back = |start: &&Module| {
        let mut reached: BTreeSet<&Module> = BTreeSet::new();
        let mut pending = vec![*start];
        while let Some(module) = pending.pop() {
            pending.extend(imports[module].iter().filter(|other| reached.insert(other)));
        }
        reached.contains(start)
    };
    let circles: Vec<String> = imports
        .keys()
        .filter(leads_back)
        .map(|module| module.join("::"))
        .collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn each_technique_is_one_lesson_and_knows_no_other() {
    for (module, imported) in imports()
        .iter()
        .filter(|(module, _)| module[0] == "technique" && module.len() > 1)
    {
        assert!(project().join(format!("docs/lessons/{}.md", module[1])).is_file(), "{module:?} has no lesson");
        let foreign = imported
            .iter()
            .find(|other| other[0] == "technique" && other.get(1) != module.get(1));
        assert_eq!(foreign, None, "{module:?}");
    }
}

#[test]
fn a_frame_s_calls_go_through_the_table_that_the_trace_records() {
    // These set objects up, or compute, outside any frame.
    let setting_up = ["shadow_map", "erosion"];
    for (module, code) in modules() {
        let draws = ["common", "technique", "overlay", "fallback", "speed", "scene"].contains(&module[0].as_str());
        let is_excused = module.iter().any(|part| setting_up.contains(&part.as_str()));
        assert!(!draws || is_excused || !code.contains("HasContext"), "{module:?}: add a row to src/gl/functions.rs");
    }
}

#[test]
fn taught_shaders_leave_other_techniques_and_speed_ups_to_hooks() {
    let foreign = ["SNOW", "WATER_FOG", "DAYLIGHT", "GUSTS", "CLIPPING", "PAIRED_NOISE", "GL_ES"];
    for file in files_below(&project().join("glsl"))
        .iter()
        .filter(|file| !file.parent().unwrap().ends_with("hook"))
    {
        let text = fs::read_to_string(file).unwrap();
        for condition in text
            .lines()
            .filter(|line| line.starts_with("#if") || line.starts_with("#elif"))
        {
            assert!(!foreign.iter().any(|name| condition.contains(name)), "{}: {condition}", file.display());
        }
    }
}

fn shader(name: &str) -> String {
    fs::read_to_string(project().join("glsl").join(name)).unwrap()
}

#[test]
fn an_idioms_lines_are_in_its_stages_own_file() {
    let idioms: [(&str, &[&str]); 8] = [
        ("common/grass.frag", &["texture(atlas", "discard;", "frag_colour ="]),
        ("grass_geometry/tuft.geom", &["gl_Position =", "EmitVertex();", "hash2(", "EndPrimitive();"]),
        ("skybox/sky.frag", &["texture(sky, direction)"]),
        ("skybox/sky.vert", &["gl_Position = clip_position.xyww"]),
        ("terrain_patches/terrain.tesc", &["float edge_level(", "gl_TessLevelOuter[0] ="]),
        ("terrain_patches/terrain.tese", &["gl_TessCoord", "texture(height_map", "gl_Position ="]),
        ("water_capture/water.frag", &["/ clip_position.w", "texture(normal_map", "texture(reflection_map"]),
        ("water_capture/water.vert", &["gl_Position = clip_position"]),
    ];
    for (file, lines) in idioms {
        let text = shader(file);
        let places: Vec<usize> = lines.iter().map(|line| text.find(line).expect(line)).collect();
        assert!(places.is_sorted(), "{file}");
    }
}

#[test]
fn a_function_that_two_shaders_repeat_is_the_same_in_both() {
    let repeats = [
        ("wind_lean", "grass_geometry/tuft.geom", "fallback/tuft.glsl"),
        ("grid_normal", "terrain_cells/cell.geom", "fallback/cell.vert"),
        ("edge_level", "terrain_patches/terrain.tesc", "fallback/terrain_grid.vert"),
        ("write_corner", "trees/billboard.geom", "fallback/billboard.vert"),
        ("write_vertex", "trees/mesh.vert", "fallback/tree_mesh.vert"),
        ("sum_of_sines", "water_waves/water.tese", "fallback/waves_grid.vert"),
        ("clear_sky", "sky_dome/dome.frag", "sky_dome/shaped.frag"),
        ("horizon_fog", "sky_dome/dome.frag", "sky_dome/shaped.frag"),
        ("environment_reflection", "water_waves/water.frag", "water_waves/per_pixel.frag"),
        ("shore_foam", "water_waves/water.frag", "water_waves/per_pixel.frag"),
    ];
    for (function, first, second) in repeats {
        let [first, second] = [first, second].map(|file| {
            let text = shader(file);
            let (_, rest) = text.split_once(&format!(" {function}(")).expect(function);
            rest.split("\n}").next().map(String::from)
        });
        assert_eq!(first, second, "{function}");
    }
}
