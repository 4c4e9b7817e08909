//! Traces of real frames: their replays, and what experiments cannot do to them.

use super::{Bench, CEILINGS, changed, rigs};
use crate::{
    gl::{
        capabilities::Version,
        enums,
        function::{Kind, Role},
        functions::FUNCTIONS,
        recording::Value,
    },
    land::random::Random,
    scene::Scene,
    trace::{
        call::{self, Call},
        close_up,
        experiment::{Change, Experiment, Plan},
        feedback::{self, Choice},
        history::History,
        listing::{Listing, Selector},
        mesh::Mesh,
        reader,
        replay::{self, Problem, Problems, Step},
    },
};
use anyhow::Result;
use glam::{Mat4, UVec2, Vec2, Vec3};
use image::RgbaImage;
use std::collections::BTreeSet;

const SIZE: [u32; 2] = [64, 48];

/// A scene that has been drawn, and the calls of its next frame.
struct Traced {
    bench: Bench,
    scene: Scene,
    listing: Listing,
    picture: RgbaImage,
}

impl Traced {
    fn new(scene: &Scene, ceiling: Option<Version>) -> Self {
        let mut bench = Bench::new(scene, SIZE, 4, ceiling);
        bench.draw(scene).unwrap();
        let (gl, target) = (bench.headless.gpu.clone(), bench.headless.target);
        let all = &scene.settings;
        let listing =
            Listing::record(&gl, target, || bench.renderer.draw(target, &all.camera, all.frame.time)).unwrap();
        Self {
            picture: target.picture(&gl).unwrap(),
            bench,
            scene: scene.clone(),
            listing,
        }
    }

    fn plan(&self, options: &[(&str, &str)]) -> Plan {
        let read = |&(option, value): &(&str, &str)| Experiment::from_option(option, value).unwrap();
        let mut experiments: Vec<Experiment> = options.iter().map(read).collect();
        let (plan, failures) = Plan::new(&self.bench.headless.gpu, &self.listing, &mut experiments);
        assert!(failures.is_empty(), "{failures:?}");
        plan
    }

    fn watch(&self, plan: &Plan, watch: &mut dyn FnMut(&Step) -> Result<()>) -> (RgbaImage, Problems) {
        let gl = &self.bench.headless.gpu;
        let problems = replay::replay(gl, &self.listing, plan, watch).unwrap();
        (self.listing.target.picture(gl).unwrap(), problems)
    }

    fn replay(&self, plan: &Plan) -> (RgbaImage, Problems) {
        self.watch(plan, &mut |_| Ok(()))
    }

    fn to_clip(&self) -> Mat4 {
        let camera = &self.scene.settings.camera;
        close_up::view_projection(camera.view(), camera.fov, self.listing.target.size.as_vec2())
    }

    fn is_unharmed(&mut self) -> bool {
        self.bench.picture(&self.scene) == self.picture
    }

    fn history(&self, plan: &Plan, pixel: UVec2) -> (History, RgbaImage) {
        let gl = &self.bench.headless.gpu;
        let mut history = History::new(gl, self.listing.target, pixel).unwrap();
        let (picture, _) = self.watch(plan, &mut |step| history.follow(gl, step));
        (history, picture)
    }

    /// The geometry of the main view's first draw in a pass.
    fn mesh(&self, pass: &str, choice: Choice) -> Mesh {
        let gl = &self.bench.headless.gpu;
        let shaders = feedback::shaders_of(self.bench.renderer.programs());
        let mut mesh = None;
        let (picture, _) = self.watch(&Plan::default(), &mut |step| {
            let entry = &self.listing.entries[step.index];
            if mesh.is_none() && entry.path() == pass && entry.call.role() == Role::Draw {
                mesh = Some(feedback::catch(gl, step, &shaders, choice, self.to_clip())?);
            }
            Ok(())
        });
        assert!(picture == self.picture, "catching the {pass} changed the frame");
        mesh.unwrap()
    }
}

