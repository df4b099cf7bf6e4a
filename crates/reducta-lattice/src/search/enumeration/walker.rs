//! The inner loop of enumeration: depth first, but a batch of nodes at a time.
//!
//! A walk of single nodes spends its time on mispredicted branches. Here the ranges of a whole batch's
//! children come from one vectorised loop, and the children are written without a branch. A node is one
//! cache line, for its group of eight levels: centres in the lanes still to be chosen, and coefficients
//! in the others. The centres of lower groups are brought up to date only where a group ends.

use std::cell::RefCell;
use std::ops::Range;

use reducta_arith::simd::{LINE, Lanes, Line, ROUNDER, lanewise, mul, mul_add};
use reducta_arith::{Control, vectorize};

use super::{Abort, Symmetry, Tree, Visitor};

/// The nodes in a batch: a byte indexes them with no check of bounds.
pub(super) const BATCH: usize = 256;
/// The batches between two looks at the clock.
/// An untuned estimate, which affects only how soon a stop is heard.
const POLL: u32 = 1024;

thread_local! {
    /// Walkers at rest. There may be several, as a visitor can start a walk of its own.
    static IDLE: RefCell<Vec<Walker>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone)]
#[repr(align(64))]
struct Lines([Line; BATCH]);

const NO_LINES: Lines = Lines([[0.0; LINE]; BATCH]);

/// The current batch of the nodes whose lowest chosen coefficient is at one level.
#[derive(Clone)]
#[repr(C, align(64))]
struct Level {
    lines: Lines,
    /// The centre for the next coefficient, and the squared length so far.
    centres: [f64; BATCH],
    lengths: [f64; BATCH],
    /// The next coefficient of the first child still to be made, and how many there are.
    firsts: [i32; BATCH],
    counts: [i32; BATCH],
    /// The ancestor at the start of the group.
    anchors: [u8; BATCH],
    len: usize,
    /// The first node that may have children still to be made.
    cursor: usize,
}

/// The batch of nodes from which a group of levels starts.
#[derive(Clone)]
struct Anchors {
    /// Their coefficients in the group above, and their own anchors there.
    chosen: Lines,
    above: [u8; BATCH],
    /// Their centres in each lower group.
    below: Vec<Lines>,
}

#[derive(Default)]
struct Walker {
    levels: Vec<Level>,
    groups: Vec<Anchors>,
    leaf: Vec<f64>,
}

/// Visits the nodes at level `levels.start` under `roots`: at most a batch of nodes at `levels.end`.
pub(super) fn walk(
    tree: &Tree,
    roots: &[f64],
    levels: Range<usize>,
    control: &Control,
    visit: &mut Visitor<'_>,
) -> Result<(), Abort> {
    let mut walker = IDLE.with_borrow_mut(Vec::pop).unwrap_or_default();
    walker.reserve(levels.end);
    let result = vectorize!(control.simd(), |s| walker.run(s, tree, roots, levels, control, visit));
    IDLE.with_borrow_mut(|idle| idle.push(walker));
    result
}

impl Walker {
    fn reserve(&mut self, top: usize) {
        if self.levels.len() <= top {
            let empty = Level {
                lines: NO_LINES,
                centres: [0.0; BATCH],
                lengths: [0.0; BATCH],
                firsts: [0; BATCH],
                counts: [0; BATCH],
                anchors: [0; BATCH],
                len: 0,
                cursor: 0,
            };
            self.levels.resize(top + 1, empty);
        }
        for group in self.groups.len()..top.div_ceil(LINE) {
            self.groups.push(Anchors { chosen: NO_LINES, above: [0; BATCH], below: vec![NO_LINES; group] });
        }
    }

    #[inline(always)]
    fn run<S: Lanes>(
        &mut self,
        s: S,
        tree: &Tree,
        roots: &[f64],
        levels: Range<usize>,
        control: &Control,
        visit: &mut Visitor<'_>,
    ) -> Result<(), Abort> {
        let (mut k, mut batches) = (levels.end, 0u32);
        self.load(s, tree, roots, k);
        self.levels[k].find_children(tree, k - 1);
        while k <= levels.end {
            let [children, parents] = self.levels[k - 1..].first_chunk_mut().expect("level k is reserved");
            if !parents.make_children(s, children, tree, k - 1) {
                k += 1;
                continue;
            }
            if batches.is_multiple_of(POLL) {
                control.check()?;
            }
            batches = batches.wrapping_add(1);
            children.shrink_radius(tree, k - 1);
            if k - 1 == levels.start {
                self.report(tree, roots, &levels, visit)?;
                continue;
            }
            k -= 1;
            if k.is_multiple_of(LINE) {
                self.start_group(s, tree, k);
            }
            self.levels[k].find_children(tree, k - 1);
        }
        Ok(())
    }

