//! The Gram–Schmidt profiles of several bases on common axes.

use svg::Node;
use svg::node::element::Group;

use crate::axes::{Axis, Panel};
use crate::figure::{COLOURS, Pixel, dots, legend_entry, line, page};

const DASHES: [&str; 3] = ["none", "7 5", "1 4"];
/// Longer profiles get no dots, which would merge.
const MAX_DOTTED: usize = 64;
/// A longer name loses its beginning, which for a path says least.
const MAX_NAME: usize = 72;
/// No number in memory has a greater logarithm.
const MAX_LOG: f64 = 1e13;

/// Draws each named list of log₂|b*ᵢ| against i, and returns an SVG document.
///
/// Values that cannot be such a logarithm, like NaN and the infinities, are left out.
pub fn profiles<N: AsRef<str>, P: AsRef<[f64]>>(named: &[(N, P)]) -> String {
    let curves: Vec<Vec<[f64; 2]>> = named
        .iter()
        .map(|(_, profile)| {
            let points = profile.as_ref().iter().enumerate().map(|(i, y)| [(i + 1) as f64, *y]);
            points.filter(|[_, y]| y.abs() <= MAX_LOG).collect()
        })
        .collect();
    let extent = |axis: usize| {
        let values = curves.iter().flatten().map(|point| (point[axis], point[axis]));
        values.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((1.0, 1.0))
    };
    let ((_, rank), (low, high)) = (extent(0), extent(1));
    let (x_margin, y_margin) = ((0.015 * rank).max(0.4), (0.05 * (high - low)).max(0.1));
    let panel = Panel {
        corner: [96.0, 44.0],
        size: [640.0, 330.0],
        x: Axis { low: 1.0 - x_margin, high: rank + x_margin, label: "index i".into(), integral: true },
        y: Axis {
            low: low - y_margin, high: high + y_margin, label: "log₂ |b*ᵢ|".into(), integral: false
        },
    };

    let mut document = page(760.0, 430.0 + 20.0 * named.len() as f64, "Gram–Schmidt profile");
    let mut content = Group::new();
    for (index, (curve, (name, _))) in curves.iter().zip(named).enumerate() {
        let colour = COLOURS[index % COLOURS.len()];
        let dashes = DASHES[index / COLOURS.len() % DASHES.len()];
        let styled =
            |points: &[Pixel]| line(points.iter().copied(), colour, 2.0).set("stroke-dasharray", dashes);
        let pixels: Vec<Pixel> = curve.iter().map(|point| panel.pixel(*point)).collect();
        if pixels.len() > 1 {
            content.append(styled(&pixels));
        }
        if pixels.len() <= MAX_DOTTED {
            content.append(dots(pixels, colour, 5.5));
        }
        let place = [panel.corner[0], 430.0 + 20.0 * index as f64];
        document.append(legend_entry(place, styled(&[[0.0, 0.0], [26.0, 0.0]]), &shortened(name.as_ref())));
    }
    format!("{}\n", document.add(panel.draw(content)))
}

fn shortened(name: &str) -> String {
    match name.chars().count().saturating_sub(MAX_NAME) {
        0 => name.to_owned(),
        excess => std::iter::once('…').chain(name.chars().skip(excess + 1)).collect(),
    }
}
