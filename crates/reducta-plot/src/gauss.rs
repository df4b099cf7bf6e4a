//! Gauss's successive bases, one panel each, on the points of their lattice.
//!
//! The bases shrink geometrically, so no one scale could show them all.

use std::collections::VecDeque;

use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Natural, Stop};
use reducta_lattice::real::RealRound;
use reducta_lattice::textbook::{self, GaussRound, GaussVariant};
use reducta_lattice::{Entry, LatticeError};
use svg::Node;
use svg::node::element::{Group, Path};

use crate::axes::{Axis, Panel};
use crate::figure::{COLOURS, Pixel, dots, legend_entry, line, page, text};
use crate::plane::{Plane, Unit};

const MAX_ROUNDS: usize = 5;
const SIDE: f64 = 260.0;
const PITCH: [f64; 2] = [SIDE + 72.0, SIDE + 82.0];
/// Points closer than this many pixels would merge.
const MIN_SPACING: f64 = 2.0;
/// Lines closer than this many pixels would hide the vectors.
const MIN_GAP: f64 = 10.0;
const POINT_COLOUR: &str = "#6e7781";

/// Draws the input and the last five rounds of [`textbook::gauss`], and returns an SVG document.
///
/// Each panel shows a basis, its fundamental cell, the strip |μ| ≤ ½ and the lattice points, to scale. A lattice
/// in a space of higher dimension is drawn in its own plane.
pub fn gauss<T: Entry>(
    basis: &Matrix<T>,
    variant: &GaussVariant,
    control: &Control,
) -> Result<String, LatticeError> {
    let (basis, denominator) = T::clear_denominators(basis);
    let mut rounds = Rounds::default();
    let result = textbook::gauss(&basis, variant, control, |round| rounds.add(round))?.reduction;
    let reduced = textbook::gauss(&result.basis, &GaussVariant::Plain, control, |_| {})?.reduction;
    result.stopped.or(reduced.stopped).map_or(Ok(()), Err)?;
    Ok(draw(&Plane::of(&reduced.basis, &denominator), &basis, &rounds, &reduced.basis, control)?)
}

/// [`gauss`] for a positive definite Gram matrix. A shortest vector is drawn along the x axis.
pub fn gauss_gram<T: Entry>(
    gram: &Matrix<T>,
    variant: &GaussVariant,
    control: &Control,
) -> Result<String, LatticeError> {
    let (gram, denominator) = T::clear_denominators(gram);
    let mut rounds = Rounds::default();
    let result = textbook::gauss_gram(&gram, variant, control, |round| rounds.add(round))?.reduction;
    let reduced = textbook::gauss_gram(&result.gram, &GaussVariant::Plain, control, |_| {})?.reduction;
    result.stopped.or(reduced.stopped).map_or(Ok(()), Err)?;
    let [first, second] = [result, reduced].map(|part| part.transform.expect("it is always kept"));
    let reduced = multiply(&second, &first, control)?;
    Ok(draw(
        &Plane::of_form(&gram, &denominator, &reduced),
        &Matrix::identity(2),
        &rounds,
        &reduced,
        control,
    )?)
}

/// [`gauss`] for rounds that were made elsewhere, on vectors or a form that `matrix`/`denominator` approximates. The
/// basis of each round is given by its coordinates.
#[doc(hidden)]
pub fn gauss_rounds(
    matrix: &Matrix<Integer>,
    denominator: &Natural,
    is_gram: bool,
    made: &[RealRound],
    control: &Control,
) -> Result<String, LatticeError> {
    let mut rounds = Rounds::default();
    for round in made {
        let basis =
            if is_gram { round.coordinates.clone() } else { multiply(&round.coordinates, matrix, control)? };
        let RealRound { multiplier, negated, swapped, swapped_first, .. } = round;
        rounds.push(basis, multiplier, [*swapped_first, *negated, *swapped]);
    }
    if is_gram {
        let reduced = textbook::gauss_gram(matrix, &GaussVariant::Plain, control, |_| {})?.reduction;
        let basis = reduced.stopped.map_or(Ok(reduced.transform.expect("it is always kept")), Err)?;
        return Ok(draw(
            &Plane::of_form(matrix, denominator, &basis),
            &Matrix::identity(2),
            &rounds,
            &basis,
            control,
        )?);
    }
    let reduced = textbook::gauss(matrix, &GaussVariant::Plain, control, |_| {})?.reduction;
    reduced.stopped.map_or(Ok(()), Err)?;
    Ok(draw(&Plane::of(&reduced.basis, denominator), matrix, &rounds, &reduced.basis, control)?)
}

