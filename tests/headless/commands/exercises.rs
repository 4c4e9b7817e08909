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
    command("--check --gl 3.1").fail(1, &["cannot be marked on OpenGL 3.1"]);
}