#[test]
fn every_call_replaced_by_its_own_text_changes_nothing() {
    let mut replaced: BTreeSet<&str> = BTreeSet::new();
    let [first, ..] = rigs();
    let queried = changed(&first, "speed.occlusion_queries=true speed.rest_futile_queries=false");
    let on_old_drivers = CEILINGS[1..]
        .iter()
        .zip(rigs())
        .map(|(ceiling, scene)| (scene, *ceiling));
    let others = [(queried, None), (changed(&first, "debug.wireframe=true"), Some(Version::ES_3_0))];

    for (scene, ceiling) in rigs()
        .into_iter()
        .map(|scene| (scene, None))
        .chain(on_old_drivers)
        .chain(others)
    {
        let traced = Traced::new(&scene, ceiling);
        let entries = traced
            .listing
            .entries
            .iter()
            .filter(|entry| entry.call.can_be_written());
        let mut experiments: Vec<Experiment> = entries
            .inspect(|entry| _ = replaced.insert(entry.call.name()))
            .map(|entry| Experiment {
                calls: Selector::Site(entry.site.clone()),
                change: Change::Replace(entry.text.clone()),
            })
            .collect();
        let (plan, failures) = Plan::new(&traced.bench.headless.gpu, &traced.listing, &mut experiments);
        assert!(failures.is_empty(), "{}: {failures:?}", scene.name);
        for (index, calls) in &plan.changes {
            assert_eq!(calls[..], [traced.listing.entries[*index].call.clone()]);
        }

        let (picture, problems) = traced.replay(&plan);
        assert!(problems.is_empty() && picture == traced.picture, "{} on {ceiling:?}: {problems:?}", scene.name);

        // No enum and no texture, program or framebuffer goes by its number.
        for call in traced.listing.entries.iter().map(|entry| &entry.call) {
            for ((_, kind), value) in call.function.parameters.iter().zip(&call.values) {
                let is_named = match *kind {
                    Kind::Enum(group) => group.iter().any(|known| i64::from(known.1) == value.int()),
                    Kind::Object(glow::BUFFER | glow::QUERY) => true,
                    Kind::Object(namespace) => {
                        value.int() == 0 || traced.listing.names.of(namespace, value.int() as u32).is_some()
                    }
                    Kind::Uniform => matches!(value, Value::Text(_)),
                    _ => true,
                };
                assert!(is_named, "{}", call.text(&traced.listing.names));
            }
        }
    }

    // These are not in a running frame with a back buffer on this driver. `trace::tests` reads and writes them.
    let rare = [
        "glAlphaToCoverageDitherControlNV",
        "glBlitFramebuffer",
        "glClearBufferfv",
        "glFinish",
        "glUniform1ui",
        "glUniform2fv",
    ];

    // Only a user's own pass makes these.
    let users = [
        "glBlendColor",
        "glBlendEquationSeparate",
        "glBlendFuncSeparate",
        "glLineWidth",
        "glPointSize",
        "glUniform2i",
        "glUniform3i",
        "glUniform4i",
        "glUniformMatrix2fv",
    ];
    let writable = FUNCTIONS.iter().filter(|function| call::can_be_written(function));
    let missed: Vec<&str> = writable
        .map(|function| function.name)
        .filter(|name| !replaced.contains(name) && !rare.contains(name) && !users.contains(name))
        .collect();
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn a_call_that_is_left_out_is_missed_although_the_frame_before_made_it() {
    let [capture, skybox, ..] = rigs();
    let cases = [
        (capture, ["glCopyTexSubImage2D", "glActiveTexture"]),
        (skybox, ["glDepthFunc(GL_LEQUAL", "glUniformMatrix4fv"]),
    ];
    for (scene, calls) in cases {
        let mut traced = Traced::new(&scene, None);
        for call in calls {
            let (picture, problems) = traced.replay(&traced.plan(&[("--skip", call)]));
            assert!(picture != traced.picture && problems.is_empty(), "{call}: {problems:?}");
            assert!(traced.is_unharmed(), "{call}");
        }
    }
}

#[test]
fn the_driver_s_errors_are_reported_and_draws_beyond_their_buffers_are_not_sent() {
    let mut traced = Traced::new(&rigs()[0], None);
    let problem = |replacement: &str| {
        traced
            .replay(&traced.plan(&[("--replace", replacement)]))
            .1
            .remove(0)
            .1
    };
    assert_eq!(problem("glDepthFunc=glDepthFunc(GL_BLEND)"), Problem::Error(glow::INVALID_ENUM));
    assert_eq!(problem("glViewport=glViewport(0, 0, -1, height)"), Problem::Error(glow::INVALID_VALUE));
    assert_eq!(
        problem("glDrawArrays(GL_TRIANGLE_STRIP=glDrawArrays(GL_PATCHES, 0, 4)"),
        Problem::Error(glow::INVALID_OPERATION)
    );

    for (replacement, reason) in [
        (
            "glDrawArrays(GL_TRIANGLE_STRIP=glDrawArrays(GL_TRIANGLE_STRIP, 1, 4)",
            "element 4 of attribute 0, whose buffer holds 4",
        ),
        (
            "glDrawArrays(GL_TRIANGLE_STRIP=glDrawArrays(GL_POINTS, 0, 2000000000)",
            "more than the 1024 vertices",
        ),
        (
            "glDrawElements=glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, 2000000000)",
            "past the end of its indices",
        ),
        ("glDrawElements=glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_INT, -4)", "before its buffer"),
        ("glDrawElements=glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 8, 8)", "overwrite a texture"),
    ] {
        assert!(problem(replacement).to_string().contains(reason), "{replacement}: {}", problem(replacement));
    }
    assert!(traced.is_unharmed());
}

#[test]
fn no_experiment_outlasts_its_frame() {
    let mut random = Random::new(1);
    let [first, second, third, .., last] = rigs();
    for (scene, ceiling) in
        [(first, None), (second, Some(Version::ES_3_0)), (third, None), (last, Some(Version::GL_3_3))]
    {
        let mut traced = Traced::new(&scene, ceiling);
        for round in 0..8 {
            let count = traced.listing.entries.len();
            let mut plan = Plan {
                last: (round % 4 == 3).then(|| random.bits() as usize % count),
                ..Plan::default()
            };
            for _ in 0..count / 12 {
                let index = random.bits() as usize % count;
                let call = &traced.listing.entries
                    [if random.unit() < 0.5 { index } else { random.bits() as usize % count }]
                .call;
                let is_replaced = call.can_be_written() && random.unit() < 0.5;
                plan.changes
                    .insert(index, Vec::from_iter(is_replaced.then(|| mutated(call, &traced.listing, &mut random))));
            }
            traced.replay(&plan);
            assert!(traced.is_unharmed(), "{}, round {round}", scene.name);
        }
    }
}

/// A call with one argument changed to anything that could be typed.
fn mutated(call: &Call, listing: &Listing, random: &mut Random) -> Call {
    let mut call = call.clone();
    let Some(index) = (!call.values.is_empty()).then(|| random.bits() as usize % call.values.len()) else {
        return call;
    };
    let (name, kind) = call.function.parameters[index];
    let choices: Vec<i64> = match kind {
        Kind::Enum(group) => group.iter().chain(enums::FACES).map(|known| known.1.into()).collect(),
        Kind::Object(namespace) => listing
            .names
            .among(namespace)
            .map(|object| object.number.into())
            .collect(),
        Kind::Int | Kind::Count if name != "count" || call.role() == Role::Draw => {
            vec![-1, 0, 1, 4, 999, *reader::range_of(kind).start(), *reader::range_of(kind).end()]
        }
        _ => Vec::new(),
    };
    match &mut call.values[index] {
        Value::Int(number) if !choices.is_empty() => *number = choices[random.bits() as usize % choices.len()],
        Value::Float(number) => *number = [0.0, -1.0, 3e38][random.bits() as usize % 3],
        Value::Text(uniform) => {
            uniform.clone_from(&listing.names.uniforms[random.bits() as usize % listing.names.uniforms.len()])
        }
        _ => {}
    }
    call
}

#[test]
fn a_pixel_s_last_samples_resolve_to_the_picture() {
    for ceiling in CEILINGS {
        let traced = Traced::new(&rigs()[0], ceiling);
        let mut mixed = 0;
        for pixel in (0..6).map(|step| UVec2::new(5 + 10 * step, 47 - 6 * step)) {
            let (history, picture) = traced.history(&Plan::default(), pixel);
            assert!(picture == traced.picture);

            let samples = &history.writes.last().unwrap().samples;
            assert_eq!(samples.len(), if ceiling.is_none_or(|version| version == Version::GL_3_3) { 4 } else { 1 });
            assert_eq!(history.reader.notice().is_some(), samples.len() == 1);
            for channel in 0..3 {
                let mean = samples
                    .iter()
                    .map(|sample| f32::from(sample.colour[channel]))
                    .sum::<f32>()
                    / samples.len() as f32;
                assert!(
                    (mean - f32::from(picture[(pixel.x, pixel.y)][channel])).abs() <= 1.0,
                    "{pixel} on {ceiling:?}"
                );
            }
            assert!(history.writes[0].samples.iter().all(|sample| sample.depth == 1.0));
            assert!(pixel.y < 40 || samples.iter().all(|sample| sample.depth > 0.5 && sample.depth < 1.0));
            mixed += usize::from(samples.iter().any(|sample| sample.colour != samples[0].colour));
        }
        assert!(mixed > 0 || ceiling.is_some_and(|version| version != Version::GL_3_3));
    }
}

/// Each sample that a triangle's pixel reports as covered lies inside the triangle that transform feedback reports.
#[test]
fn samples_are_covered_where_the_caught_triangles_lie() {
    let scene = changed(
        &rigs()[0],
        "terrain.enabled=false grass.enabled=false water.enabled=false sky.enabled=false camera.eye=6,14,9",
    );
    let traced = Traced::new(&scene, None);
    let mesh = traced.mesh("models", Choice::default());

    let size = UVec2::from(SIZE).as_vec2();
    let to_clip = traced.to_clip();
    let on_screen = |index: &u32| {
        (to_clip.project_point3(mesh.positions[*index as usize]).truncate() * Vec2::new(0.5, -0.5) + 0.5) * size
    };
    let corners: Vec<Vec2> = mesh.indices.iter().map(on_screen).collect();
    let is_inside = |point: Vec2| {
        let is_in = |at: &[Vec2]| (0..3).all(|side| (at[(side + 1) % 3] - at[side]).perp_dot(point - at[side]) <= 0.0);
        corners.chunks(3).any(is_in)
    };

    let positions = traced.history(&Plan::default(), UVec2::ZERO).0.reader.positions;
    let covered = |pixel: UVec2| -> Vec<bool> {
        positions
            .iter()
            .map(|position| is_inside(pixel.as_vec2() + *position))
            .collect()
    };
    let pixels = (0..SIZE[0] * SIZE[1]).map(|index| UVec2::new(index % SIZE[0], index / SIZE[0]));
    let on_edge: Vec<UVec2> = pixels
        .filter(|&pixel| covered(pixel).contains(&true) && covered(pixel).contains(&false))
        .collect();
    assert!(on_edge.len() >= 12, "{on_edge:?}");
    for &pixel in on_edge.iter().step_by(on_edge.len() / 12) {
        assert_eq!(
            traced
                .history(&Plan::default(), pixel)
                .0
                .writes
                .last()
                .unwrap()
                .changed,
            covered(pixel),
            "{pixel}"
        );
    }
}

#[test]
fn the_cpu_knows_how_tall_the_geometry_shader_makes_each_tuft() {
    for quirk in ["true", "false"] {
        let changes = format!("speed.trim_grass=false grass.geometry.random_first_quad={quirk}");
        let traced = Traced::new(&changed(&rigs()[1], &changes), None);
        let all = &traced.scene.settings;
        for number in 0..8 {
            let tuft = traced.mesh("grass", Choice { primitive: Some(number), ..Choice::default() });
            let root = Vec3::from_slice(tuft.inputs.row(0).last().unwrap());
            let top = tuft
                .positions
                .iter()
                .map(|position| position.y)
                .fold(f32::MIN, f32::max);
            let expected = crate::speed::tuft_heights::tallest(root, &all.grass, &all.geometry, [1.0; 4]);
            assert!((top - root.y - expected).abs() < 0.01, "{root}: {top}, {expected}");
        }
    }
}

#[test]
fn one_point_becomes_twelve_vertices_and_one_patch_as_many_triangles_as_its_levels_say() {
    let one = Choice { primitive: Some(1), ..Choice::default() };
    let traced = Traced::new(&changed(&rigs()[1], "speed.trim_grass=false"), None);
    let tuft = traced.mesh("grass", one);
    assert_eq!((tuft.inputs.length(), tuft.summary().as_str()), (1, "12 vertices, 6 triangles"));
    let root = Vec3::from_slice(tuft.inputs.row(0).last().unwrap());
    assert!(tuft.positions.iter().all(|position| position.distance(root) < 6.0), "{root} {:?}", tuft.positions);

    // A sky goes with the eye.
    let eye = traced.scene.settings.camera.eye;
    let cube = traced.mesh("sky", Choice::default());
    assert_eq!(cube.summary(), "8 vertices, 12 triangles");
    assert!(
        cube.positions
            .iter()
            .all(|corner| (*corner - eye).abs().abs_diff_eq(Vec3::ONE, 1e-3))
    );
    drop(traced);

    let traced = Traced::new(&changed(&rigs()[4], "terrain.patches.level=5"), None);
    let patch = traced.mesh("terrain", one);
    assert_eq!((patch.inputs.length(), patch.levels.unwrap().inner), (4, [5.0; 2]));
    assert_eq!(patch.summary(), "36 vertices, 50 triangles");
    let patch = traced.mesh("terrain", Choice { outer: Some([1.0, 2.0, 3.0, 4.0]), inner: Some([2.0; 2]), ..one });
    assert_eq!(patch.summary(), "11 vertices, 10 triangles");
}

#[test]
fn every_driver_s_ground_is_caught_where_the_land_lies() {
    for ceiling in CEILINGS {
        let traced = Traced::new(&rigs()[4], ceiling);
        let land = traced.bench.renderer.land();
        let whole = traced.mesh("terrain", Choice::default());
        assert!(whole.positions.len() > 100 && whole.outputs.columns.len() > 3, "{:?}", whole.outputs.columns);
        for position in &whole.positions {
            let height = land.height_at(Vec2::new(position.x, position.z));
            assert!((position.y - height).abs() < 0.1, "{position} on {ceiling:?}, where the land is at {height}");
        }

        let last =
            traced.mesh("terrain", Choice { primitive: Some(whole.primitives_in_draw - 1), ..Choice::default() });
        let corner = |mesh: &Mesh| mesh.positions[*mesh.indices.last().unwrap() as usize];
        assert_eq!(corner(&last), corner(&whole), "{ceiling:?}");
    }
}
