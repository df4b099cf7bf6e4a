//! Every syntax, encoding and spelling that the reader takes.

use reducta_arith::{Matrix, Rational};
use reducta_text::{Note, NumberMatrix, read_matrix, read_number};

/// Reads `input` and compares it with rows written as `1 2; 3 4/5`.
#[track_caller]
fn assert_reads(input: impl AsRef<[u8]>, rows: &str, notes: &[Note]) {
    let shown = String::from_utf8_lossy(input.as_ref()).into_owned();
    let reading = read_matrix(input).unwrap_or_else(|error| panic!("{shown:?}: {error}"));
    let row = |row: &str| row.split_whitespace().map(|x| x.parse::<Rational>().unwrap()).collect::<Vec<_>>();
    let expected = Matrix::<Rational>::from_rows(rows.split_terminator(';').map(row)).unwrap();
    assert_eq!(matches!(reading.matrix, NumberMatrix::Integers(_)), !rows.contains('/'), "{shown:?}");
    assert_eq!(reading.matrix.into_rationals(), expected, "{shown:?}");
    assert_eq!(reading.notes, notes, "{shown:?}");
}

const SAMPLE: &str = "7 -2 3; 4 5 -6";

#[test]
fn brackets_of_every_program() {
    for input in [
        "[[7 -2 3 ]\n[4 5 -6 ]\n]\n",
        "[[7 -2 3][4 5 -6]]",
        "[[7, -2, 3], [4, 5, -6],]",
        "((7, -2, 3), (4, 5, -6))",
        "[(7, -2, 3), (4, 5, -6)]",
        "{{7, -2, 3},\n {4, 5, -6}}",
        "[7 -2 3; 4 5 -6]",
        "[7 -2 3;\n 4 5 -6;\n];",
        "[ 7 -2  3]\n[ 4  5 -6]",
        "[ 7|-2  3]\n[--+-----]\n[ 4| 5 -6]",
        "[7, -2, 3]\n[4, 5, -6]",
        "Lattice\nBasis:\n( 7 -2  3)\n( 4  5 -6)",
        "[[ 7 -2\n   3]\n [ 4  5\n  -6]]",
        "[[ 7. -2.  3.]\n [ 4.  5. -6.]]",
        "[[7L, -2L, 3L], [4L, 5L, -6L]]",
        "[[np.int64(7), np.int64(-2), mpz(3)], [Integer(4), Fraction(10, 2), -ZZ(6)]]",
        r#"[["7", "-2", "3"], ['4', '5', '-6']]"#,
        r#"{"rank": 2, "x": [{"basis": "]\""}], "basis": [["7","-2","3"],[4,5,-6]], "certified": true}"#,
        "[ PowerSequence(IntegerRing()) | \\[ 7, -2, 3 ], [ Integers() | 4, 5, -6 ] ]",
    ] {
        assert_reads(input, SAMPLE, &[]);
    }
}

#[test]
fn constructors_and_labels() {
    for input in [
        "array([[ 7, -2,  3],\n       [ 4,  5, -6]], dtype=object)",
        "np.array([[7, -2, 3], [4, 5, -6]], shape=(2, 3), dtype=np.int64)",
        "[array([ 7, -2,  3]), vector(ZZ, [4, 5, -6])]",
        "matrix(ZZ, [[7, -2, 3], [4, 5, -6]])",
        "matrix(ZZ, 2, 3, [7, -2, 3, 4, 5, -6])",
        "matrix(QQ, 2, [7, -2, 3, 4, 5, -6], sparse=True)",
        "Matrix(ZZ, np.array([[7, -2, 3], [4, 5, -6]]))",
        "IntegerMatrix.from_matrix([[7, -2, 3], [4, 5, -6]])",
        "B := Matrix(Integers(), 2, 3, [7, -2, 3,\n 4, 5, -6]);",
        "Matrix(IntegerRing(), 3, \\[7, -2, 3, 4, 5, -6])",
        "Matrix(2, 3, [Integers() | 7, -2, 3, 4, 5, -6])",
        "Matrix(Rationals(), 2, 3, [[7, -2, 3], [4, 5, -6]])",
        "sage: B = matrix([[7, -2, 3], [4, 5, -6]])",
        ">>> B\n[[7, -2, 3], [4, 5, -6]]",
        "{{7, -2, 3}, {4, 5, -6}} // MatrixForm",
        "Out[3]= MatrixForm[{{7, -2, 3}, {4, 5, -6}}]",
        "Matrix (rows are vectors)\n[[7 -2 3] [4 5 -6]]",
        "$B = \\begin{bmatrix} 7 & -2 & 3 \\\\ 4 & 5 & -6 \\end{bmatrix}$.",
        "\\[\n\\left(\\begin{array}{r|rr}\n7 & -2 & 3 \\\\ \\hline\n4 & 5 & -6 \\\\\n\\end{array}\\right)\n\\]",
    ] {
        assert_reads(input, SAMPLE, &[]);
    }
}

