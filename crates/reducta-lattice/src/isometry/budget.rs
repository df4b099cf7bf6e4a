//! The work that one search for an isometry may do, counted in nodes of an enumeration and never in time.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use reducta_arith::{Control, Integer, Matrix};

use crate::error::LatticeError;
use crate::search::{Among, Point, SearchOptions, all_points};

/// A core visits about 10⁸ nodes in a second.
const MOST_NODES: f64 = 1e10;
/// The most coefficients in one list of vectors. The minimal vectors of the Leech lattice have 4.7 million.
pub const MOST_COEFFICIENTS: usize = 1 << 23;

pub struct Budget<'a> {
    pub control: &'a Control,
    pub spent: f64,
    pub limit: f64,
}

impl<'a> Budget<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, spent: 0.0, limit: MOST_NODES }
    }

    pub fn spend(&mut self, nodes: f64) -> Result<(), LatticeError> {
        self.spent += nodes;
        if self.spent > self.limit {
            return Err(LatticeError::TooCostly { nodes: self.spent, limit: self.limit });
        }
        Ok(self.control.check()?)
    }

    /// Visits the points of a reduced form with a value of at most `bound`, until `visit` breaks off.
    pub fn enumerate(
        &mut self,
        gram: Matrix<Integer>,
        among: Among,
        bound: &Integer,
        mut visit: impl FnMut(Point) -> ControlFlow<()>,
    ) -> Result<(), LatticeError> {
        let n = gram.nrows() as f64;
        self.spend(setup_cost(n))?;
        let estimate = Arc::new(OnceLock::new());
        let told = Arc::clone(&estimate);
        let options = SearchOptions::default().with_most_nodes(self.limit - self.spent);
        let options = options.with_on_estimate(move |nodes| _ = told.set(nodes));
        let mut paid = Ok(());
        let end = all_points(gram, among, bound.clone(), &options, self.control, &mut |point| {
            // Each point is evaluated exactly.
            paid = self.spend(100.0 + n * n);
            if paid.is_ok() { visit(point) } else { ControlFlow::Break(()) }
        });
        match end {
            Err(LatticeError::TooCostly { nodes, .. }) => {
                Err(LatticeError::TooCostly { nodes: self.spent + nodes, limit: self.limit })
            }
            // The work is done, so an excess only counts against what follows.
            _ => end.and(paid).map(|()| self.spent += estimate.get().unwrap_or(&0.0)),
        }
    }
}

/// About what it costs to reduce a form of rank `n` and make it ready for an enumeration.
fn setup_cost(n: f64) -> f64 {
    50.0 * (n + 8.0).powi(3)
}

/// The refusal of a list that has outgrown its `limit`. Each of its vectors is a node of the search.
pub fn too_many(limit: usize) -> LatticeError {
    LatticeError::TooCostly { nodes: limit as f64 + 1.0, limit: limit as f64 }
}
