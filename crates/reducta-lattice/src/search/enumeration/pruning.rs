//! Pruning: bounds on the partial lengths that lose few solutions and most of the tree.
//!
//! With one bound for each pair of levels, the volume left at each depth and the chance of keeping a
//! random direction are volumes of truncated simplices (Gama, Nguyen and Regev 2010). Here they come
//! from a recurrence with positive terms only, in n³/48 steps, so doubles do at any rank. A pattern
//! search over three parameters of the bounding curve minimises the expected cost of a success.

use super::cost::widths;

/// Beyond this many pairs the volumes would underflow, so a longer curve is this one stretched.
const MOST_PAIRS: usize = 100;
/// The least share of the radius, and the last step of the pattern search.
/// Untuned estimates, which affect the BKZ and SVP benchmarks.
const LEAST_BOUND: f64 = 0.02;
const FINEST_STEP: f64 = 0.004;

/// A bounding curve, and what it is expected to do.
#[derive(Clone, Debug)]
pub(crate) struct Pruning {
    /// The share of the squared radius that a node at each level may use.
    pub shares: Vec<f64>,
    /// The chance that a given point on the sphere is found.
    pub probability: f64,
    pub nodes: f64,
}

impl Pruning {
    /// The curve with about the least (`overhead` + nodes)/probability, where `overhead` is what each
    /// trial costs besides its tree, in nodes. A `symmetric` tree has half the nodes.
    pub fn optimal(norms: &[f64], radius: f64, symmetric: bool, overhead: f64) -> Self {
        let halving = if symmetric { 0.5 } else { 1.0 };
        let widths: Vec<f64> = widths(norms, radius).map(|width| halving * width).collect();
        Self::cheapest(&widths, &|nodes| overhead + nodes)
    }

    /// As [`optimal`](Self::optimal) with `budget` for the overhead, but kept to about that many nodes.
    pub fn within(norms: &[f64], radius: f64, budget: f64) -> Self {
        let widths: Vec<f64> = widths(norms, radius).collect();
        Self::cheapest(&widths, &|nodes| (budget + nodes) * (nodes / budget).max(1.0).powi(4))
    }

    /// The curve with about the least `cost` of its nodes, over its probability.
    fn cheapest(widths: &[f64], cost: &dyn Fn(f64) -> f64) -> Self {
        let judge = |shape: [f64; 3]| {
            let pruning = Self::of_shape(shape, widths);
            (cost(pruning.nodes) / pruning.probability, pruning)
        };
        let (mut shape, mut step) = ([0.3, 0.55, 0.9], 0.128);
        let mut best = judge(shape);
        while step >= FINEST_STEP {
            let before = shape;
            for (parameter, sign) in (0..3).flat_map(|parameter| [(parameter, -1.0), (parameter, 1.0)]) {
                let mut trial = shape;
                trial[parameter] += sign * step;
                let judged = judge(trial);
                if judged.0 < 0.999 * best.0 {
                    (shape, best) = (trial, judged);
                }
            }
            if shape == before {
                step /= 2.0;
            }
        }
        best.1
    }

    /// The parabola through the values of `shape` at a quarter, a half and three quarters of the depth.
    fn of_shape([first, middle, last]: [f64; 3], widths: &[f64]) -> Self {
        let n = widths.len();
        let pairs = n.div_ceil(2).min(MOST_PAIRS);
        let mut highest = LEAST_BOUND;
        let mut bound = |pair: usize| {
            let u = 4.0 * pair as f64 / pairs as f64 - 2.0;
            highest =
                highest.max(middle + u * (last - first) / 2.0 + u * u * ((first + last) / 2.0 - middle));
            if pair == pairs { 1.0 } else { highest.min(1.0) }
        };
        let bounds: Vec<f64> = (1..=pairs).map(&mut bound).collect();
        let kept = kept_volumes(&bounds);
        let pair_of = |depth: usize| depth * pairs / (2 * pairs).max(n);
        let share = |depth: usize| {
            let pair = pair_of(depth);
            if depth.is_multiple_of(2) { (kept[pair] * kept[pair + 1]).sqrt() } else { kept[pair + 1] }
        };
        Self {
            shares: (0..n).rev().map(|depth| bounds[pair_of(depth)]).collect(),
            probability: kept[pairs - 1].min(1.0),
            nodes: widths.iter().enumerate().map(|(depth, width)| width * share(depth)).sum(),
        }
    }
}

/// For each i from 0, the part of the unit ball of dimension 2i in which the first j pairs of
/// coordinates have a squared length of at most `bounds[j − 1]`, for every j ≤ i. The bounds must rise.
fn kept_volumes(bounds: &[f64]) -> Vec<f64> {
    // volumes[j] is that of the squared lengths of j pairs with a sum of at most t. Its derivative in t
    // is volumes[j − 1] until t meets its own bound, so Taylor's formula moves t from bound to bound.
    let mut volumes = vec![0.0; bounds.len() + 1];
    volumes[0] = 1.0;
    let (mut before, mut t) = (volumes.clone(), 0.0);
    for (settled, &bound) in bounds.iter().enumerate() {
        before.copy_from_slice(&volumes);
        let mut term = 1.0;
        for order in 1..=bounds.len() - settled {
            term *= (bound - t) / order as f64;
            for (volume, lower) in volumes[settled + order..].iter_mut().zip(&before[settled..]) {
                *volume += term * lower;
            }
        }
        t = bound;
    }
    let mut factorial = 1.0;
    for (pairs, volume) in volumes.iter_mut().enumerate().skip(1) {
        factorial *= pairs as f64;
        *volume *= factorial;
    }
    volumes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn linear_pruning_keeps_one_direction_in_as_many_as_there_are_pairs() {
        for pairs in [2, 7, 40, MOST_PAIRS] {
            let bounds: Vec<f64> = (1..=pairs).map(|i| i as f64 / pairs as f64).collect();
            assert!((kept_volumes(&bounds)[pairs - 1] * pairs as f64 - 1.0).abs() < 1e-9);
            assert!(kept_volumes(&vec![1.0; pairs]).iter().all(|kept| (kept - 1.0).abs() < 1e-9));
        }
    }

    #[test]
    fn a_dearer_trial_is_pruned_less() {
        let norms: Vec<f64> = (0..60).map(|k| 0.95f64.powi(k)).collect();
        let radius = super::super::cost::gaussian_radius(&norms);
        let [cheap, dear] = [1e5, 1e8].map(|overhead| Pruning::optimal(&norms, radius, true, overhead));
        assert!(cheap.probability < dear.probability && cheap.nodes < dear.nodes);
        assert!(dear.nodes / dear.probability < widths(&norms, radius).sum::<f64>() / 20.0);
    }
}
