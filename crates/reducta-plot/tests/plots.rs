//! The plots are well-formed XML that says and shows what it should.

use reducta_arith::{Control, Integer, Matrix, Rational};
use reducta_lattice::textbook::GaussVariant;
use reducta_lattice::{Entry, LatticeError};

fn texts(svg: &str) -> Vec<String> {
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    let document = roxmltree::Document::parse(svg).unwrap();
    let nodes = document.descendants().filter(|node| node.has_tag_name("text"));
    nodes.map(|node| node.text().unwrap_or("").trim().to_owned()).collect()
}

fn assert_says(svg: &str, expected: &[&str]) {
    let texts = texts(svg);
    for text in expected {
        assert!(texts.iter().any(|found| found == text), "no {text:?} in {texts:?}");
    }
}

fn gauss<T: Entry>(basis: &Matrix<T>) -> String {
    reducta_plot::gauss(basis, &GaussVariant::Plain, &Control::new()).unwrap()
}

/// The points of the last path of that colour before the legend, in pixels.
fn last_path(svg: &str, colour: &str) -> Vec<Vec<f64>> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let paths: Vec<_> =
        document.descendants().filter(|node| node.attribute("stroke") == Some(colour)).collect();
    let data = paths[paths.len() - 2].attribute("d").unwrap().replace("h0", "");
    data[1..].split(['M', 'L']).map(|pair| pair.split(' ').map(|x| x.parse().unwrap()).collect()).collect()
}

#[test]
fn profiles_have_axes_and_an_escaped_legend() {
    let name = "<b>&\"it's\"</b>.txt";
    let svg = reducta_plot::profiles(&[(name, vec![30.0, 0.0, -10.0]), ("bell\u{7}", vec![1.0])]);
    assert_says(&svg, &[name, "bell\u{fffd}", "index i", "log₂ |b*ᵢ|", "3", "30", "−10"]);
}

#[test]
fn degenerate_profiles_are_drawn() {
    for profile in [&[][..], &[2.0], &[7e6; 9], &[f64::NAN, 1.0, f64::INFINITY, -f64::MAX]] {
        assert_says(&reducta_plot::profiles(&[("a", profile)]), &["a", "1"]);
    }
}

#[test]
fn gauss_shows_each_round() {
    let svg = gauss(&Matrix::<Integer>::from_rows([[-56, 43], [95, -73]]).unwrap());
    let captions = ["input", "round 1: v₂ ← v₂ + 2v₁, swap", "round 4: v₂ ← v₂ − 3v₁, swap"];
    assert_says(&svg, &captions);
    assert_says(&svg, &["x", "y", "v₁", "v₂", "fundamental cell", "lattice points"]);
    // The last panel reaches to 5.4, and the lattice is x ≡ y (mod 3).
    let expected = (-5..=5).flat_map(|x| (-5..=5).filter(move |y| (x - y) % 3 == 0)).count();
    assert_eq!(last_path(&svg, "#6e7781").len(), expected);
}

#[test]
fn a_plane_in_space_keeps_its_lengths_and_angles() {
    // The hexagonal lattice: two vectors and their difference or sum are equally long.
    let thirds = Matrix::<Integer>::from_rows([[1, -1, 0], [7, -6, -1]]).unwrap();
    assert_is_hexagonal(&gauss(&thirds.map(|x| Rational::from_integers(x.clone(), 3.into()))));
}

fn assert_is_hexagonal(svg: &str) {
    let [u, v] = ["#d55e00", "#0072b2"].map(|colour| {
        let arrow = last_path(svg, colour);
        [arrow[1][0] - arrow[0][0], arrow[1][1] - arrow[0][1]]
    });
    let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
    assert!((dot(v, v) / dot(u, u) - 1.0).abs() < 1e-3 && (dot(u, v).abs() / dot(u, u) - 0.5).abs() < 1e-3);
}

#[test]
fn a_gram_matrix_is_drawn_as_its_basis_in_space_is() {
    let control = &Control::new();
    let rows = Matrix::<Integer>::from_rows([[-56, 43, 9], [95, -73, -15]]).unwrap();
    let gram = reducta_arith::product::gram(&rows, control).unwrap();
    let over = |matrix: &Matrix<Integer>, d: u8| matrix.map(|x| Rational::from_integers(x.clone(), d.into()));
    for variant in [GaussVariant::Plain, GaussVariant::Centred, GaussVariant::Weak(3.into())] {
        let expected = reducta_plot::gauss(&over(&rows, 7), &variant, control).unwrap();
        assert_eq!(reducta_plot::gauss_gram(&over(&gram, 49), &variant, control).unwrap(), expected);
    }
}

#[test]
fn the_hexagonal_form_is_drawn_with_its_angle() {
    let gram = Matrix::<Integer>::from_rows([[2, 7], [7, 26]]).unwrap();
    assert_is_hexagonal(&reducta_plot::gauss_gram(&gram, &GaussVariant::Plain, &Control::new()).unwrap());
}

#[test]
fn huge_and_thin_lattices_give_small_files() {
    let huge = || Integer::from(1) << 5000u32;
    let skew = "7".repeat(1400).parse::<Integer>().unwrap();
    for rows in [[[huge(), 0.into()], [skew, 1.into()]], [[1.into(), 0.into()], [0.into(), huge()]]] {
        let svg = gauss(&Matrix::<Integer>::from_rows(rows).unwrap());
        assert_says(&svg, &["x, in units of 1e1505", "points too dense to draw"]);
        assert!(svg.len() < 1 << 20);
    }
}

#[test]
fn gauss_refuses_what_the_algorithm_refuses() {
    let result = reducta_plot::gauss(&Matrix::<Integer>::identity(3), &GaussVariant::Plain, &Control::new());
    assert_eq!(result, Err(LatticeError::NotTwoRows { nrows: 3 }));
}
