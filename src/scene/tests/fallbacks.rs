//! Each fallback draws the literal idiom's picture.

use super::{speed::difference, *};

#[test]
fn every_older_version_draws_the_same_picture() {
    for rig in rigs() {
        // Levels by distance are subdivided otherwise by a grid, so here all patches have one level.
        let scene = changed(&rig, "terrain.patches.segment_pixels=0 terrain.patches.level=8 speed.trim_grass=false");
        let [newest, older @ ..] = CEILINGS.map(|ceiling| Bench::new(&scene, [128, 96], 0, ceiling).picture(&scene));
        for (picture, ceiling) in older.iter().zip(&CEILINGS[1..]) {
            let (share, mean) = difference(picture, &newest);
            assert!(share < 0.01 && mean < 0.5, "{}, {ceiling:?}: {share} of the pixels, {mean}", rig.name);
        }
    }
}

#[test]
fn a_setting_takes_the_fallbacks_on_any_driver() {
    for rig in &rigs()[1..3] {
        let scene = changed(rig, "route.geometry_shaders=false route.tessellation=false");
        let mut bench = Bench::new(&scene, [128, 96], 0, None);
        let picture = bench.picture(&scene);

        let stages = bench.renderer.programs().flat_map(|program| &program.stages);
        assert!(
            stages
                .into_iter()
                .all(|stage| [glow::VERTEX_SHADER, glow::FRAGMENT_SHADER].contains(&stage.kind))
        );
        assert_eq!(bench.renderer.notices().count(), 0);
        drop(bench);

        let mut old = Bench::new(rig, [128, 96], 0, Some(Version::GL_3_1));
        assert!(difference(&old.picture(rig), &picture).0 < 0.001, "{}", rig.name);
        assert!(
            old.renderer
                .notices()
                .any(|notice| notice.starts_with("OpenGL 3.1 has no geometry shaders"))
        );
    }
}

#[test]
fn es_draws_wireframes_without_a_polygon_mode() {
    for rig in &rigs()[..3] {
        let solid = changed(
            rig,
            "sky.enabled=false water.enabled=false terrain.cells.count=8 terrain.patches.level=2 grass.spacing=9",
        );
        let wires = changed(&solid, "debug.wireframe=true");
        let drawn = |picture: RgbaImage| picture.pixels().filter(|pixel| pixel.0[..3] != [0; 3]).count();
        let on_desktop = drawn(Bench::new(&wires, [256, 192], 0, Some(Version::GL_3_1)).picture(&wires));

        let mut es = Bench::new(&wires, [256, 192], 0, Some(Version::ES_3_0));
        let on_es = drawn(es.picture(&wires));
        // Lines have no back to cull, so there are more of them.
        assert!(
            on_desktop <= on_es + on_es / 50 && on_es < drawn(es.picture(&solid)) * 9 / 10,
            "{}: {on_desktop} {on_es}",
            rig.name
        );
    }
}
