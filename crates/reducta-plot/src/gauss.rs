//! Gauss's successive bases, one panel each, on the points of their lattice.
//!
//! The bases shrink geometrically, so no one scale could show them all.

use std::collections::VecDeque;

use reducta_arith::product::multiply;
use reducta_arith::{Control, Integer, Matrix, Stop};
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
/// Each panel shows a basis, its fundamental cell and the lattice points around it, to scale. A lattice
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

/// The last few rounds, each with its number.
#[derive(Default)]
struct Rounds {
    last: VecDeque<(u64, GaussRound<Integer>)>,
    count: u64,
}

impl Rounds {
    fn add(&mut self, round: &GaussRound<Integer>) {
        self.count += 1;
        self.last.push_back((self.count, round.clone()));
        if self.last.len() > MAX_ROUNDS {
            self.last.pop_front();
        }
    }
}

/// Listing the points in view takes a basis that is `reduced`, and not just weakly so.
fn draw(
    plane: &Plane,
    input: &Matrix<Integer>,
    Rounds { last: bases, count: rounds }: &Rounds,
    reduced: &Matrix<Integer>,
    control: &Control,
) -> Result<String, Stop> {
    let reduced = plane.locate(reduced);
    let count = bases.len() + 1;
    let columns = if count == 4 { 2 } else { count.min(3) };
    let legend_y = 62.0 + PITCH[1] * count.div_ceil(columns) as f64;
    let title = format!("Gauss reduction in {rounds} round{}", if *rounds == 1 { "" } else { "s" });
    let mut document = page(PITCH[0] * columns as f64 + 20.0, legend_y + 22.0, &title);
    let rounds = bases.iter().map(|(number, round)| (caption(*number, round), &round.basis));
    for (index, (caption, basis)) in [("input".to_owned(), input)].into_iter().chain(rounds).enumerate() {
        control.check()?;
        let corner = [68.0 + PITCH[0] * (index % columns) as f64, 68.0 + PITCH[1] * (index / columns) as f64];
        let vectors = plane.locate(basis);
        let unit = Unit::fitting(&vectors);
        let zoom = if index + 1 == count { 1.8 } else { 1.1 };
        document.append(text([corner[0] + SIDE / 2.0, corner[1] - 9.0], "middle", &caption));
        document.append(panel(corner, unit.measure(&vectors), unit.measure(&reduced), unit.exponent, zoom));
    }

    let swatch = [[0.0, -6.0], [22.0, -6.0], [26.0, 6.0], [4.0, 6.0]];
    let document = document
        .add(legend_entry([68.0, legend_y], arrow([0.0, 0.0], [26.0, 0.0], COLOURS[0]), "v₁"))
        .add(legend_entry([148.0, legend_y], arrow([0.0, 0.0], [26.0, 0.0], COLOURS[1]), "v₂"))
        .add(legend_entry([228.0, legend_y], cell(swatch), "fundamental cell"))
        .add(legend_entry(
            [400.0, legend_y],
            dots([[6.0, 0.0], [20.0, 0.0]], POINT_COLOUR, 4.0),
            "lattice points",
        ));
    Ok(format!("{document}\n"))
}

fn caption(number: u64, round: &GaussRound<Integer>) -> String {
    let sign = if round.multiplier < 0 { '+' } else { '−' };
    let multiple = u32::try_from(round.multiplier.unsigned_abs_ref()).ok().filter(|m| *m < 100_000);
    let sum = format!("v₂ {sign} {}v₁", multiple.map_or("m".to_owned(), |m| m.to_string()));
    let swap = if number > 1 || round.swapped_first { "swap, " } else { "" };
    format!("round {number}: {swap}v₂ ← {}", if round.negated { format!("−({sum})") } else { sum })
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
    let content = points(&panel, reduced)
        .add(cell(corners.map(|corner| panel.pixel(corner))))
        .add(arrow(origin, panel.pixel(u), COLOURS[0]))
        .add(arrow(origin, panel.pixel(v), COLOURS[1]));
    panel.draw(content)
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