#[test]
fn pari_is_read_by_rows_with_a_note() {
    for input in
        ["[7,-2,3;4,5,-6]", "%1 = \n[7 -2  3]\n\n[4  5 -6]\n\n", "? M = Mat([7, -2, 3; 4, 5, -6]); \\\\ M"]
    {
        assert_reads(input, SAMPLE, &[Note::PariSyntax]);
    }
    for (input, rows) in [("Mat([1,2])", "1 2"), ("Mat(5)", "5"), ("[1;2]", "1; 2"), ("[;]", "")] {
        assert_reads(input, rows, &[Note::PariSyntax]);
    }
}

#[test]
fn tables() {
    for input in [
        "7 -2 3\n4 5 -6",
        "7,-2,3\r\n4,5,-6\r\n",
        "7;-2;3;\r4;5;-6;\r",
        "7\t-2\t3\n\n\n4\t5\t-6\n",
        "sep=;\n\"7\";\"-2\";\"3\"\n;;\n\"4\";\"5\";\"-6\"",
        ",7,-2,3\n,4,5,-6",
        "2×3 Matrix{Int64}:\n 7  -2   3\n 4   5  -6",
        "x1,x2,x3\n7, -2, 3\n4, 5, -6",
        "b[0] b[1] b[2]\n7 -2 3\n4 5 -6",
        "My lattice\n==========\n7 \u{2212}2 +3\n4\u{A0}5 \u{2013}6\n\u{1A}",
        "| a | b | c |\n|---|---|---|\n| 7 | -2 | 3 |\n| 4 | 5 | -6 |",
        "# 1 2 3\n% 1 2 3\n7 -2 3 # one\n/* 1\n2 */ 4 (* 9 *) 5 -6 // two\n",
        "```\n0x7 -0X2 0x03\n4 5 -6\n```",
        "7.000000000000000000e+00 -2.000000000000000000e+00 3.0\n.4E1 50e-1 -6.\n",
    ] {
        assert_reads(input, SAMPLE, &[]);
    }
    assert_reads("001 002\n010 020", "1 2; 10 20", &[]);
    assert_reads("1\t\t2\n123456789\t3", "1 2; 123456789 3", &[]);
}

