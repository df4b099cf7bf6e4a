//! The page, its text and its legend.

use svg::node::element::{Group, Path, Rectangle, Text, Title};
use svg::{Document, Node};

/// Okabe and Ito's colours, which stay distinct under colour blindness.
pub const COLOURS: [&str; 6] = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
pub const INK: &str = "#24292f";

/// A position on the page, in pixels from the top left corner.
pub type Pixel = [f64; 2];

/// The background is opaque, so that the picture can be read on a dark page.
pub fn page(width: f64, height: f64, title: &str) -> Document {
    Document::new()
        .set("viewBox", (0.0, 0.0, width, height))
        .set("width", width)
        .set("height", height)
        .set("font-family", "sans-serif")
        .set("font-size", 13)
        .set("fill", INK)
        .add(Title::new(title))
        .add(Rectangle::new().set("width", width).set("height", height).set("fill", "white"))
        .add(text([width / 2.0, 26.0], "middle", title).set("font-size", 16))
}

/// Markup in `content` is escaped, and characters that XML cannot hold are replaced.
pub fn text([x, y]: Pixel, anchor: &str, content: &str) -> Text {
    let content =
        content.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    Text::new(content).set("x", format!("{x:.1}")).set("y", format!("{y:.1}")).set("text-anchor", anchor)
}

pub fn line(points: impl IntoIterator<Item = Pixel>, colour: &str, width: f64) -> Path {
    let points: Vec<String> = points.into_iter().map(|[x, y]| format!("{x:.2} {y:.2}")).collect();
    stroke(format!("M{}", points.join("L")), colour, width)
}

/// Round caps make dots of empty segments, in a third of the bytes that circles take.
pub fn dots(points: impl IntoIterator<Item = Pixel>, colour: &str, diameter: f64) -> Path {
    stroke(points.into_iter().map(|[x, y]| format!("M{x:.2} {y:.2}h0")).collect(), colour, diameter)
}

fn stroke(data: String, colour: &str, width: f64) -> Path {
    Path::new()
        .set("d", data)
        .set("fill", "none")
        .set("stroke", colour)
        .set("stroke-width", format!("{width:.1}"))
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
}

/// One entry of a legend. `sample` is drawn from (0, 0) to (26, 0).
pub fn legend_entry([x, y]: Pixel, sample: impl Into<Box<dyn Node>>, label: &str) -> Group {
    Group::new().set("transform", format!("translate({x} {y})")).add(sample).add(text(
        [34.0, 4.5],
        "start",
        label,
    ))
}