    #[inline(always)]
    fn load<S: Lanes>(&mut self, s: S, tree: &Tree, roots: &[f64], top: usize) {
        let (n, last) = (tree.norms.len(), (top - 1) / LINE);
        let level = &mut self.levels[top];
        level.len = roots.len() / (n + 1);
        for (i, root) in roots.chunks(n + 1).enumerate() {
            for group in 0..=last {
                let mut line = lanewise(|c| tree.centre.get(group * LINE + c).copied().unwrap_or(0.0));
                for (row, x) in root[..n].iter().enumerate().skip(top) {
                    line = mul_add(s, [-x; LINE], tree.mu.lines(row)[group], line);
                }
                if group < last {
                    self.groups[last].below[group].0[i] = line;
                } else {
                    level.lines.0[i] = lanewise(|c| if group * LINE + c < top { line[c] } else { 0.0 });
                    level.centres[i] = line[(top - 1) % LINE];
                }
            }
            (level.lengths[i], level.anchors[i]) = (root[n], i as u8);
        }
    }

    /// Makes the batch at level `k`, where a group ends, the anchors of the next group.
    #[inline(always)]
    fn start_group<S: Lanes>(&mut self, s: S, tree: &Tree, k: usize) {
        let (level, own) = (&mut self.levels[k], k / LINE - 1);
        let [new, old] = self.groups[own..].first_chunk_mut().expect("the group above is reserved");
        let len = level.len.min(BATCH);
        new.above = level.anchors;
        for group in 0..=own {
            let mut rows = [[0.0; LINE]; LINE];
            for (row, i) in rows.iter_mut().zip(k..tree.norms.len()) {
                *row = mul(s, tree.mu.lines(i)[group], [-1.0; LINE]);
            }
            let source = &old.below[group].0;
            // The new group's own centres wait in the place of the coefficients, until those are read.
            let target = if group < own { &mut new.below[group] } else { &mut new.chosen };
            for j in 0..len {
                let (x, mut line) = (&level.lines.0[j], source[usize::from(new.above[j])]);
                for c in 0..LINE {
                    line = mul_add(s, [x[c]; LINE], rows[c], line);
                }
                target.0[j] = line;
            }
        }
        for j in 0..len {
            let line = new.chosen.0[j];
            new.chosen.0[j] = level.lines.0[j];
            (level.lines.0[j], level.centres[j], level.anchors[j]) = (line, line[LINE - 1], j as u8);
            // Keeps the compiler from turning this into gathers and scatters, which are slower.
            std::hint::black_box(());
        }
    }

    /// Gathers the coefficients of each node of the lowest batch, and visits it.
    fn report(
        &mut self,
        tree: &Tree,
        roots: &[f64],
        levels: &Range<usize>,
        visit: &mut Visitor<'_>,
    ) -> Result<(), Abort> {
        let (n, level, last) = (tree.norms.len(), &self.levels[levels.start], (levels.end - 1) / LINE);
        self.leaf.clear();
        self.leaf.resize(n + 1, 0.0);
        for j in (0..level.len).filter(|&j| level.lengths[j] <= tree.radius()) {
            let (mut line, mut anchor) = (&level.lines.0[j], usize::from(level.anchors[j]));
            for group in levels.start / LINE..=last {
                for k in levels.start.max(group * LINE)..levels.end.min((group + 1) * LINE) {
                    self.leaf[k] = line[k % LINE];
                }
                if group < last {
                    let anchors = &self.groups[group];
                    (line, anchor) = (&anchors.chosen.0[anchor], usize::from(anchors.above[anchor]));
                }
            }
            self.leaf[levels.end..n].copy_from_slice(&roots[anchor * (n + 1)..][levels.end..n]);
            self.leaf[n] = level.lengths[j];
            visit(&self.leaf)?;
        }
        Ok(())
    }
}

impl Level {
    /// In lexicographic order, the node whose coefficients are all zero can only come first.
    #[inline(always)]
    fn starts_with_zero(&self, tree: &Tree) -> bool {
        tree.symmetry != Symmetry::None && self.lengths[0] == 0.0
    }

