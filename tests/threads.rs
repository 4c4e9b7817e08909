//! The library on several threads at once. It has a process to itself, since other tests make GL calls of their own.

use glscape::{Headless, Renderer, Scene};
use std::{sync::Barrier, thread};

const THREADS: usize = 6;

#[test]
fn contexts_on_several_threads_each_draw_the_picture_that_one_draws_alone() {
    let text = "version = 1
        camera = { eye = [-20, 19, 42], target = [0, 8, 0] }
        terrain = { width = 100, height = 20, resolution = 9 }
        water.enabled = true";
    let draw = |frames: usize, all_made: &Barrier| -> Vec<Vec<u8>> {
        let headless = Headless::new(16, 12, 0).unwrap();
        let mut renderer = Renderer::new(headless.context(), &Scene::parse(text).unwrap()).unwrap();
        all_made.wait();
        (0..frames)
            .map(|_| renderer.draw(16, 12, 0.0).and_then(|()| headless.pixels()).unwrap())
            .collect()
    };
    let alone = draw(1, &Barrier::new(1)).remove(0);
    assert!(alone.chunks(4).any(|pixel| pixel != &alone[..4]));
    let all_made = Barrier::new(THREADS);
    thread::scope(|scope| {
        for _ in 0..THREADS {
            scope.spawn(|| assert!(draw(1500, &all_made).iter().all(|picture| *picture == alone)));
        }
    });
}
