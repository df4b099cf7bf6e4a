//! Seeded properties: what is written reads back, and no input panics.

use malachite::base::num::arithmetic::traits::Pow;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use reducta_algebra::field::Rationals;
use reducta_arith::{Integer, Matrix, Rational};
use reducta_text::expression::Source;
use reducta_text::polynomial::read_polynomial;
use reducta_text::real::read_reals;
use reducta_text::{
    Format, Printable, read_matrix, read_number, read_vector, write_fplll_with_commas, write_json_rows,
    write_matrix,
};

const FORMATS: [Format; 7] = [
    Format::Fplll,
    Format::Python,
    Format::Pari,
    Format::Magma,
    Format::Mathematica,
    Format::Csv,
    Format::Latex,
];

fn text_of<T: Printable>(matrix: &Matrix<T>, format: Format) -> String {
    let mut text = Vec::new();
    write_matrix(&mut text, matrix, format).unwrap();
    String::from_utf8(text).unwrap()
}

/// The matrix in every format, and as JSON.
fn all_texts<T: Printable>(matrix: &Matrix<T>) -> Vec<String> {
    let mut rows = Vec::new();
    write_json_rows(&mut rows, matrix).unwrap();
    let json = format!("{{\"basis\":{},\"rank\":null}}", String::from_utf8(rows).unwrap());
    FORMATS.iter().map(|&format| text_of(matrix, format)).chain([json]).collect()
}

fn random_digits(rng: &mut impl Rng, length: usize) -> String {
    (0..length).map(|_| char::from(rng.random_range(b'0'..=b'9'))).collect()
}

fn random_matrix(rng: &mut impl Rng) -> Matrix<Rational> {
    let (longest, has_fractions) = ([1, 3, 45, 90][rng.random_range(0..4)], rng.random_bool(0.3));
    Matrix::from_fn(rng.random_range(1..5), rng.random_range(1..5), |_, _| {
        let length = rng.random_range(1..=longest);
        let numerator: Rational = random_digits(rng, length).parse().unwrap();
        let denominator = if has_fractions { rng.random_range(1..1000) } else { 1 };
        numerator / Rational::from(if rng.random_bool(0.3) { -denominator } else { denominator })
    })
}

#[test]
fn every_format_reads_back() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..2000 {
        let matrix = random_matrix(rng);
        for text in all_texts(&matrix) {
            assert_eq!(
                read_matrix(&text).map(|read| read.matrix.into_rationals()).as_ref(),
                Ok(&matrix),
                "{text}"
            );
        }
    }
}

#[test]
fn matrices_with_no_entries_read_back() {
    for nrows in 0..3 {
        let matrix = Matrix::<Integer>::zeros(nrows, 0);
        for text in all_texts(&matrix) {
            assert_eq!(read_matrix(&text).unwrap().matrix.into_integers().as_ref(), Some(&matrix), "{text}");
        }
    }
}

#[test]
fn a_matrix_large_enough_for_threads_reads_back() {
    let matrix = Matrix::from_fn(23, 17, |i, j| Integer::from(i as i64 - 11).pow(300 * j as u64));
    let text = text_of(&matrix, Format::Csv);
    let line = |row: &[Integer]| row.iter().map(Integer::to_string).collect::<Vec<_>>().join(",") + "\n";
    assert!(text == matrix.rows().map(line).collect::<String>());
    assert!(read_matrix(text).unwrap().matrix.into_integers() == Some(matrix));
}

#[test]
fn formats_are_spelled_as_their_programs_expect() {
    let matrix = read_matrix("1 -1/2\n0 3").unwrap().matrix.into_rationals();
    let expected = [
        "[[1 -1/2 ]\n[0 3 ]\n]\n",
        "[[1, -Fraction(1, 2)],\n [0, 3]]\n",
        "[1,-1/2;0,3]\n",
        "Matrix(Rationals(), 2, 2, [\n1, -1/2,\n0, 3\n])\n",
        "{{1, -1/2},\n {0, 3}}\n",
        "1,-1/2\n0,3\n",
        "\\begin{pmatrix}\n1 & -\\frac{1}{2} \\\\\n0 & 3\n\\end{pmatrix}\n",
        r#"{"basis":[["1","-1/2"],["0","3"]],"rank":null}"#,
    ];
    assert_eq!(all_texts(&matrix), expected);
}