/// The caption and the basis of each of the last few rounds.
#[derive(Default)]
struct Rounds {
    last: VecDeque<(String, Matrix<Integer>)>,
    count: u64,
    /// Whether the shorter vector had to be put first.
    swapped_first: bool,
}

impl Rounds {
    fn add(&mut self, round: &GaussRound<Integer>) {
        self.push(
            round.basis.clone(),
            &round.multiplier,
            [round.swapped_first, round.negated, round.swapped],
        );
    }

    /// As in the text, a round ends with its swap, and its panel shows the basis before that.
    fn push(
        &mut self,
        basis: Matrix<Integer>,
        multiplier: &Integer,
        [swapped_first, negated, swapped]: [bool; 3],
    ) {
        self.count += 1;
        self.swapped_first |= swapped_first;
        let sign = if *multiplier < 0 { '+' } else { '−' };
        let multiple = u32::try_from(multiplier.unsigned_abs_ref()).ok().filter(|m| *m < 100_000);
        let sum = format!("v₂ {sign} {}v₁", multiple.map_or("m".to_owned(), |m| m.to_string()));
        let change = if negated { format!("−({sum})") } else { sum };
        let next = if swapped { "swap" } else { "stop" };
        self.last.push_back((format!("round {}: v₂ ← {change}, {next}", self.count), basis));
        if self.last.len() > MAX_ROUNDS {
            self.last.pop_front();
        }
    }
}

/// Listing the points in view takes a basis that is `reduced`, and not just weakly so.
fn draw(
    plane: &Plane,
    input: &Matrix<Integer>,
    Rounds { last: bases, count: rounds, swapped_first }: &Rounds,
    reduced: &Matrix<Integer>,
    control: &Control,
) -> Result<String, Stop> {
    let reduced = plane.locate(reduced);
    let count = bases.len() + 1;
    let columns = if count == 4 { 2 } else { count.min(3) };
    let legend_y = 62.0 + PITCH[1] * count.div_ceil(columns) as f64;
    let title = format!("Gauss reduction in {rounds} round{}", if *rounds == 1 { "" } else { "s" });
    let mut document = page(PITCH[0] * columns as f64 + 20.0, legend_y + 44.0, &title);
    let rounds = bases.iter().map(|(caption, basis)| (caption.as_str(), basis));
    let first = if *swapped_first { "input; put the shorter vector first" } else { "input" };
    for (index, (caption, basis)) in [(first, input)].into_iter().chain(rounds).enumerate() {
        control.check()?;
        let corner = [68.0 + PITCH[0] * (index % columns) as f64, 68.0 + PITCH[1] * (index / columns) as f64];
        let vectors = plane.locate(basis);
        let unit = Unit::fitting(&vectors);
        let zoom = if index + 1 == count { 1.8 } else { 1.1 };
        document.append(text([corner[0] + SIDE / 2.0, corner[1] - 9.0], "middle", caption));
        document.append(panel(corner, unit.measure(&vectors), unit.measure(&reduced), unit.exponent, zoom));
    }

    let swatch = [[0.0, -6.0], [22.0, -6.0], [26.0, 6.0], [4.0, 6.0]];
    let swatch_of_strip = [[0.0, -6.0], [26.0, -6.0], [26.0, 6.0], [0.0, 6.0]];
    let document = document
        .add(legend_entry([68.0, legend_y], arrow([0.0, 0.0], [26.0, 0.0], COLOURS[0]), "v₁"))
        .add(legend_entry([148.0, legend_y], arrow([0.0, 0.0], [26.0, 0.0], COLOURS[1]), "v₂"))
        .add(legend_entry([228.0, legend_y], cell(swatch), "fundamental cell"))
        .add(legend_entry(
            [400.0, legend_y],
            dots([[6.0, 0.0], [20.0, 0.0]], POINT_COLOUR, 4.0),
            "lattice points",
        ))
        .add(legend_entry(
            [68.0, legend_y + 22.0],
            strip(swatch_of_strip),
            "the strip |μ| ≤ ½ of v₁; each panel has its own scale",
        ));
    Ok(format!("{document}\n"))
}

