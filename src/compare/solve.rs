//! The two kinds of optimising that a fit needs: downhill without derivatives, and least squares.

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

/// The normal equations of a least-squares problem in `N` unknowns.
#[derive(Clone)]
pub struct LeastSquares<const N: usize> {
    matrix: [[f64; N]; N],
    right_side: [f64; N],
}

impl<const N: usize> LeastSquares<N> {
    /// Starts with the belief that each axis moves by about its `prior`, which settles those that nothing else does.
    pub fn new(prior: [f32; N]) -> Self {
        let mut matrix = [[0.0; N]; N];
        for (axis, row) in matrix.iter_mut().enumerate() {
            row[axis] = f64::from(prior[axis]).powi(-2);
        }
        Self { matrix, right_side: [0.0; N] }
    }

    /// Adds the equation `slopes · step = wanted`.
    pub fn add(&mut self, slopes: [f32; N], wanted: f32, weight: f32) {
        for row in 0..N {
            let weighted = f64::from(weight * slopes[row]);
            self.right_side[row] += weighted * f64::from(wanted);
            for (product, slope) in self.matrix[row].iter_mut().zip(slopes) {
                *product += weighted * f64::from(slope);
            }
        }
    }

    /// Steps that each change the sum of squares by 1 and do not affect one another, by Gram and Schmidt's method.
    /// Sliding and turning look much alike, and an optimiser crawls along such a valley unless it is given these axes.
    pub fn axes(&self) -> [[f32; N]; N] {
        let inner = |a: &[f64; N], b: &[f64; N]| dot(a, &self.matrix.map(|row| dot(&row, b)));
        let mut axes = [[0.0; N]; N];
        for number in 0..N {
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

    /// The step that solves the equations best.
    pub fn solve(&self) -> [f32; N] {
        let axes = self.axes();
        combine(&axes, &axes.map(|axis| dot(&axis.map(f64::from), &self.right_side) as f32))
    }
}

fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The sum of so much of each axis.
pub fn combine<const N: usize>(axes: &[[f32; N]], amounts: &[f32]) -> [f32; N] {
    array::from_fn(|at| axes.iter().zip(amounts).map(|(axis, amount)| axis[at] * amount).sum())
}
