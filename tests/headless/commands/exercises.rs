//! `glscape exercise`, as a student and a lecturer use it. The unit tests of marking go through all the exercises.

use crate::support::*;
use serde_json::Value;
use std::fs;

#[test]
fn every_exercise_is_listed_with_its_name_first_and_is_in_the_manual() {
    let listing = Glscape::new(["exercise"]).succeed().out;
    let manual = fs::read_to_string(project().join("docs/exercises.md")).unwrap();
    assert!(listing.lines().count() >= 20);
    for name in listing.lines().filter_map(|line| line.split(' ').next()) {
        assert!(manual.contains(&format!("| `{name}` |")), "{name}");
    }

    Glscape::new(["exercise", "fresnell", "work"]).fail(2, &["did you mean fresnel?"]);
    assert_eq!(
        Glscape::new(["exercise", "fresnel", "--hint", "2"])
            .succeed()
            .out
            .lines()
            .count(),
        2
    );
}

#[test]
fn an_answer_is_started_once_and_marked_by_its_exit_code_and_json() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("work/terrain_cells/cell.geom");
    let command = |options: &str| {
        Glscape::new(["exercise", "emit_a_quad", "work"])
            .words(options)
            .inside(folder.path())
    };
    let check = || -> (Option<i32>, Value) {
        let outcome = command("--check --json").run();
        (outcome.code, serde_json::from_str(&outcome.out).unwrap())
    };

    // With no file, the built-in shader must not answer for the student.
    command("--check").fail(1, &["cell.geom", "no such file"]);

    command("").succeed();
    assert!(
        fs::read_to_string(&file)
            .unwrap()
            .contains("// YOUR TURN. Write all of `main`.")
    );
    let (code, mark) = check();
    assert!(code == Some(1) && mark["passed"] == false && mark["mean_error"].as_f64().unwrap() > 1.0, "{mark}");

    fs::write(&file, "nonsense").unwrap();
    assert!(command("").succeed().err.contains("kept"));
    let (code, mark) = check();
    assert!(code == Some(1) && mark["passed"] == false && mark["error"].as_str().unwrap().contains("cell.geom:"));

    fs::copy(project().join("glsl/terrain_cells/cell.geom"), &file).unwrap();
    let (code, mark) = check();
    assert!(code == Some(0) && mark["passed"] == true && mark["mean_error"] == 0.0, "{mark}");

    // A driver that lacks the stage is no fault of the student's.
    let outcome = command("--check --json --gl 3.1").run();
    let mark: Value = serde_json::from_str(&outcome.out).unwrap();
    assert!(outcome.code == Some(1) && mark["passed"].is_null() && mark["verdict"].is_null(), "{mark}");
    assert!(outcome.err.contains("cannot be marked on OpenGL 3.1"), "{outcome:?}");
}

#[test]
fn two_exercises_on_one_shader_can_share_a_folder_and_neither_answers_for_the_other() {
    let folder = Folder::new();
    folder.run("exercise emit_a_quad work", 0);
    assert!(
        folder
            .run("exercise normal_from_heights work --check", 1)
            .1
            .contains("another exercise's")
    );

    let printed = folder.run("exercise normal_from_heights work", 0).0;
    assert!(printed.contains("work/normal_from_heights/terrain_cells/cell.geom"), "{printed}");
    assert!(
        folder
            .run("exercise normal_from_heights work --check", 1)
            .1
            .contains("not yet")
    );
}

#[test]
fn a_near_miss_says_when_it_differs_and_writes_that_view() {
    let folder = Folder::new();
    folder.run("exercise dome_uv work", 0);
    let solution = fs::read_to_string(project().join("glsl/sky_dome/dome.vert")).unwrap();
    fs::write(folder.path("work/sky_dome/dome.vert"), solution.replace("cloudiness * ", "")).unwrap();

    let said = folder.run("exercise dome_uv work --check -o miss.png", 1).1;
    assert!(said.contains("only with another `cloudiness`;") && said.contains("miss.png"), "{said}");
    assert!(folder.picture("miss.png").width() > 3 * 192);
    folder.run("exercise dome_uv work --check -o miss.csv", 2);
}
