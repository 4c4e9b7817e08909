//! The three terrains, and tessellation on both of its fallbacks.

use crate::support::*;
use glam::Vec3;
use image::RgbImage;
use proptest::{
    prelude::RngExt,
    test_runner::{RngAlgorithm, TestRng},
};

/// The options for tessellation shaders, and for the instanced grid.
const ROUTES: [&str; 2] = ["", "--gl 3.3"];

/// Ground with detail at every level of tessellation.
fn crags(x: f32, z: f32) -> f32 {
    10.0 + 6.0 * (0.33 * x).sin() * (0.29 * z).cos() + 3.0 * (0.9 * x + 0.7 * z).sin()
}

fn patches() -> Sketch {
    let greys = [25, 51, 76, 127, 178, 229, 255].map(|grey| [grey; 3]);
    Sketch::new()
        .land(crags)
        .ramp(greys)
        .with("terrain.technique = 'patches'; terrain.patches.level = 64")
}

#[test]
fn each_terrain_has_the_heightmaps_shape() {
    let sketch = Sketch::new().land(hills).overhead();
    let mut studio = Studio::new(&sketch);
    for terrain in TERRAINS {
        let points = studio
            .draw(&sketch.with(format!("terrain.technique = '{terrain}'")))
            .points();
        let worst: f32 = points
            .iter()
            .map(|(point, _)| (point.y - hills(point.x, point.z)).abs())
            .fold(0.0, f32::max);
        assert!(points.len() == 100 * 100 && worst < 0.2, "{terrain}: {} points, off by {worst}", points.len());
    }
}

#[test]
fn each_terrain_is_lit_by_its_true_normal() {
    let sketch = Sketch::new()
        .land(|x, _| 10.0 - 0.5 * x.clamp(-20.0, 20.0))
        .ramp([WHITE; 7])
        .overhead();
    let sketch = sketch.with("sun.colour = [1, 1, 1]; sun.ambient = [0, 0, 0]; sun.azimuth = 90; sun.elevation = 30");
    let cosine = Vec3::new(0.5, 1.0, 0.0)
        .normalize()
        .dot(Vec3::new(0.75_f32.sqrt(), 0.5, 0.0));
    let mut studio = Studio::new(&sketch);
    for terrain in TERRAINS {
        let shot = studio.draw(&sketch.with(format!("terrain.technique = '{terrain}'")));
        assert_colour(shot.at([0.0, 10.0, 0.0]), [(255.0 * cosine) as u8; 3], terrain);
        assert_colour(shot.at([35.0, 0.0, 0.0]), [128; 3], terrain);
    }
}

#[test]
fn no_crack_shows_in_a_hundred_views_on_either_route() {
    // Each view looks down steeply enough, from near enough to the middle, to see nothing but ground.
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let mut view = |_| -> (Vec3, Vec3) {
        let mut between = |low: f32, high: f32| -> f32 { random.random_range(low..high) };
        let eye = Vec3::new(between(-15.0, 15.0), between(21.0, 30.0), between(-15.0, 15.0));
        (eye, eye + Vec3::new(between(-0.25, 0.25), -1.0, between(-0.25, 0.25)))
    };
    let sketch = patches().flight((0..100).map(&mut view)).with(
        "terrain.patches.count = 12; terrain.patches.segment_pixels = 14
         frame.width = 128; frame.height = 128; camera.near = 0.1",
    );
    for route in ROUTES {
        let film =
            |options: &str| -> Vec<RgbImage> { sketch.command("render").words(route).words(options).sequence(100) };
        for (number, picture) in film("").iter().enumerate() {
            assert_eq!(picture.pixels().filter(|pixel| pixel.0 == MARKER).count(), 0, "view {number} {route}");
        }
        // The test means something only if neighbours do get different levels.
        let mixed = |picture: &&RgbImage| -> bool {
            let mut colours: Vec<Colour> = picture.pixels().map(|pixel| pixel.0).collect();
            colours.sort_unstable();
            colours.dedup();
            colours.len() > 4
        };
        assert!(film("--set debug.levels=true").iter().filter(mixed).count() > 90, "{route}");
    }
}

