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

impl fmt::Debug for SearchOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SearchOptions")
            .field("heuristic", &self.heuristic)
            .field("seed", &self.seed)
            .field("most_nodes", &self.most_nodes)
            .finish_non_exhaustive()
    }
}
