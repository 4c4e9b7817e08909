//! Marking as a lecturer does it: a whole class, answers that reach too far, and the students' copy of a course.

use crate::support::*;
use std::{
    fs,
    io::{Cursor, Read, Write},
    path::Path,
};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

const RIGHT: &str = include_str!("../../../glsl/skybox/sky.frag");

const ENDLESS: &str = "uniform samplerCube sky; in vec3 direction; out vec4 pixel;
    void main() {
        vec3 ray = direction;
        while (texture(sky, ray).a > 0.0) ray = normalize(ray + texture(sky, ray.yzx).rgb - texture(sky, -ray).rgb);
        pixel = texture(sky, ray);
    }";

fn put(path: &Path, bytes: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Each student in a table, with their verdict.
fn verdicts(table: &str) -> Vec<String> {
    assert!(table.starts_with("student,exercise,verdict,mean_error,message\n"), "{table}");
    let row = |row: &str| {
        let (student, rest) = row.split_once(",cube_lookup,").unwrap();
        format!("{student} {}", rest.split(',').next().unwrap())
    };
    table.lines().skip(1).map(row).collect()
}

#[test]
fn a_class_is_marked_as_moodle_and_canvas_hand_it_over() {
    let wrong = RIGHT.replace("sky, direction", "sky, -direction");
    let renamed = format!("// Exercise cube_lookup: mine\n{RIGHT}");
    let work = zipped(&[("my work\\skybox\\sky.frag", RIGHT.as_bytes()), ("__MACOSX/skybox/._sky.frag", b"\0")]);
    let class = zipped(&[
        ("=1+1/skybox/sky.frag", wrong.as_bytes()),
        ("Lee, Ann_7_assignsubmission_file_/work.ZIP", &work),
        ("bo_LATE_8_91_sky-1.frag", renamed.as_bytes()),
        ("bo_LATE_8_92_notes.txt", b"notes"),
        ("cy_9_93_work.zip", &work),
        ("damaged.zip", &work[..40]),
        ("escapes.zip", &zipped(&[("../../out.txt", b"x")])),
        ("flat/sky.frag", RIGHT.as_bytes()),
        ("typo/a/b/skybox/sky.frag", b"nonsense"),
        ("index.html", b""),
    ]);

    let folder = Folder::new();
    put(&folder.path("class.zip"), class);
    let said = folder
        .run("exercise cube_lookup class.zip --check --class -o marks.csv", 0)
        .1;
    assert!(said.contains("index.html is not marked") && said.contains("8 students: 4 passed"), "{said}");
    assert_eq!(
        verdicts(&String::from_utf8(folder.bytes("marks.csv")).unwrap()),
        [
            "'=1+1 failed",
            "\"Lee, Ann_7_assignsubmission_file_\" passed",
            "bo_LATE_8 passed",
            "cy_9_93_work passed",
            "damaged broken",
            "escapes missing",
            "flat passed",
            "typo broken",
        ]
    );
    assert_eq!(folder.names().len(), 2, "{:?}", folder.names());
}

#[cfg(unix)]
#[test]
fn an_answer_has_its_own_files_and_no_others() {
    let folder = Folder::new().with("notes.glsl", "the secret");
    let answer = |student: &str, text: &str| put(&folder.path(&format!("class/{student}/skybox/sky.frag")), text);
    let include = |student: &str, name: &str| answer(student, &format!("#include \"{name}\""));
    let link = |target: &str, name: &str| {
        let name = folder.path(&format!("class/{name}"));
        _ = fs::remove_file(&name);
        std::os::unix::fs::symlink(folder.path(target), name).unwrap();
    };

    // Another starter beside it does not count, even one that does not compile.
    answer("a", RIGHT);
    put(&folder.path("class/a/skybox/sky.vert"), "nonsense");
    include("b", "mine.glsl");
    put(&folder.path("class/b/skybox/mine.glsl"), "#include \"../lib/more.glsl\"");
    put(&folder.path("class/b/lib/more.glsl"), RIGHT);

    include("c", "../a/skybox/sky.frag");
    include("d", "./skybox//sky.frag/");
    include("e", folder.path("notes.glsl").to_str().unwrap());
    include("f", "skybox/lit.frag");
    answer("g", "");
    link("class/a/skybox/sky.frag", "g/skybox/sky.frag");
    include("h", "out/notes.glsl");
    link("", "h/out");
    link("class/a", "i");

    let (table, said) = folder.run("exercise cube_lookup class --check --class", 0);
    let broken = "cdefgh".chars().map(|student| format!("{student} broken"));
    let expected: Vec<String> = ["a passed".into(), "b passed".into()]
        .into_iter()
        .chain(broken)
        .collect();
    assert_eq!(verdicts(&table), expected);
    assert!(!table.contains("secret") && said.contains("i is not marked"), "{table}{said}");
}

#[test]
fn an_endless_loop_is_stopped() {
    let folder = Folder::new();
    put(&folder.path("work/skybox/sky.frag"), ENDLESS);
    let record = folder
        .run("exercise cube_lookup work --check --json --time-limit 1", 1)
        .0;
    assert!(record.contains("\"too_slow\"") && record.contains("\"passed\": false"), "{record}");
    assert_eq!(folder.names(), ["work"]);
}

const SCENE: &str = "version = 1\nterrain.enabled = false\n[[pass]]\nname = \"tint\"\nshaders = [\"tint.frag\"]\n\
    calls = [\"glEnable(GL_BLEND)\", \"glBlendFunc(GL_ONE, GL_ONE)\"]\n";

const TINT: &str =
    "#version 330 core\nin vec2 uv;\nout vec4 colour;\nvoid main() {\n    colour = vec4(uv * 0.4321, 0.0, 1.0);\n}\n";

const EXERCISES: &str = r#"
[[exercise]]
name = "tint"
title = "Teinte"
file = "tint.frag"
hole = ["main"]
task = "Add the uv."
starter = "colour = vec4(0.0);"

# Or else 0.4321 * uv.
[[exercise]]
name = "negative"
title = "Négatif"
file = "skybox/sky.frag"
hole = ["main"]
task = "Show the sky's negative."
starter = "frag_colour = vec4(1.0);"
solution = "frag_colour = vec4(1.0 - texture(sky, direction).rgb, 1.0); // 0.4321"
"#;

fn own_course() -> Folder {
    let folder = Folder::new();
    for (name, text) in [
        ("course.toml", "version = 1\ntitle = \"Mine\"\nlessons = [\"glow\"]\n"),
        ("lessons/glow.md", "# Glow\n\nA pass adds light.\n"),
        ("lessons/glow.toml", SCENE),
        ("lessons/tint.frag", TINT),
        ("lessons/tint.frag~", TINT),
        ("solutions/tint.frag", TINT),
        ("exercises/glow.toml", EXERCISES),
    ] {
        put(&folder.path(&format!("mine/{name}")), text);
    }
    folder
}

#[test]
fn the_students_copy_holds_no_solution_and_still_tells_right_from_wrong() {
    let folder = own_course();
    folder.run("course check mine", 0);
    assert!(
        folder
            .run("course pack mine -o copy.zip", 0)
            .1
            .contains("solutions/tint.frag")
    );

    let mut zip = ZipArchive::new(Cursor::new(folder.bytes("copy.zip"))).unwrap();
    for number in 0..zip.len() {
        let mut bytes: Vec<u8> = Vec::new();
        zip.by_index(number).unwrap().read_to_end(&mut bytes).unwrap();
        assert!(!String::from_utf8_lossy(&bytes).contains("0.4321"), "{}", String::from_utf8_lossy(&bytes));
    }

    for (name, file, starter, right) in [
        ("tint", "tint.frag", "vec4(0.0)", "vec4(0.4321 * uv, 0, 1)"),
        ("negative", "skybox/sky.frag", "vec4(1.0)", "vec4(vec3(1) - texture(sky, direction).xyz, 1)"),
    ] {
        folder.run(&format!("exercise {name} work --course copy.zip"), 0);
        let said = folder
            .run(&format!("exercise {name} work --check --course copy.zip"), 1)
            .1;
        assert!(said.contains("not yet") && said.contains("teacher's mark decides"), "{said}");

        let file = folder.path(&format!("work/{file}"));
        fs::write(&file, fs::read_to_string(&file).unwrap().replace(starter, right)).unwrap();
        folder.run(&format!("exercise {name} work --check --course copy.zip"), 0);
    }

    fs::create_dir(folder.path("class")).unwrap();
    fs::rename(folder.path("work"), folder.path("class/ann")).unwrap();
    let table = folder.run("exercise all class --check --class --course mine", 0).0;
    assert_eq!(table.matches(",passed,").count(), 2, "{table}");
}

#[test]
fn a_fault_in_an_exercise_is_the_teachers_and_names_its_file() {
    let folder = own_course();
    let with = |old: &str, new: &str| fs::write(folder.path("mine/exercises/glow.toml"), EXERCISES.replace(old, new));

    for (old, new, words) in [
        ("task = \"Add", "tusk = \"Add", "glow.toml:7: tusk: unknown key; did you mean task?"),
        ("\"tint.frag\"", "\"../tint.frag\"", "without `..`"),
        ("name = \"negative\"", "name = \"tint\"", "called tint already"),
        ("colour = vec4(0.0);", "colour = vec4(uv * 0.4321, 0, 1);", "its starter passes"),
        ("vec4(1.0 - texture", "vec4(1.0 - textur", "exercise negative cannot be marked"),
    ] {
        with(old, new).unwrap();
        let said = folder.run("course check mine", 1).1;
        assert!(said.contains(words) && said.contains("glow.toml"), "{said}");
    }

    // That solution does not compile, which gives nobody a mark and leaves an earlier table alone.
    put(&folder.path("class/ann/skybox/sky.frag"), RIGHT);
    put(&folder.path("marks.csv"), "earlier");
    folder.run("exercise negative class --check --class --course mine -o marks.csv", 1);
    assert_eq!(folder.bytes("marks.csv"), b"earlier");
}
