//! A rectangle of the page with labelled, linear axes.

use svg::Node;
use svg::node::element::{Group, SVG};

use crate::figure::{INK, Pixel, line, text};

/// One axis, with `low` < `high`.
pub struct Axis {
    pub low: f64,
    pub high: f64,
    pub label: String,
    /// Whether only integers get a tick.
    pub integral: bool,
}

impl Axis {
    /// Multiples of 1, 2 or 5 times a power of ten, at most `room` + 1 of them, each with its label.
    fn ticks(&self, room: f64) -> Vec<(f64, String)> {
        let least = ((self.high - self.low) / room).max(if self.integral { 1.0 } else { 0.0 });
        let power = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|k| k * power)
            .into_iter()
            .find(|step| *step >= least)
            .unwrap_or(10.0 * power);
        let decimals = (-step.log10() - 0.01).ceil().max(0.0) as usize;
        ((self.low / step).ceil() as i64..=(self.high / step).floor() as i64)
            .map(|k| (k as f64 * step, format!("{:.decimals$}", k as f64 * step).replace('-', "−")))
            .collect()
    }

    fn fraction(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }
}

pub struct Panel {
    pub corner: Pixel,
    pub size: [f64; 2],
    pub x: Axis,
    pub y: Axis,
}

impl Panel {
    pub fn pixel(&self, [x, y]: [f64; 2]) -> Pixel {
        [
            self.corner[0] + self.size[0] * self.x.fraction(x),
            self.corner[1] + self.size[1] * (1.0 - self.y.fraction(y)),
        ]
    }

    /// The grid, the frame and the labels, around `content` cut off at the frame.
    pub fn draw(&self, content: Group) -> Group {
        let ([left, top], [width, height]) = (self.corner, self.size);
        let (right, bottom) = (left + width, top + height);
        let mut group = Group::new();
        for (value, label) in self.x.ticks(width / 42.0) {
            let [x, _] = self.pixel([value, 0.0]);
            group.append(line([[x, top], [x, bottom + 4.0]], "#e3e6ea", 1.0));
            group.append(text([x, bottom + 17.0], "middle", &label).set("font-size", 11));
        }
        let mut widest = 0;
        for (value, label) in self.y.ticks(height / 42.0) {
            let [_, y] = self.pixel([0.0, value]);
            group.append(line([[left - 4.0, y], [right, y]], "#e3e6ea", 1.0));
            group.append(text([left - 7.0, y + 4.0], "end", &label).set("font-size", 11));
            widest = widest.max(label.chars().count());
        }
        let window = SVG::new().set("x", left).set("y", top).set("width", width).set("height", height);
        let upright =
            format!("translate({} {}) rotate(-90)", left - 17.0 - 7.0 * widest as f64, top + height / 2.0);
        group
            .add(window.set("viewBox", (left, top, width, height)).add(content))
            .add(line([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], INK, 0.8))
            .add(text([left + width / 2.0, bottom + 36.0], "middle", &self.x.label))
            .add(text([0.0, 0.0], "middle", &self.y.label).set("transform", upright))
    }
}
