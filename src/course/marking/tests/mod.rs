//! Every exercise, against answers that are right or wrong in known ways.

mod mutants;

use super::{Answer, Mark, Marker, Verdict, measure::TOLERANCE};
use crate::{
    course::{
        Course,
        exercise::{self, Exercise},
    },
    gl::{driver_lock, headless::Headless},
};
use glam::UVec2;
use toml_edit::{DocumentMut, Item};

/// An answer, and pieces of its message.
type Case<'a> = (&'a str, &'a [&'a str]);

fn mark(marker: &mut Marker, exercise: &Exercise, code: &str) -> Mark {
    marker.mark(&Answer::of_text(exercise, &exercise.filled_with(code).unwrap()).unwrap())
}

/// What is wrong with the marks of the starter, and of the right and the wrong answer in `answers`.
fn misjudged(marker: &mut Marker, exercise: &Exercise, answers: &Item) -> Vec<String> {
    let cases = [
        ("the starter", exercise.starter.as_str(), Verdict::Failed),
        ("a wrong answer", answers["wrong"].as_str().unwrap(), Verdict::Failed),
        ("another right answer", answers["right"].as_str().unwrap(), Verdict::Passed),
    ];

    let mut faults: Vec<String> = Vec::new();
    for (kind, code, verdict) in cases {
        let mark = mark(marker, exercise, code);

        // Well clear of the line, so that another driver agrees.
        let is_close = mark
            .mean_error
            .is_some_and(|error| (TOLERANCE / 2.0..2.0 * TOLERANCE).contains(&error));
        if mark.verdict != verdict || is_close || !mark.warnings.is_empty() {
            faults.push(format!("{}: {kind}: {mark} ({:?}) {:?}", exercise.name, mark.mean_error, mark.warnings));
        }
    }
    faults
}

/// Goes through one of so many shares of the exercises, so that the shares can run side by side.
fn check_share(share: usize, shares: usize) {
    let answers: DocumentMut = include_str!("../../../../tests/fixtures/answers.toml")
        .parse()
        .unwrap();
    let exercises = exercise::all(&Course::built_in()).unwrap();
    assert_eq!(exercises.len(), answers.len());

    let _lock = driver_lock::acquire();
    let headless = Headless::new(UVec2::ONE, 0, None).unwrap();
    let mut faults: Vec<String> = Vec::new();
    for exercise in exercises.iter().skip(share).step_by(shares) {
        let mut marker = Marker::new(&headless.gpu, exercise).unwrap();
        faults.extend(misjudged(&mut marker, exercise, &answers[&exercise.name]));
        faults.extend(mutants::misjudged(&headless.gpu, &mut marker, exercise));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn right_answers_pass_and_starters_wrong_answers_and_mutants_fail_in_half_of_the_exercises() {
    check_share(0, 2);
}

#[test]
fn right_answers_pass_and_starters_wrong_answers_and_mutants_fail_in_the_other_half() {
    check_share(1, 2);
}

#[test]
fn a_message_says_when_an_answer_is_wrong_and_why() {
    let _lock = driver_lock::acquire();
    let headless = Headless::new(UVec2::ONE, 0, None).unwrap();

    let copy = |rest: &str| format!("glCopyTexSubImage2D({rest}, 0, 0, 0, 0, capture_width, capture_height);");
    let cases: [(&str, &[Case]); 4] = [
        (
            "alpha_to_coverage",
            &[(
                "frag_colour = vec4(light_blade(texel.rgb), alpha);",
                &["target only when `grass.tint` is not white", "% of the picture"],
            )],
        ),
        (
            "copy_the_frame",
            &[
                (
                    "glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 192, 128);",
                    &["only in a wide window", "GL_INVALID_VALUE"],
                ),
                (&copy("GL_BLEND, 0"), &["GL_INVALID_ENUM", "`target` cannot be GL_BLEND"]),
                (&copy("GL_TEXTURE_2D, 1"), &["GL_INVALID_OPERATION", "only level 0"]),
                (&copy("GL_TEXTUR_2D, 0"), &["copy_the_frame.c:", "did you mean GL_TEXTURE_2D?"]),
            ],
        ),
        (
            "switch_on_clipping",
            &[
                ("draw_mirrored_world();", &["at draw_mirrored_world(), GL_CLIP_DISTANCE0 is off"]),
                ("glEnable(GL_CLIP_DISTANCE0); // draw_mirrored_world();", &["`draw_mirrored_world();` is missing"]),
                ("draw_mirrored_world(); draw_mirrored_world();", &["twice"]),
            ],
        ),
        (
            "draw_patches",
            &[("glDrawArrays(GL_TRIANGLES, 0, 4);", &["GL_INVALID_OPERATION", "GL_PATCHES if it tessellates"])],
        ),
    ];

    for (name, answers) in cases {
        let exercise = exercise::find(&Course::built_in(), name).unwrap();
        let mut marker = Marker::new(&headless.gpu, &exercise).unwrap();
        for (code, words) in answers {
            let mark = mark(&mut marker, &exercise, code);
            assert!(!mark.passed() && words.iter().all(|words| mark.message.contains(words)), "{code}: {mark}");
        }
    }
}