fn panel(corner: Pixel, [u, v]: [[f64; 2]; 2], reduced: [[f64; 2]; 2], exponent: i64, zoom: f64) -> Group {
    let corners = [[0.0, 0.0], u, [u[0] + v[0], u[1] + v[1]], v];
    let reach = zoom * corners.iter().flatten().fold(0.0, |reach, x| x.abs().max(reach));
    let axis = |name: &str| Axis {
        low: -reach,
        high: reach,
        label: if exponent == 0 { name.to_owned() } else { format!("{name}, in units of 1e{exponent}") },
        integral: false,
    };
    let panel = Panel { corner, size: [SIDE, SIDE], x: axis("x"), y: axis("y") };
    let origin = panel.pixel([0.0, 0.0]);
    // The points whose projection on v₁ is at most half of v₁. If v₁ has underflowed, they are a line of no direction.
    let length = u[0].hypot(u[1]);
    let across = [-u[1], u[0]].map(|x| if length > 0.0 { 2.0 * reach * (x / length) } else { 0.0 });
    let edge = |along: f64, side: f64| panel.pixel([0, 1].map(|i| along * u[i] + side * across[i]));
    let content = Group::new()
        .add(strip([edge(-0.5, -1.0), edge(0.5, -1.0), edge(0.5, 1.0), edge(-0.5, 1.0)]))
        .add(points(&panel, reduced))
        .add(cell(corners.map(|corner| panel.pixel(corner))))
        .add(arrow(origin, panel.pixel(u), COLOURS[0]))
        .add(arrow(origin, panel.pixel(v), COLOURS[1]));
    let width =
        if exponent == 0 { format!("{:.3}", 2.0 * reach) } else { format!("{:.3}e{exponent}", 2.0 * reach) };
    let scale = text([corner[0] + SIDE - 6.0, corner[1] + 15.0], "end", &format!("scale: {width} across"));
    panel.draw(content).add(scale.set("font-size", 11))
}

fn strip(corners: [Pixel; 4]) -> Path {
    line(corners.into_iter().chain([corners[0]]), COLOURS[2], 0.6)
        .set("fill", COLOURS[2])
        .set("fill-opacity", 0.12)
}

/// The points lie on rows parallel to `u`. A row that is too dense becomes a line.
fn points(panel: &Panel, [u, v]: [[f64; 2]; 2]) -> Group {
    let reach = panel.x.high;
    let pixels = SIDE / (2.0 * reach);
    let length = u[0].hypot(u[1]);
    let gap = (u[0] * v[1] - u[1] * v[0]).abs() / length;
    let merged = length * pixels < MIN_SPACING;
    // If u has underflowed, the gap is NaN.
    if gap.is_nan() || merged && gap * pixels < MIN_GAP {
        let place = [panel.corner[0] + 6.0, panel.corner[1] + SIDE - 7.0];
        return Group::new().add(text(place, "start", "points too dense to draw").set("fill", POINT_COLOUR));
    }
    // The panel lies within 1.5·reach of the origin, and row j is shifted by at most j·|u|/2.
    let rows = (1.5 * reach / gap) as i32;
    let along = 1.5 * reach / length + f64::from(rows) / 2.0;
    let point = |i: f64, j: i32| [0, 1].map(|axis| i * u[axis] + f64::from(j) * v[axis]);
    if merged {
        let row = |j| line([-along, along].map(|i| panel.pixel(point(i, j))), POINT_COLOUR, 1.0);
        return (-rows..=rows).map(row).fold(Group::new(), Group::add);
    }
    let along = along as i32;
    let visible = (-rows..=rows)
        .flat_map(|j| (-along..=along).map(move |i| point(f64::from(i), j)))
        .filter(|point| point.iter().all(|x| x.abs() <= reach))
        .map(|point| panel.pixel(point));
    Group::new().add(dots(visible, POINT_COLOUR, (length * pixels / 5.0).clamp(1.0, 4.5)))
}

fn cell(corners: [Pixel; 4]) -> Path {
    line(corners.into_iter().chain([corners[0]]), COLOURS[4], 1.0)
        .set("fill", COLOURS[4])
        .set("fill-opacity", 0.3)
}

fn arrow(from: Pixel, to: Pixel, colour: &str) -> Path {
    let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
    let (angle, barb) = (dy.atan2(dx), (dx.hypot(dy) / 3.0).min(8.0));
    let [left, right] = [angle - 0.4, angle + 0.4].map(|a| [to[0] - barb * a.cos(), to[1] - barb * a.sin()]);
    line([from, to, left, to, right], colour, 2.0)
}
