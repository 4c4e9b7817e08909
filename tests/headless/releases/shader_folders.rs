//! Folders for `--glsl`, and answers to exercises, that users made with an earlier release.

use crate::support::*;
use image::RgbImage;
use serde_json::Value;
use std::{
    fs,
    path::{Path, PathBuf},
};

const RELEASES: [&str; 2] = ["0.1.0", "0.2.0"];

fn frozen(release: &str) -> PathBuf {
    project().join(format!("tests/fixtures/release-{release}"))
}

fn listed(folder: &Path) -> Vec<PathBuf> {
    folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect()
}

/// A folder for `--glsl`.
struct Shaders(tempfile::TempDir);

impl Shaders {
    fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// All of a release's shaders, each changed by `change`.
    fn whole(release: &str, change: impl Fn(&str) -> String) -> Self {
        let root = frozen(release).join("shaders");
        let files = listed(&root).into_iter().flat_map(|part| listed(&part));
        files.fold(Self::empty(), |folder, file| {
            folder.with(file.strip_prefix(&root).unwrap(), &change(&fs::read_to_string(&file).unwrap()))
        })
    }

    fn with(self, name: impl AsRef<Path>, text: &str) -> Self {
        let file = self.0.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
        self
    }

    /// Adds one file of a release, or of today, with `old` in it replaced by `new`.
    #[track_caller]
    fn edit(self, release: &str, name: &str, old: &str, new: &str) -> Self {
        let root = if release == "today" {
            project().join("glsl")
        } else {
            frozen(release).join("shaders")
        };
        let text = fs::read_to_string(root.join(name)).unwrap();
        assert!(text.contains(old), "{name} of {release} has no `{old}`");
        self.with(name, &text.replace(old, new))
    }

    fn render(&self, scene: impl AsRef<Path>, options: &str) -> Glscape {
        let command = Glscape::new(["render"]).argument(scene.as_ref()).words(options);
        command.words("--size 96x54 --glsl").argument(self.0.path())
    }

    fn picture(&self, scene: &str, options: &str) -> RgbImage {
        self.render(scene, options).picture()
    }
}

fn commented(text: &str) -> String {
    format!("{text}\n// A note of the user's.\n")
}

#[test]
fn unedited_folders_are_passed_over_however_they_were_saved() {
    let plain = Shaders::empty().picture("lesson-water_capture", "");
    for release in RELEASES {
        let folder = Shaders::whole(release, |text| format!("\u{feff}{}", text.replace('\n', "\r\n")));
        let (picture, notices) = folder.render("lesson-water_capture", "").picture_and_notices();
        assert!(picture == plain && notices.is_empty(), "{release}: {notices}");

        // Today's files can join them.
        Glscape::new(["shaders"]).argument(folder.0.path()).succeed();
        assert!(folder.picture("lesson-water_capture", "") == plain, "{release}");
    }
}

#[test]
fn with_every_file_edited_each_scene_draws_as_it_did() {
    for release in RELEASES {
        let folder = Shaders::whole(release, commented);
        let mut scenes = listed(&frozen(release).join("scenes"));
        scenes.retain(|file| file.extension().unwrap() == "toml");

        for scene in scenes {
            let (picture, notices) = folder.render(&scene, "--msaa 0").picture_and_notices();
            let difference = mean_difference(&picture, &read_picture(scene.with_extension("png")));
            assert!(difference < 1.0, "{}: {difference}", scene.display());
            assert!(notices.contains("is drawn with that release's other shaders"), "{notices}");
        }
    }
}

#[test]
fn old_fallbacks_draw_as_todays_do() {
    let folder = Shaders::whole("0.2.0", commented);
    for lesson in ["grass_geometry", "terrain_cells", "terrain_patches", "trees", "water_waves"] {
        let scene = format!("lesson-{lesson}");
        let [old, new] = [&folder, &Shaders::empty()].map(|shaders| shaders.picture(&scene, "--gl 3.1"));
        assert!(mean_difference(&old, &new) < 0.05, "{scene}");
    }
}

