//! Speed-ups save work and leave the picture alone.

use super::*;
use crate::setting::{Section, Slot};

/// The switches that may move single pixels: thinning drops tufts, trimming misjudges the mip of a quad seen
/// edge on, and paired noise is filtered along other axes. They are held to a mean error of 2 levels of 255.
const APPROXIMATE: [&str; 3] = ["thin_far_grass", "trim_grass", "paired_noise"];

/// The share of the pixels that plainly differ, and the mean difference.
pub fn difference(first: &RgbaImage, second: &RgbaImage) -> (f32, f32) {
    let gaps = || {
        first
            .pixels()
            .zip(second.pixels())
            .map(|(a, b)| [0, 1, 2].map(|part| a[part].abs_diff(b[part])))
    };
    let pixels = first.pixels().len() as f32;
    let plain = gaps().filter(|gaps| gaps.iter().any(|&gap| gap > 12)).count();
    (plain as f32 / pixels, gaps().flatten().map(f32::from).sum::<f32>() / (3.0 * pixels))
}

#[test]
fn each_switch_leaves_the_picture_alone() {
    let mut speed = Scene::default().settings.speed;
    let switches = speed
        .fields()
        .into_iter()
        .filter(|field| matches!(field.slot, Slot::Switch(_)));
    let mut changes: Vec<(String, bool)> = switches
        .map(|field| {
            (
                format!("speed.{}={} ", field.name, field.name == "query_each_cell"),
                !APPROXIMATE.contains(&field.name),
            )
        })
        .collect();
    changes.push((
        changes
            .iter()
            .filter(|(_, exact)| *exact)
            .map(|(change, _)| change.as_str())
            .collect(),
        true,
    ));
    let views = ["", "camera.eye=30,13,-10 camera.target=-20,9,10", "camera.eye=0,70,5"];
    let mut failures: Vec<String> = Vec::new();
    for rig in rigs() {
        let mut bench = Bench::new(&rig, [128, 96], 0, None);
        let expected = views.map(|view| bench.picture(&changed(&rig, view)));
        for (change, exact) in &changes {
            for (view, expected) in views.iter().zip(&expected) {
                let (share, mean) = difference(&bench.picture(&changed(&changed(&rig, change), view)), expected);
                let alike = if *exact { share < 0.001 } else { mean < 2.0 };
                failures
                    .extend((!alike).then(|| format!("{}: {change}{view}: {share} of the pixels, {mean}", rig.name)));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn trimming_cuts_off_no_part_of_a_blade_at_any_mip_or_alpha_test() {
    for (rig, filter) in rigs()[..2]
        .iter()
        .flat_map(|rig| ["bilinear", "trilinear", "nearest_mip"].map(|filter| (rig, filter)))
    {
        let scene = changed(rig, &format!("grass.filter={filter} speed.thin_far_grass=false"));
        let mut bench = Bench::new(&scene, [256, 192], 0, None);

        // The outlines for a high threshold would be far too small for a low one.
        for threshold in [0.9, 0.2] {
            let scene = changed(&scene, &format!("grass.alpha_threshold={threshold}"));
            let whole = bench.picture(&changed(&scene, "speed.trim_grass=false"));
            let (share, _) = difference(&bench.picture(&scene), &whole);
            assert!(share < 0.003, "{}, {filter}, {threshold}: {share}", rig.name);
        }
    }
}

#[test]
fn the_frustum_and_occlusion_queries_each_drop_cells() {
    // A block that hides most of what lies ahead.
    let mut scene = changed(
        &rigs()[0],
        "water.enabled=false camera.eye=0,22,48 camera.target=0,12,0 speed.horizon_culling=false",
    );
    (scene.models[0].position, scene.models[0].on_ground) = (glam::Vec3::new(0.0, 10.0, 25.0), false);
    scene.models[0].scale = glam::Vec3::new(20.0, 12.0, 5.0);
    let mut bench = Bench::new(&scene, [64, 48], 0, None);
    let shares = ["speed.frustum_culling=false speed.occlusion_queries=false", "speed.occlusion_queries=false", ""]
        .map(|changes| {
            bench.picture(&changed(&scene, changes));
            bench.renderer.visible_share()
        });
    assert!(shares[0] == 1.0 && shares[1] < 0.9 && shares[2] < 0.7 * shares[1], "{shares:?}");

    // A query for each cell finds more of them hidden than one for each group.
    bench.picture(&changed(&scene, "speed.query_each_cell=true"));
    assert!(bench.renderer.visible_share() <= shares[2]);
}

#[test]
fn the_snow_map_is_drawn_only_when_something_changes_it() {
    let mut scene = rigs()[3].clone();
    let mut bench = Bench::new(&scene, [32, 24], 0, None);
    let mut draws_map = |scene: &Scene| -> bool {
        bench.draw(scene).unwrap();
        bench
            .renderer
            .passes
            .records
            .iter()
            .any(|pass| &*pass.name == "snow depth" && pass.work.draws > 0)
    };
    assert!(draws_map(&scene));
    for change in ["", "camera.eye=9,50,9", "frame.time=4", "sun.azimuth=3", "snow.bias=0.01"] {
        scene = changed(&scene, change);
        assert!(!draws_map(&scene), "{change}");
    }
    for change in ["snow.slant=20", "snow.resolution=32", "terrain.height=9", "terrain.generate.seed=5"] {
        scene = changed(&scene, change);
        assert!(draws_map(&scene) && !draws_map(&scene), "{change}");
    }
    scene.models[0].position.x += 5.0;
    assert!(draws_map(&scene));
}

#[test]
fn the_valleys_savings_each_do_less_work_for_nearly_the_same_picture() {
    let small = "quality=high terrain.resolution=129 daylight.resolution=256 outskirts.resolution=32 trees.spacing=1.5 \
                 grass.distance=10 shadow_map.resolution=256";
    let valley = changed(&Scene::built_in("valley").unwrap(), small);
    let mut bench = Bench::new(&valley, [192, 108], 0, None);
    let mut draw = |change: &str| {
        let picture = bench.picture(&changed(&valley, change));

        // The floor's triangles are nearly free, but in so small a frame they are as many as the ground's.
        let passes = bench
            .renderer
            .passes
            .records
            .iter()
            .filter(|pass| &*pass.name != "deep bed");
        (picture, passes.map(|pass| pass.work.triangles).sum::<u64>())
    };

    let (saving, triangles) = draw("");
    for (change, has_more_triangles) in [
        ("speed.cull_casters=false", true),
        ("speed.horizon_culling=false", true),
        ("trees.rough_shadows=false", false),
        ("trees.rough_far=false", false),
        ("shadow_map.back_faces=false", false),
        ("clouds.fewer_rays=false", false),
        ("speed.distant_shaders=false", false),
        ("water.mirror.flat_deep_bed=false", true),
    ] {
        let (whole, all_triangles) = draw(change);
        let (share, mean) = difference(&saving, &whole);
        assert!(share < 0.01 && mean < 0.5, "{change}: {share} of the pixels, {mean}");
        assert!(!has_more_triangles || all_triangles > triangles, "{change}: {all_triangles}, {triangles}");
    }
}

#[test]
fn merged_patches_draw_the_same_land() {
    let whole = changed(&rigs()[4], "quality=low terrain.patches.count=4 terrain.patches.level=8");
    let mut bench = Bench::new(&whole, [96, 64], 0, None);
    let mut draw = |change: &str| {
        let picture = bench.picture(&changed(&whole, &format!("terrain.patches.one_per_draw=true {change}")));
        (
            picture,
            bench
                .renderer
                .passes
                .records
                .iter()
                .map(|pass| pass.work.draws)
                .sum::<u64>(),
        )
    };

    let (picture, draws) = draw("");
    let (merged, fewer_draws) = draw("terrain.patches.merge_on_low=true");
    let (share, _) = difference(&picture, &merged);
    assert!(share < 0.02 && fewer_draws < draws, "{share}, {fewer_draws}, {draws}");
}

#[test]
fn the_meadow_hides_tufts_that_would_not_have_shown() {
    let mut meadow = Scene::built_in("waving-grass").unwrap();
    meadow.make_faithful().unwrap();
    let mut bench = Bench::new(&meadow, [200, 150], 0, None);
    let mut draw = |change: &str| {
        let picture = bench.picture(&changed(&meadow, change));
        let grass = bench
            .renderer
            .passes
            .records
            .iter()
            .find(|pass| &*pass.name == "grass");
        (picture, grass.unwrap().work.triangles)
    };

    let (culled, triangles) = draw("");
    let (whole, all_triangles) = draw("grass.geometry.opaque_height=0");
    let (share, _) = difference(&culled, &whole);
    assert!(share < 0.003 && triangles < all_triangles, "{share}, {triangles}, {all_triangles}");
}

#[test]
fn near_ground_has_detail_that_far_ground_lacks() {
    let bare = changed(&rigs()[2], "quality=high trees.enabled=false water.enabled=false ground.highland.boulders=0");
    let mut bench = Bench::new(&bare, [96, 64], 0, None);
    let mut effect = |view: &str, change: &str| {
        let scene = changed(&changed(&bare, "ground.highland.detail_distance=0"), view);
        difference(&bench.picture(&scene), &bench.picture(&changed(&scene, change))).0
    };

    for change in ["ground.highland.detail_distance=80", "ground.highland.boulders=1"] {
        assert!(effect("", change) > 0.02, "{change}");
        assert!(effect("camera.eye=0,330,5", change) < 0.002, "{change}");
    }
}
