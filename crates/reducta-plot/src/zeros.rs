//! Zeros in the complex plane, and real parts along a chain of zeros.

use std::collections::BTreeSet;

use svg::node::element::Group;

use crate::axes::{Axis, Panel};
use crate::figure::{COLOURS, INK, Pixel, dots, legend_entry, line, page};

/// The least lengths of the axes for which the labels of their ticks fit.
const LEAST_SPANS: [f64; 2] = [0.01, 1e-4];

/// Draws `points`, each a real part and a height, in the ranges `frame`, and returns an SVG document.
/// Those beyond Re s = 1 stand out.
pub fn zeros(title: &str, height_label: &str, frame: [[f64; 2]; 2], points: &[[f64; 2]]) -> String {
    let x = axis(frame[0], LEAST_SPANS[0], "Re s");
    let panel = Panel {
        corner: [110.0, 44.0],
        size: [520.0, 520.0],
        x,
        y: axis(frame[1], LEAST_SPANS[1], height_label),
    };
    let diameter = (120.0 / (points.len() as f64).sqrt()).clamp(1.5, 6.0);
    let mut content = Group::new().add(dashed([panel.y.low, panel.y.high].map(|y| panel.pixel([1.0, y]))));
    let mut document = page(660.0, 640.0, title);
    for (place, (is_special, colour, name)) in
        [(false, COLOURS[1], "Re s ≤ 1"), (true, COLOURS[0], "Re s > 1")].into_iter().enumerate()
    {
        let chosen: Vec<_> = points.iter().filter(|[re, _]| (*re > 1.0) == is_special).collect();
        let label = format!("{} with {name}", chosen.len());
        let diameter = if is_special { diameter.max(4.0) } else { diameter };
        content = content.add(dots(
            distinct(chosen.into_iter().map(|point| panel.pixel(*point))),
            colour,
            diameter,
        ));
        let corner = [panel.corner[0] + 260.0 * place as f64, 622.0];
        document = document.add(legend_entry(corner, dots([[20.0, 0.0]], colour, 6.0), &label));
    }
    format!("{}\n", document.add(panel.draw(content)))
}

/// Draws the real parts of a chain against the number of the step, and returns an SVG document.
pub fn chain(title: &str, real_parts: &[f64]) -> String {
    let greatest = real_parts.iter().copied().fold(1.0, f64::max);
    let steps =
        axis([0.0, real_parts.len().saturating_sub(1) as f64], 2.0, "steps of one period from the start");
    let panel = Panel {
        corner: [110.0, 44.0],
        size: [620.0, 330.0],
        x: Axis { integral: true, ..steps },
        y: axis([1.0, greatest], 1e-6, "Re s"),
    };
    let points = real_parts.iter().enumerate().map(|(step, re)| panel.pixel([step as f64, *re]));
    let content = Group::new()
        .add(dashed([panel.x.low, panel.x.high].map(|x| panel.pixel([x, 1.0]))))
        .add(dots(distinct(points), COLOURS[0], if real_parts.len() > 100 { 2.5 } else { 5.0 }));
    format!("{}\n", page(760.0, 424.0, title).add(panel.draw(content)))
}

fn axis([low, high]: [f64; 2], least_span: f64, label: &str) -> Axis {
    let margin = (0.03 * (high - low)).max((least_span - (high - low)) / 2.0);
    Axis { low: low - margin, high: high + margin, label: label.into(), integral: false }
}

fn dashed(ends: [Pixel; 2]) -> svg::node::element::Path {
    line(ends, INK, 1.0).set("stroke-dasharray", "5 5")
}

/// One point for each half pixel, so that the file stays small however many there are.
fn distinct(pixels: impl Iterator<Item = Pixel>) -> impl Iterator<Item = Pixel> {
    let mut seen = BTreeSet::new();
    pixels.filter(move |pixel| seen.insert(pixel.map(|x| (2.0 * x) as i64)))
}
