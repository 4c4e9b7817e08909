//! The debug views that the Nature Scene has too, and the speed-ups that must step aside for them.

use crate::support::*;

/// Tufts close by, whose atlas shows only a small spot.
fn sparse_meadow(technique: &str) -> Sketch {
    let spot = |u: f32, v: f32| {
        if ((4.0 * u).fract() - 0.5).hypot(v - 0.5) < 0.15 {
            [255; 4]
        } else {
            [0, 0, 255, 0]
        }
    };
    Sketch::new()
        .texture("grass.atlas", spot)
        .with(format!(
            "grass.enabled = true; grass.technique = '{technique}'; grass.spacing = 8; grass.width = 12"
        ))
        .with("grass.height = [8, 8]; grass.keeps_clear = false; grass.thin_below = 1000; debug.textured_wires = false")
        .look([0.0, 9.0, 45.0], [0.0, 4.0, 0.0])
}

#[test]
fn nothing_is_trimmed_or_thinned_while_the_quads_themselves_show() {
    for technique in GRASSES {
        for toggle in ["debug.wireframe = true", "grass.alpha_threshold = 0; grass.alpha_to_coverage = false"] {
            let sketch = sparse_meadow(technique).with(toggle);
            let plain = sketch
                .with("speed.trim_grass = false; speed.thin_far_grass = false")
                .draw();
            assert!(sketch.draw().picture == plain.picture, "{technique}, {toggle}");
            assert!(plain.changed_from(&sketch.with("grass.enabled = false").draw()) > 300, "{technique}, {toggle}");
        }
    }
}

#[test]
fn wireframe_grass_shows_its_quads_unless_it_keeps_its_texture() {
    for technique in GRASSES {
        let wires = sparse_meadow(technique).with("debug.wireframe = true; terrain.enabled = false");
        let drawn = |sketch: &Sketch| sketch.draw().count(|colour| colour != MARKER);
        assert!(drawn(&wires) > 2 * drawn(&wires.with("debug.textured_wires = true")), "{technique}");
    }
}

#[test]
fn boxes_can_hold_their_grass_and_show_in_the_water() {
    let boxes = Sketch::new().look([0.0, 30.0, 90.0], [0.0, 10.0, 0.0]);
    let boxes = boxes.with("debug.boxes = true; debug.box_colour = [0, 0, 1]; grass.height = [20, 20]; grass.sink = 0");
    let highest = |sketch: &Sketch| {
        let lines = sketch
            .draw()
            .points()
            .into_iter()
            .filter(|(_, colour)| *colour == BLUE);
        lines.map(|(point, _)| point.y).fold(0.0, f32::max)
    };
    let taller = highest(&boxes.with("debug.boxes_hold_grass = true")) - highest(&boxes);
    assert!((18.0..22.0).contains(&taller), "{taller}");

    let lake = boxes
        .land(hills)
        .with("water.enabled = true; water.level = 0.4; water.technique = 'capture'");
    assert!(
        lake.with("debug.show = 'capture'")
            .draw()
            .count(|colour| gap(colour, BLUE) < 40)
            > 20
    );
}

#[test]
fn our_own_dome_hides_no_land_from_high_up() {
    let view = "render nature --faithful --eye 300,1300,2500 --target 200,0,600 --size 80x60 --set grass.enabled=false";
    let draw = |changes: &str| Glscape::new(view.split(' ')).words(changes).picture();
    assert!(draw("") == draw("--set sky.dome.depth_range=0,0"));
    assert!(mean_difference(&draw(""), &draw("--set terrain.enabled=false")) > 10.0);
}
