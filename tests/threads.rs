//! The library on several threads at once. It has a process to itself, since other tests make GL calls of their own.

use glscape::{Headless, Renderer, Scene};
use rayon::prelude::*;
use std::{
    sync::{Barrier, mpsc},
    thread,
    time::Duration,
};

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

#[test]
fn a_plain_thread_and_the_callers_rayon_pool_do_not_hold_each_other_up() {
    // Setting this up runs many parallel loops while it has the driver.
    let draw = || {
        let text = "version = 1
            terrain = { resolution = 129, erosion = 0.1 }
            trees = { enabled = true, spacing = 2 }";
        let headless = Headless::new(16, 12, 0).unwrap();
        let mut renderer = Renderer::new(headless.context(), &Scene::parse(text).unwrap()).unwrap();
        renderer.draw(16, 12, 0.0).unwrap();
        headless.pixels().unwrap()
    };
    let alone = draw();

    let (sender, pictures) = mpsc::channel();
    let from_the_pool = sender.clone();
    thread::spawn(move || (0..8).for_each(|_| sender.send(draw()).unwrap()));
    thread::spawn(move || {
        (0..16)
            .into_par_iter()
            .for_each(|_| from_the_pool.send(draw()).unwrap())
    });
    for _ in 0..24 {
        // This is no measure of speed: it only keeps a deadlock from hanging the suite.
        assert!(
            pictures
                .recv_timeout(Duration::from_secs(300))
                .expect("a deadlock or a crash")
                == alone
        );
    }
}