#[test]
fn the_first_releases_shaders_take_part_in_later_techniques() {
    let folder = Shaders::whole("0.1.0", commented);
    let lessons = ["clouds", "ground_landscape", "outskirts", "shadow_map", "terrain_block", "underwater"];
    let scenes = lessons.map(|lesson| format!("lesson-{lesson}"));
    for scene in scenes.iter().map(String::as_str).chain(["island-cells", "nature"]) {
        let difference = mean_difference(&folder.picture(scene, ""), &Shaders::empty().picture(scene, ""));
        assert!(difference < 2.0, "{scene}: {difference}");
    }
}

#[test]
fn one_edited_file_draws_what_the_same_edit_does_today() {
    // The scene and its options; then for each generation a file, text in it, and what takes its place.
    let cases = [
        (
            "lesson-skybox",
            "",
            [
                ("skybox/sky.frag", ").rgb", ").bgr"),
                ("skybox/sky.frag", ").rgb", ").bgr"),
                ("skybox/sky.frag", ").rgb", ").bgr"),
            ],
        ),
        (
            "lesson-terrain_patches",
            "--step 3",
            [
                ("terrain_patches/point.glsl", "level_at(place)", "0.5 * level_at(place)"),
                ("terrain_patches/point.glsl", "level_at(place)", "0.5 * level_at(place)"),
                ("terrain_patches/terrain.tese", "texture(height_map", "0.5 * texture(height_map"),
            ],
        ),
        // A speed-up has a geometry shader of its own, which must stand aside.
        (
            "lesson-grass_geometry",
            "--set speed.trim_grass=true",
            [
                ("grass_geometry/tuft.geom", "bend * wave", "0.02 * eye.y + 4.0 * bend * wave"),
                ("grass_geometry/tuft.glsl", "bend * with", "0.02 * eye.y + 4.0 * bend * with"),
                ("grass_geometry/tuft.geom", "bend * with", "0.02 * view_position.y + 4.0 * bend * with"),
            ],
        ),
        (
            "lesson-water_capture",
            "",
            [
                ("common/shade.glsl", "reflectance(colour)", "reflectance(colour.bgr)"),
                ("stage/shade.glsl", "reflectance(colour)", "reflectance(colour.bgr)"),
                ("common/shading.glsl", "to_linear(albedo)", "to_linear(albedo.bgr)"),
            ],
        ),
    ];
    for (scene, options, edits) in cases {
        let generations = RELEASES.into_iter().chain(["today"]).zip(edits);
        let edited = |(release, (name, old, new))| Shaders::empty().edit(release, name, old, new);
        let pictures: Vec<RgbImage> = generations.map(|edit| edited(edit).picture(scene, options)).collect();

        assert!(mean_difference(&pictures[2], &Shaders::empty().picture(scene, options)) > 1.0, "{scene}");
        assert!(mean_difference(&pictures[0], &pictures[2]) < 0.5, "{scene}");
        assert!(mean_difference(&pictures[1], &pictures[2]) < 0.01, "{scene}");
    }
}

#[test]
fn a_shader_written_from_nothing_is_known_by_its_names() {
    let sky = |declarations: &str, colour: &str| {
        let text =
            format!("{declarations}\nout vec4 frag_colour;\nvoid main() {{ frag_colour = vec4({colour}, 1.0); }}");
        let folder = Shaders::empty().with("skybox/sky.frag", &text);
        folder.picture("lesson-skybox", "--eye 0,1,0 --target 0,1,-9")[(48, 27)].0
    };
    assert_eq!(sky("uniform vec3 eye;", "eye"), GREEN);
    assert_eq!(sky("uniform vec3 view_position;", "view_position"), GREEN);
    assert_eq!(sky("#include \"stage/view.glsl\"", "camera"), GREEN);
    assert_eq!(sky("#include \"common/view.glsl\"", "camera"), GREEN);

    // A uniform of the user's stays theirs, though glscape has since taken its name.
    assert_eq!(sky("// glscape 0.2.0\nuniform vec3 view_position; // = 0, 0, 1", "view_position"), BLUE);
}

