//! The options of a search.

use std::fmt;
use std::sync::Arc;

/// How to search.
#[derive(Clone)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Allow pruning. The answer is then not proved: by the Gaussian heuristic it is the best with a
    /// probability of 99%. Lists of vectors are never pruned.
    pub heuristic: bool,
    /// The seed of the bases that a heuristic search tries.
    pub seed: u64,
    /// A search that is estimated to visit more nodes is refused. The default is 10¹⁶, and a core
    /// visits about 10⁸ in a second.
    pub most_nodes: f64,
    /// Called with the estimated nodes of each search that is not refused, before most of its work.
    pub on_estimate: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { heuristic: false, seed: 0, most_nodes: 1e16, on_estimate: None }
    }
}

impl SearchOptions {
    /// Sets [`heuristic`](Self::heuristic).
    #[must_use]
    pub fn with_heuristic(mut self, heuristic: bool) -> Self {
        self.heuristic = heuristic;
        self
    }

    /// Sets [`seed`](Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets [`most_nodes`](Self::most_nodes).
    #[must_use]
    pub fn with_most_nodes(mut self, most_nodes: f64) -> Self {
        self.most_nodes = most_nodes;
        self
    }

    /// Sets [`on_estimate`](Self::on_estimate).
    #[must_use]
    pub fn with_on_estimate(mut self, on_estimate: impl Fn(f64) + Send + Sync + 'static) -> Self {
        self.on_estimate = Some(Arc::new(on_estimate));
        self
    }
}

impl fmt::Debug for SearchOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchOptions")
            .field("heuristic", &self.heuristic)
            .field("seed", &self.seed)
            .field("most_nodes", &self.most_nodes)
            .finish_non_exhaustive()
    }
}