#[test]
fn guesses_are_noted() {
    let cases = [
        ("Lattice number 3\n7 -2 3\n4 5 -6", Note::SkippedTitle(1)),
        ("\n2 x 3 matrix\n7 -2 3\n4 5 -6", Note::SkippedTitle(2)),
        ("shape: (2, 3)\n[7 -2 3]\n[4 5 -6]", Note::SkippedTitle(1)),
        ("q = 7\n7 -2 3\n4 5 -6", Note::SkippedTitle(1)),
        ("a,b,c,d\n7,-2,3,\n4,5,-6,", Note::EmptyColumn),
        ("2 3\n7 -2 3\n4 5 -6", Note::SizeLine(1)),
        (",0,1,2\n0,7,-2,3\n1,4,5,-6", Note::DroppedIndex),
        ("\t0\t1\t2\n0\t7\t-2\t3\n1\t4\t5\t-6", Note::DroppedIndex),
        (",a,b,c\n9,7,-2,3\n2,4,5,-6", Note::DroppedIndex),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",7,-2,3\n\"2\",4,5,-6", Note::DroppedIndex),
        ("   0  1  2\n0  7 -2  3\n1  4  5 -6", Note::DroppedIndex),
        ("   a  b  c\n0  7 -2  3\n1  4  5 -6", Note::DroppedIndex),
        (r#"{"gram": [[7, -2, 3], [4, 5, -6]]}"#, Note::GramMatrix),
    ];
    for (input, note) in cases {
        assert_reads(input, SAMPLE, &[note]);
    }
    assert_reads("7;3\n1.648;-9.000", "7 3; 206/125 -9", &[Note::DoubtfulPoint(2)]);
    assert_reads("7.500\t3\n1\t2", "15/2 3; 1 2", &[Note::DoubtfulPoint(1)]);
    assert_reads("7;0.125\n1.648;2", "7 1/8; 206/125 2", &[]);
    assert_reads("7,3\n1.648,2", "7 3; 206/125 2", &[]);
    assert_reads("2\n1 0\n0 1", "1 0; 0 1", &[Note::SizeLine(1)]);
    assert_reads("2 2\n1 0\n0 1", "2 2; 1 0; 0 1", &[Note::DoubtfulFirstRow(1)]);
    assert_reads("0,1,2\n7,8,9", "0 1 2; 7 8 9", &[Note::DoubtfulFirstRow(1)]);
    assert_reads("id,x\n1,5\n2,6", "1 5; 2 6", &[Note::DoubtfulFirstColumn]);
    assert_reads("My matrix\n1 0 0\n2 1 0", "1 0 0; 2 1 0", &[Note::DoubtfulFirstColumn]);
    assert_reads("[1, 2,\n 3, 4]", "1 2 3 4", &[Note::SingleRow]);
    assert_reads("1\n1.23457E+8", "1; 123457000", &[Note::RoundedEntry(2)]);
}

#[test]
fn degenerate_shapes() {
    for (input, rows) in
        [("5", "5"), ("[1 2]", "1 2"), ("((1,), (2,))", "1; 2"), ("[]", ""), ("[[][]]", ";;")]
    {
        assert_reads(input, rows, &[]);
    }
}

#[test]
fn encodings() {
    let text = "Réseau\r\n7 \u{2212}2 3\r\n4 5 -6\r\n";
    for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
        let (units, points) = (text.encode_utf16(), text.chars().map(u32::from));
        assert_reads(&text, SAMPLE, &[]);
        assert_reads(units.clone().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), SAMPLE, &[]);
        assert_reads(units.flat_map(u16::to_be_bytes).collect::<Vec<_>>(), SAMPLE, &[]);
        assert_reads(points.clone().flat_map(u32::to_le_bytes).collect::<Vec<_>>(), SAMPLE, &[]);
        assert_reads(points.flat_map(u32::to_be_bytes).collect::<Vec<_>>(), SAMPLE, &[]);
    }
    assert_reads(b"\xC9l\xE9ments\n7 -2 3\n4 5 -6", SAMPLE, &[]);
}

#[test]
fn numbers_are_exact() {
    for (input, value) in [
        ("0.1", "1/10"),
        ("-6/4", "-3/2"),
        ("1 / -3", "-1/3"),
        ("2.50e-3", "1/400"),
        ("100.0", "100"),
        (".0", "0"),
        ("-0", "0"),
        ("1e30", "1000000000000000000000000000000"),
        ("1.5D+02", "150"),
        ("1.5000 E-3", "3/2000"),
        ("1.5`20.*^3", "1500"),
        ("1_000_000", "1000000"),
        ("123\\\n   456", "123456"),
        ("-0xFFFFFFFFFFFFFFFFF", "-295147905179352825855"),
        ("0x1e3", "483"),
        ("2^100", "1267650600228229401496703205376"),
        ("-2**2", "-4"),
        ("2^-2", "1/4"),
        ("3*2^(10) + 1", "3073"),
        ("2^{5}-2^3/3", "88/3"),
        ("1/2/4", "1/8"),
        ("1^999999999999", "1"),
        ("Fraction(-1, 2)", "-1/2"),
        ("Decimal('0.25')", "1/4"),
        ("-Integer(2^3-1)", "-7"),
    ] {
        assert_eq!(read_number(input).map(|number| number.to_string()), Ok(value.into()), "{input}");
    }
    assert_reads("2^9 -1\n2^3 - 1 1 / 2", "512 -1; 7 1/2", &[]);
    assert_reads("Fraction(1, 2),1\n1,1", "1/2 1; 1 1", &[]);
    assert_reads("\\begin{pmatrix} -\\frac{1}{2} & 2^{3} \\end{pmatrix}", "-1/2 8", &[]);
}