#[test]
fn old_and_new_edits_share_a_folder_but_not_a_program() {
    let old_ground = || Shaders::empty().edit("0.2.0", "stage/shade.glsl", "(colour) *", "(colour.bgr) *");
    let new_water = |folder: Shaders| folder.edit("today", "water_capture/water.frag", "* water_tint", "* 0.5");
    let new_ground = Shaders::empty().edit("today", "common/shading.glsl", "(albedo) *", "(albedo.bgr) *");
    let [mixed, new] = [old_ground(), new_ground].map(|folder| new_water(folder).picture("lesson-water_capture", ""));
    assert!(mean_difference(&mixed, &new) < 0.01);

    let clash = old_ground().edit("today", "terrain_mesh/mesh.vert", "1.0);", "1.0) * 2.0;");
    let words = ["stage/shade.glsl", "its successor is common/shading.glsl", "terrain_mesh/mesh.vert"];
    clash.render("lesson-terrain_mesh", "-o never.png").fail(1, &words);
}

#[test]
fn an_edit_that_draws_nothing_or_cannot_be_built_is_named() {
    let told = |folder: Shaders, options: &str| folder.render("lesson-terrain_cells", options).picture_and_notices().1;
    let cell = |release: &str| Shaders::empty().edit(release, "terrain_cells/cell.geom", "One point", "A point");
    assert_eq!(told(cell("today"), ""), "");
    assert!(told(cell("today"), "--set route.geometry_shaders=false").contains("cell.geom is not used"));
    assert!(told(cell("0.2.0"), "--gl 3.1").contains("its successor is terrain_cells/cell.geom) is not used"));

    // The scene has no snow, so an `#ifdef` leaves this file out.
    assert!(told(Shaders::empty().edit("0.2.0", "snow/cover.glsl", "0.45", "0.3"), "").contains("is not used"));

    let broken = Shaders::empty().edit("0.1.0", "common/land.glsl", "texel.z", "texel.nonsense");
    let words = ["common/land.glsl:47:", "glscape 0.1.0; its successor is common/terrain.glsl"];
    broken.render("lesson-terrain_cells", "-o never.png").fail(1, &words);
}

#[test]
fn old_answers_are_marked_as_they_were() {
    let exercises = listed(&frozen("0.2.0").join("answers"));
    assert!(exercises.len() >= 34);

    for exercise in exercises {
        let command = Glscape::new(["exercise"]).argument(exercise.file_name().unwrap());
        let table = command.argument(&exercise).words("--check --class").succeed().out;
        assert_eq!(table.lines().count(), 4, "{table}");

        for row in table.lines().skip(1) {
            let [kind, _, verdict, error, _] = row.splitn(5, ',').collect::<Vec<&str>>()[..] else {
                panic!("{row}")
            };
            let old: Value =
                serde_json::from_slice(&fs::read(exercise.join(kind).with_extension("json")).unwrap()).unwrap();

            // Another version of the driver rounds otherwise, and a near miss now meets further views.
            // Alpha-to-coverage's starter used to lose its `discard`.
            let (error, old_error) = (error.parse().unwrap_or(f64::NAN), old["mean_error"].as_f64().unwrap());
            let is_near = (error - old_error).abs() < 0.05 + 0.25 * old_error
                || (row.contains("nearly:") && error > old_error)
                || row.starts_with("starter,alpha_to_coverage");
            assert!(verdict == if old["passed"] == true { "passed" } else { "failed" } && is_near, "{row}: {old}");
        }
    }
}

#[test]
fn an_old_answer_is_kept_where_it_is() {
    let folder = Shaders::empty().edit("0.2.0", "stage/grass.frag", "// A blade", "// Exercise alpha_test: A blade");
    let outcome = Glscape::new(["exercise", "alpha_test"])
        .argument(folder.0.path())
        .succeed();
    assert!(outcome.out.contains("grass.frag") && listed(folder.0.path()).len() == 1, "{outcome:?}");
}