#[test]
fn nothing_pops_as_the_camera_comes_nearer_on_either_route() {
    // From far above, grey is height. The distance falls to a quarter, so every level passes two powers of two.
    let descent = (0..300).map(|step| (Vec3::Y * 800.0 * 0.25_f32.powf(step as f32 / 299.0), Vec3::ZERO));
    let sketch = patches().flight(descent).with(
        "terrain.patches.count = 3; terrain.patches.segment_pixels = 8
         frame.width = 48; frame.height = 48; camera.fov = 5; camera.near = 100",
    );
    for route in ROUTES {
        let film = sketch.command("render").words(route).sequence(300);
        let steps: Vec<f64> = film
            .windows(2)
            .map(|pair| mean_difference(&pair[0], &pair[1]))
            .collect();
        let at_level = |level: u32| -> RgbImage {
            let fixed = format!("terrain.patches.segment_pixels = 0; terrain.patches.level = {level}");
            sketch
                .with(fixed)
                .look([0.0, 400.0, 0.0], [0.0; 3])
                .command("render")
                .words(route)
                .picture()
        };
        let largest: f64 = steps.iter().copied().fold(0.0, f64::max);
        let pop = mean_difference(&at_level(5), &at_level(6));
        assert!(largest < pop / 4.0, "{route}: a step of {largest}, where a change of level makes {pop}");
    }
}

#[test]
fn levels_fall_with_distance_and_patches_outside_the_view_are_dropped() {
    let sketch = patches().with("terrain.patches.count = 8; terrain.patches.segment_pixels = 2");
    for route in ROUTES {
        let triangles = |eye: [f32; 3], target: [f32; 3]| -> u64 { sketch.look(eye, target).triangles(route) };
        assert!(triangles([0.0, 150.0, 0.0], [0.0; 3]) > 3 * triangles([0.0, 600.0, 0.0], [0.0; 3]), "{route}");
        assert_eq!(triangles([0.0, 30.0, 60.0], [0.0, 30.0, 100.0]), 0, "{route}");
        let corner = sketch.look([30.0, 30.0, 30.0], [50.0, 10.0, 50.0]);
        assert!(
            2 * corner.triangles(route) < corner.with("speed.frustum_culling = false").triangles(route),
            "{route}"
        );
    }
}

#[test]
fn level_64_equals_one_patch_for_each_draw() {
    let sketch = patches().with("terrain.patches.count = 6; frame.width = 192; frame.height = 128");
    let mut studio = Studio::new(&sketch);
    let together = studio.draw(&sketch);
    let singly = studio.draw(&sketch.with("terrain.patches.one_per_draw = true"));
    assert!(together.points().len() > 8000);
    assert!(together.picture == singly.picture && together.depths == singly.depths);
}

#[test]
fn the_3_3_route_matches_the_tessellated_one() {
    let sea = patches().with("water.enabled = true; water.technique = 'waves'; water.level = 0.4");
    // GL leaves the diagonals of an odd level to the driver. By distance the fallbacks cut patches differently, so they
    // can agree only on ground that both cuts resolve.
    let cases: [(Sketch, &str, f64); 5] = [
        (sea.clone(), "terrain.patches.level = 2", 0.1),
        (sea.clone(), "terrain.patches.level = 15; water.waves.per_pixel = false", 0.5),
        (sea.clone(), "terrain.patches.level = 30", 0.1),
        (sea.clone(), "terrain.patches.level = 64; water.waves.level = 64", 0.1),
        (sea.land(hills), "terrain.patches.segment_pixels = 1", 1.0),
    ];
    for (sea, changes, tolerance) in cases {
        let [(tessellated, silence), (grid, notice)] =
            ROUTES.map(|route| sea.with(changes).command("render").words(route).picture_and_notices());
        let difference = mean_difference(&tessellated, &grid);
        assert!(difference < tolerance, "{changes}: {difference}");
        assert!(silence.is_empty() && notice.contains("instanced grids"), "{silence}{notice}");
    }
}

/// Hills that grow bumpy towards the east, so that neighbours get different levels of detail.
fn partly_rough(x: f32, z: f32) -> f32 {
    hills(x, z) + (x / 50.0).max(0.0) * (1.3 * x).sin() * (1.1 * z).sin()
}