    #[inline(always)]
    fn shrink_radius(&self, tree: &Tree, k: usize) {
        if tree.completions[k] < tree.radius() {
            let lengths = &self.lengths[usize::from(self.starts_with_zero(tree))..self.len];
            let least = lengths.iter().fold(f64::INFINITY.to_bits(), |least, x| least.min(x.to_bits()));
            tree.shrink(f64::from_bits(least) + tree.completions[k]);
        }
    }

    /// Finds each node's range for coefficient `k`. Its ends may be lost, so a proof must not need them.
    /// See "The slack of enumeration" in docs/proofs.md.
    #[inline(always)]
    fn find_children(&mut self, tree: &Tree, k: usize) {
        let (bound, reciprocal) = (tree.bounds[k].min(tree.radius()), 1.0 / tree.norms[k]);
        let nearest = |x: f64| (x + ROUNDER).to_bits() as i32;
        for line in 0..self.len.min(BATCH).div_ceil(LINE) {
            let (centres, lengths) = (self.centres.as_chunks::<LINE>().0, self.lengths.as_chunks::<LINE>().0);
            let (centres, lengths) = (centres[line], lengths[line]);
            let reach: Line = lanewise(|c| {
                let room = (bound - lengths[c]) * reciprocal;
                // A node far outside must not wrap around to a range that is not empty.
                let room = if room > -1.0 { room } else { -1.0 };
                room.abs().sqrt().copysign(room) - 0.5
            });
            let firsts = lanewise(|c| nearest(centres[c] - reach[c]));
            let spans = lanewise(|c| nearest(centres[c] + reach[c]).wrapping_sub(firsts[c]));
            self.firsts.as_chunks_mut().0[line] = firsts;
            self.counts.as_chunks_mut().0[line] = lanewise(|c| spans[c].wrapping_add(1).max(0));
        }
        if self.starts_with_zero(tree) {
            let least = i32::from(matches!(tree.symmetry, Symmetry::NonzeroFrom(lowest) if k <= lowest));
            let end = self.firsts[0].wrapping_add(self.counts[0]);
            (self.firsts[0], self.counts[0]) = (least, end.wrapping_sub(least).max(0));
        }
        self.cursor = 0;
    }

    /// Fills `children` with the next batch at level `k`. Returns false if there is none.
    #[inline(always)]
    fn make_children<S: Lanes>(&mut self, s: S, children: &mut Self, tree: &Tree, k: usize) -> bool {
        const AT_ONCE: usize = 8;
        // Child j has `parents[j]`, and its coefficient is `bases[parent]` + j.
        let mut parents = [0u8; BATCH + AT_ONCE];
        let (mut len, mut cursor, end) = (0, self.cursor, self.len.min(BATCH));
        let mut unfinished = None;
        while cursor < end && len < BATCH {
            let (first, mut count) = (self.firsts[cursor], self.counts[cursor] as usize);
            self.firsts[cursor] = first.wrapping_sub(len as i32);
            *parents[len..].first_chunk_mut().expect("there is room") = [cursor as u8; AT_ONCE];
            if count > AT_ONCE || len + count > BATCH {
                if len + count > BATCH {
                    count = BATCH - len;
                    self.counts[cursor] -= count as i32;
                    unfinished = Some(cursor);
                }
                parents[len..len + count].fill(cursor as u8);
            }
            (len, cursor) = (len + count, cursor + 1);
        }
        if len == 0 {
            return false;
        }
        let (lane, norm, mu) = (k % LINE, tree.norms[k], tree.mu.lines(k)[k / LINE]);
        let next = (lane + LINE - 1) % LINE;
        let kept: Line = lanewise(|c| f64::from(c != lane));
        let step: Line = lanewise(|c| if c < lane { -mu[c] } else { f64::from(c == lane) });
        for (j, &parent) in parents[..len.min(BATCH)].iter().enumerate() {
            let parent = usize::from(parent);
            let x = f64::from(self.firsts[parent].wrapping_add(j as i32));
            let (offset, line) = (self.centres[parent] - x, &self.lines.0[parent]);
            children.lengths[j] = self.lengths[parent] + offset * offset * norm;
            children.centres[j] = line[next] + x * step[next];
            children.lines.0[j] = mul_add(s, [x; LINE], step, mul(s, *line, kept));
            children.anchors[j] = self.anchors[parent];
            // Keeps the compiler from turning this into gathers and scatters, which are slower.
            std::hint::black_box(());
        }
        if let Some(parent) = unfinished {
            self.firsts[parent] = self.firsts[parent].wrapping_add(BATCH as i32);
        }
        (children.len, self.cursor) = (len, unfinished.unwrap_or(cursor));
        true
    }
}
