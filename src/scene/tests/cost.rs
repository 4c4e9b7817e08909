//! GL memory and heap allocations.

use super::*;
use crate::scene::file::built_in::BUILT_IN;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

/// Counts each thread's allocations.
struct Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// Turns once round on the spot in `frames` frames.
fn look_round(bench: &mut Bench, frames: u32) {
    let mut camera = bench.renderer.scene().settings.camera.clone();
    let start = camera.target;
    for frame in 0..frames {
        camera.target = start;
        camera.turn(360.0 * frame as f32 / frames as f32);
        bench
            .renderer
            .draw(bench.headless.target, &camera, f64::from(frame) / 60.0)
            .unwrap();
    }
    bench.headless.gpu.check("looking round").unwrap();
}

#[test]
fn a_steady_frame_allocates_nothing() {
    for ceiling in CEILINGS {
        for rig in rigs() {
            let mut bench = Bench::new(&rig, [32, 24], 4, ceiling);
            let mut allocations = || -> u64 {
                let before = ALLOCATIONS.get();
                look_round(&mut bench, 8);
                ALLOCATIONS.get() - before
            };
            assert!(allocations() > 0, "the first frames fill the queues");
            assert_eq!(allocations(), 0, "{}", rig.name);
        }
    }
}

#[test]
fn gl_memory_is_flat_over_2000_frames() {
    for rig in rigs().map(|rig| changed(&rig, "grass.spacing=10 terrain.resolution=9 terrain.cells.count=8")) {
        let mut rig = changed(&rig, "terrain.patches.level=4 trees.spacing=3");
        rig.models.clear();
        let mut bench = Bench::new(&rig, [16, 12], 0, None);
        let rounds: [usize; 20] = std::array::from_fn(|_| {
            look_round(&mut bench, 20);
            bench.headless.gpu.memory()
        });
        assert!(rounds[0] > 0 && rounds.iter().all(|&bytes| bytes == rounds[0]), "{}: {rounds:?}", rig.name);
    }
}

#[test]
fn gl_memory_is_flat_over_50_scene_switches_and_all_given_back() {
    let rigs = rigs();
    let mut bench = Bench::new(&rigs[0], [16, 12], 0, None);
    let mut after_switch = |number: usize| -> usize {
        bench.draw(&rigs[number % rigs.len()]).unwrap();
        bench.headless.gpu.memory()
    };
    let used: Vec<usize> = (0..=50).map(&mut after_switch).collect();
    assert!(
        used.iter()
            .zip(&used[rigs.len()..])
            .all(|(earlier, later)| earlier == later),
        "{used:?}"
    );
    drop(bench.renderer);
    assert_eq!(bench.headless.gpu.memory(), 0);
}

#[test]
fn each_built_in_scene_needs_at_most_128_mb_on_low() {
    for name in BUILT_IN {
        let scene = changed(&Scene::built_in(name).unwrap(), "quality=low");
        let mut bench = Bench::new(&scene, [1280, 720], scene.settings.samples(), None);
        bench.draw(&scene).unwrap();
        let back_buffer: usize = 1280 * 720 * 8 * bench.headless.target.samples.max(1) as usize;
        let megabytes: usize = (bench.headless.gpu.memory() + back_buffer).div_ceil(1_000_000);
        println!("{name}: {megabytes} MB");
        assert!(megabytes <= 128, "{name}: {megabytes} MB");
    }
}

#[test]
fn no_built_in_scene_needs_more_than_300_draw_calls_from_any_side() {
    for name in BUILT_IN {
        // The cells in view depend on the frame's shape, and not on its size.
        let scene = Scene::built_in(name).unwrap();
        let mut bench = Bench::new(&scene, [32, 18], 0, Some(Version::GL_3_3));
        let mut camera = scene.settings.camera.clone();
        for _ in 0..8 {
            let before = bench.headless.gpu.draw_stats().draws;
            bench.renderer.draw(bench.headless.target, &camera, 0.0).unwrap();
            let draws = bench.headless.gpu.draw_stats().draws - before;
            assert!(draws <= 300, "{name}: {draws}");
            camera.turn(45.0);
        }
    }
}