#[test]
fn formats_stay_within_the_limits_of_their_programs() {
    let bound = Rational::from(10).pow(4300u64);
    let entries = vec![&bound - Rational::from(1), -&bound, Rational::from(3) / &bound];
    let matrix = Matrix::from_entries(1, 3, entries);
    let python = text_of(&matrix, Format::Python);
    assert!(python.starts_with("[[999") && python.contains(", -0x") && python.contains("Fraction(3, 0x"));
    assert!(read_matrix(python).unwrap().matrix.into_rationals() == matrix);
    let mut fplll = Vec::new();
    write_fplll_with_commas(&mut fplll, &matrix).unwrap();
    assert!(!fplll.contains(&b'x'));

    for (ncols, start) in [(10, "\\begin{pmatrix}\n"), (11, "\\left(\\begin{array}{*{11}{c}}\n")] {
        let matrix = Matrix::<Integer>::identity(ncols);
        let latex = text_of(&matrix, Format::Latex);
        assert!(latex.starts_with(start), "{latex}");
        assert_eq!(read_matrix(latex).unwrap().matrix.into_integers(), Some(matrix));
    }
}

#[test]
fn digits_convert_as_in_malachite() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for length in (1..100).chain(600..620).chain([1216, 1217, 5000, 450_000]) {
        for digits in [random_digits(rng, length), "9".repeat(length)] {
            assert!(read_number(&digits).unwrap() == digits.parse::<Integer>().unwrap(), "{length} digits");
        }
    }
}

#[test]
fn damaged_text_is_read_or_refused_at_a_place_within_it() {
    const PIECES: &str = "\
        [ ] ( ) { } , ; \n \r \t \" ' \\ \\\\ / // /* * ^ e E . - − \u{A0} é # % & | : = _ ` 0 1 0x \
        ... Mat( matrix( ZZ Fraction( \\frac \\end{ \\begin{array} dtype= Title\n ,0,1\n 2\n";
    let pieces: Vec<_> = PIECES.split(' ').chain([" "]).collect();
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let mut refused = 0;
    for _ in 0..20_000 {
        let matrix =
            random_matrix(rng).map(|entry| entry.to_string().len()).map(|&length| Integer::from(length));
        for text in all_texts(&matrix) {
            let mut bytes = text.into_bytes();
            for _ in 0..rng.random_range(1..5) {
                let start = rng.random_range(0..=bytes.len());
                let end = bytes.len().min(start + [0, 0, 1, 2, 1000][rng.random_range(0..5)]);
                bytes.splice(start..end, pieces[rng.random_range(0..pieces.len())].bytes());
            }
            // Large exponents are valid, and slow.
            if bytes.windows(6).any(|window| window.iter().all(u8::is_ascii_digit)) {
                continue;
            }
            if let Err(error) = read_matrix(&bytes) {
                assert!(error.line + error.column <= bytes.len() + 2, "{bytes:?}: {error}");
                refused += 1;
            }
        }
    }
    assert!(refused > 80_000, "{refused}");
}

#[test]
fn a_bracketed_matrix_that_is_cut_short_is_refused() {
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    for _ in 0..20 {
        let matrix = random_matrix(rng);
        for format in FORMATS.into_iter().filter(|&format| format != Format::Csv) {
            let text = text_of(&matrix, format);
            for end in 0..text.trim_end().len() {
                assert!(read_matrix(&text[..end]).is_err(), "{}", &text[..end]);
            }
        }
    }
}

#[test]
fn no_reader_panics_on_scraps_of_every_syntax() {
    const PIECES: &str = "\
        [ ] ( ) { } , ; : \n \n \r \t \" ' “ ” \\ \\\\ / // ^ * << >> + - − . é # % & | = := <- _ $.1 0 1 2 1.5 t pi \
        sqrt Poly( c( matrix( matrix rbind( QQ[ [1] [1,] [,1] ⎡ ⎤ ⎣ ⎦ \\pmatrix{ \\cr \\frac \\left title o1 %1 sep= #N/A";
    let pieces: Vec<_> = PIECES.split(' ').chain([" "; 6]).collect();
    let rng = &mut ChaCha8Rng::seed_from_u64(5);
    let mut read = 0;
    for _ in 0..20_000 {
        let text: String =
            (0..rng.random_range(0..9)).map(|_| pieces[rng.random_range(0..pieces.len())]).collect();
        let source = Source::new(&text);
        let errors = [
            read_matrix(&text).err(),
            read_vector(&text).err(),
            read_number(&text).err(),
            read_reals(&source).err(),
            read_polynomial(&source, &Rationals).err(),
            source.matrix().err(),
        ];
        read += errors.iter().filter(|error| error.is_none()).count();
        assert!(errors.iter().flatten().all(|error| error.line + error.column <= text.len() + 2), "{text:?}");
    }
    assert!(read > 2000, "{read}");
}

#[test]
fn a_matrix_may_be_written_in_parts() {
    let matrix = Matrix::from_fn(5, 12, |i, j| Integer::from(i * j) - Integer::from(7));
    for format in FORMATS {
        let mut text = Vec::new();
        for rows in [0..1, 1..4, 4..5] {
            reducta_text::write_rows(
                &mut text,
                &matrix.submatrix(rows.clone(), 0..12),
                rows.start,
                5,
                format,
            )
            .unwrap();
        }
        assert_eq!(String::from_utf8(text).unwrap() + "\n", text_of(&matrix, format));
    }
}
