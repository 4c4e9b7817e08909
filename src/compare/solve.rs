//! The two kinds of optimising that a fit needs: downhill without slopes, and least squares.

use super::pose::{AXES, Step};
use anyhow::Result;
use argmin::{
    core::{CostFunction, Executor},
    solver::neldermead::NelderMead,
};
use std::array;

struct Cost<F>(F);

impl<F: Fn(&[f32]) -> f32> CostFunction for Cost<F> {
    type Param = Vec<f32>;
    type Output = f32;

    fn cost(&self, point: &Vec<f32>) -> Result<f32> {
        Ok((self.0)(point))
    }
}

/// Goes downhill from `start` by Nelder and Mead's method, at first in strides of 1. Gives the lowest cost and its place.
pub fn minimise(start: &[f32], rounds: u64, cost: impl Fn(&[f32]) -> f32) -> Result<(f32, Vec<f32>)> {
    let mut simplex = vec![start.to_vec(); start.len() + 1];
    for (axis, corner) in simplex[1..].iter_mut().enumerate() {
        corner[axis] += 1.0;
    }

    let solver = NelderMead::new(simplex).with_sd_tolerance(1e-6)?;
    let search = Executor::new(Cost(cost), solver).configure(|state| state.max_iters(rounds));
    let state = search.ctrlc(false).run()?.state;
    Ok((state.best_cost, state.best_param.unwrap_or_else(|| start.to_vec())))
}

/// The normal equations of a least-squares problem over a [`Step`].
#[derive(Clone)]
pub struct LeastSquares {
    products: [[f64; AXES]; AXES],
    pull: [f64; AXES],
}

impl LeastSquares {
    /// Starts with the belief that each axis moves by about its `leeway`, which settles those that nothing else does.
    pub fn new(leeway: Step) -> Self {
        let mut products = [[0.0; AXES]; AXES];
        for (axis, row) in products.iter_mut().enumerate() {
            row[axis] = f64::from(leeway[axis]).powi(-2);
        }
        Self { products, pull: [0.0; AXES] }
    }

    /// Adds the wish that `slopes · step = wanted`.
    pub fn add(&mut self, slopes: Step, wanted: f32, weight: f32) {
        for row in 0..AXES {
            let weighted = f64::from(weight * slopes[row]);
            self.pull[row] += weighted * f64::from(wanted);
            for (product, slope) in self.products[row].iter_mut().zip(slopes) {
                *product += weighted * f64::from(slope);
            }
        }
    }

    /// Steps that each change the sum of squares by 1 and do not affect one another, by Gram and Schmidt's method.
    /// Sliding and turning look much alike, and an optimiser crawls along such a valley unless it is given these axes.
    pub fn axes(&self) -> [Step; AXES] {
        let inner = |a: &[f64; AXES], b: &[f64; AXES]| dot(a, &self.products.map(|row| dot(&row, b)));
        let mut axes = [[0.0; AXES]; AXES];
        for number in 0..AXES {
            let mut axis = array::from_fn(|other| f64::from(other == number));
            for earlier in &axes[..number] {
                let shared = inner(&axis, earlier);
                axis = array::from_fn(|at| axis[at] - shared * earlier[at]);
            }
            let length = inner(&axis, &axis).max(f64::MIN_POSITIVE).sqrt();
            axes[number] = axis.map(|part| part / length);
        }
        axes.map(|axis| axis.map(|part| part as f32))
    }

    /// The step that grants the wishes best.
    pub fn solve(&self) -> Step {
        let axes = self.axes();
        combine(&axes, &axes.map(|axis| dot(&axis.map(f64::from), &self.pull) as f32))
    }
}

fn dot(a: &[f64; AXES], b: &[f64; AXES]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The sum of so much of each axis.
pub fn combine(axes: &[Step; AXES], amounts: &[f32]) -> Step {
    array::from_fn(|at| axes.iter().zip(amounts).map(|(axis, amount)| axis[at] * amount).sum())
}