/// With `change`, [`partly_rough`] takes under half the triangles, has no crack, and is off by less than `most`.
#[track_caller]
fn assert_coarser_but_whole(whole: &Sketch, change: &str, most: f32, what: &str) {
    let coarse = whole.with(change);
    let shot = coarse.draw();
    assert_eq!(shot.count(|colour| colour == MARKER), 0, "{what}");

    let is_near = |point: &Vec3| (point.y - partly_rough(point.x, point.z)).abs() < most;
    assert!(shot.points().iter().all(|(point, _)| is_near(point)), "{what}");
    assert!(2 * coarse.triangles("") < whole.triangles(""), "{what}");
}

#[test]
fn coarse_cells_save_triangles_and_leave_no_crack() {
    let whole = Sketch::new()
        .land(partly_rough)
        .with("terrain.mesh.cell_size = 7; frame.width = 300; frame.height = 200; camera.fov = 30");
    for eye in [[0.0, 60.0, 30.0], [-30.0, 50.0, -10.0], [25.0, 40.0, 0.0]] {
        let whole = whole.look(eye, [0.0, 8.0, 0.0]);
        assert_coarser_but_whole(&whole, "terrain.mesh.tolerance = 1.5", 1.5, &format!("{eye:?}"));
    }
}

#[test]
fn coarse_blocks_save_triangles_and_leave_no_crack_on_either_route() {
    let whole = Sketch::new()
        .land(partly_rough)
        .with("terrain.technique = 'cells'; terrain.cells.count = 301")
        .with("frame.width = 150; frame.height = 100; camera.fov = 30")
        .look([0.0, 90.0, 20.0], [0.0, 8.0, 0.0]);
    for route in ["route.geometry_shaders = true", "route.geometry_shaders = false"] {
        assert_coarser_but_whole(&whole.with(route), "terrain.cells.tolerance = 0.1", 1.0, route);
    }
}

#[test]
fn merging_thin_rows_spares_triangles_from_low_down_and_changes_nothing_from_above() {
    let compared = |view: &str| {
        let [merged, whole] = [2.5, 0.0].map(|thinnest| {
            let run = |command: &str| {
                Glscape::new([command, "nature"])
                    .words("--faithful --size 400x300 --set grass.enabled=false --set speed.occlusion_queries=false")
                    .words(&format!("{view} --set terrain.mesh.thinnest_row={thinnest}"))
            };
            let triangles = run("bench").words("--frames 1").json()["triangles"].as_f64().unwrap();
            (triangles, run("render").picture())
        });
        (merged.0 / whole.0, mean_difference(&merged.1, &whole.1))
    };

    let (share, error) = compared("--eye=-30,118,1835 --target=90,95,800");
    assert!(share < 0.5 && error < 1.0, "{share} of the triangles, off by {error}");
    let (_, error) = compared("--eye=0,900,100 --target=0,0,0");
    assert_eq!(error, 0.0);
}

#[test]
fn a_control_shader_may_index_its_levels_by_its_invocation() {
    let sketch = patches().with("terrain.patches.count = 3; terrain.patches.segment_pixels = 8; debug.levels = true");
    let built_in = std::fs::read_to_string(project().join("glsl/terrain_patches/terrain.tesc")).unwrap();
    let main = "void main() {
        int i = gl_InvocationID;
        corner[gl_InvocationID] = control_point[i];
        gl_TessLevelOuter [ gl_InvocationID ] = // one edge; the next invocation has the next
            0.5 * edge_level(control_point[i], control_point[(i + 3) % 4]);
        gl_TessLevelOuter[i] *= 1.0 + 1.0;
        barrier();

        float finest = 0.0;
        for (int k = 0; k < 4; k++) finest = max(finest, gl_TessLevelOuter[(i + k) % 4]);
        if (i < 2) gl_TessLevelInner[i] = finest;
    }";
    std::fs::create_dir_all(sketch.path("glsl/terrain_patches")).unwrap();
    let edited = format!("{}{main}", built_in.split("void main").next().unwrap());
    std::fs::write(sketch.path("glsl/terrain_patches/terrain.tesc"), edited).unwrap();

    let draw = |options: &str| {
        sketch
            .command("render")
            .words(options)
            .inside(sketch.folder())
            .picture()
    };
    assert!(mean_difference(&draw("--glsl glsl"), &draw("")) < 0.01);
}
