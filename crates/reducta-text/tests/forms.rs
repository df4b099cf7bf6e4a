//! Every syntax, encoding and spelling that the reader takes.

use reducta_arith::{Matrix, Rational};
use reducta_text::{Note, NumberMatrix, read_matrix, read_number, read_vector, read_vector_with_notes};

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
fn printouts_and_literals_of_other_systems() {
    for input in [
        "     [,1] [,2] [,3]\n[1,]    7   -2    3\n[2,]    4    5   -6\n",
        "> B\n     [,1] [,2]\n[1,]    7   -2\n[2,]    4    5\n     [,3]\n[1,]    3\n[2,]   -6\n",
        "     a  b\n[1,] 7 -2\n[2,] 4  5\n      c\n[1,]  3\n[2,] -6\n",
        "B <- matrix(c(7, 4, -2, 5, 3, -6), nrow = 2)",
        "matrix(data = c(7, 4, -2, 5, 3, -6), ncol=3, dimnames = list(NULL, c('a', 'b', 'c')))",
        "matrix(c(7, -2, 3,\n 4, 5, -6), 2, 3, byrow = TRUE)",
        "structure(c(7L, 4L, -2L, 5L, 3L, -6L), dim = 2:3)",
        "structure(c(7, 4, -2, 5, 3, -6), .Dim = c(2L, 3L))",
        "rbind(c(7, -2, 3), c(4, 5, -6))",
        "cbind(c(7, 4), c(-2, 5), c(3, -6))",
        "o1 = | 7 -2 3  |\n     | 4 5  -6 |\n\n              2       3\no1 : Matrix ZZ  <-- ZZ\n",
        "| 7 -2 3  |\n| 4 5  -6 |\n",
        "i1 : M = matrix{{7, -2, 3}, {4, 5, -6}}",
        "matrix {{7, -2, 3}, {4, 5, -6}}",
        "B = ZZ[7 -2 3; 4 5 -6]",
        "julia> BigInt[7 -2 3; 4 5 -6]",
        "QQ[14//2 -2 3; 4 5 -12//2]",
        "matrix(QQ, [14//2 -2 3; 4 5 -6])",
        "[14//2   -2    3]\n[    4    5   -6]",
        "2×3 Matrix{Rational{Int64}}:\n 7//1  -2//1   3//1\n 4//1   5//1  -6//1",
        "⎡7  -2  3 ⎤\n⎢         ⎥\n⎣4  5   -6⎦\n",
        "B = ⎛7  -2  3 ⎞\n    ⎝4  5   -6⎠\n",
        "[7  -2  3 ]\n[         ]\n[4  5   -6]\n",
        "\\pmatrix{\n 7&-2&\\frac{6}{2}\\cr\n 4&5&-6\\cr\n }\n",
        "“7”,“-2”,“3”\n“4”,“5”,“-6”",
        "[[7 -2 3] // first\n [4 5 -6]]",
    ] {
        assert_reads(input, SAMPLE, &[]);
    }
    assert_reads("[1,]\n[2,]", "1; 2", &[]);
    assert_reads("[1] [2]", "1; 2", &[]);
}

#[test]
fn labels_of_rows_are_dropped() {
    for input in [
        "\"V1\" \"V2\" \"V3\"\n\"1\" 7 -2 3\n\"2\" 4 5 -6",
        "\"a b\" \"c\" \"d\"\n\"8\" 7 -2 3\n\"5\" 4 5 -6",
        "V1 V2 V3\n1 7 -2 3\n2 4 5 -6",
        "a,b,c\n1,7,-2,3\n2,4,5,-6",
        "a\tb\tc\n1\t7\t-2\t3\n2\t4\t5\t-6",
        "\"1\" 7 -2 3\n\"2\" 4 5 -6",
        "\"\",\"a\",\"b\",\"c\"\n\"first row\",7,-2,3\n\"second row\",4,5,-6",
        "   a  b  c\nr1 7 -2  3\nr2 4  5 -6",
        "   a  b\nr  7 -2\ns  4  5\n   c\nr  3\ns -6",
        "   a\nr  7\ns  4\n   b\nr -2\ns  5\n   c\nr  3\ns -6",
        "  V1 V2 V3\n2  7 -2  3\n3  4  5 -6",
        "   [,1] [,2] [,3]\nr1    7   -2    3\nr2    4    5   -6",
    ] {
        assert_reads(input, SAMPLE, &[Note::DroppedIndex]);
    }
}

#[test]
fn numbers_that_may_be_no_entries_are_noted() {
    assert_reads("2 3  7 -2 3 4 5 -6\n", SAMPLE, &[Note::LeadingSize(1)]);
    assert_reads("2 2 201 37 1648 297", "2 2 201 37 1648 297", &[Note::DoubtfulSize(1)]);
    assert_reads("2 2  201 37 1648", "2 2 201 37 1648", &[Note::DoubtfulSize(1)]);
    assert_reads("3  7 -2 3", "3 7 -2 3", &[Note::DoubtfulSize(1)]);
    assert_reads("0,7,-2\n1,4,5", "0 7 -2; 1 4 5", &[Note::DoubtfulFirstColumn]);
    assert_reads("0 7\n1 4\n2 9", "0 7; 1 4; 2 9", &[Note::DoubtfulFirstColumn]);
    assert_reads("1 2 3 4", "1 2 3 4", &[]);
    assert_reads("   a  b\n2  5  6\n3  7  9", "2 5 6; 3 7 9", &[Note::DoubtfulFirstColumn]);
    assert_reads("X1\n1 5\n2 7", "1 5; 2 7", &[Note::DoubtfulFirstColumn]);
    assert_reads("\"Basis\"\n\"12345678901234567890\",0\n\"5\",1", "12345678901234567890 0; 5 1", &[]);
    assert_reads("0,1\n1,0", "0 1; 1 0", &[]);
    assert_reads("1,4142\n-2,8284\n", "1 4142; -2 8284", &[Note::DoubtfulComma(1)]);
    assert_reads("201,37\n1,4142", "201 37; 1 4142", &[]);
    for (input, value) in
        [("1.2e+10", "12000000000"), ("1e+05", "100000"), ("1.2345678901234568e+16", "12345678901234568")]
    {
        assert_reads(input, value, &[Note::RoundedEntry(1)]);
    }
    assert_reads("1e10 1.5e3 1.648000e+03 0e+00", "10000000000 1500 1648 0", &[]);
}

#[test]
fn entries_may_have_shifts_and_nested_powers() {
    assert_reads("[[1<<4, 3 << 2], [2^(2*3), 2^3^2]]", "16 12; 64 512", &[]);
    assert_reads("[[(1<<4)+1, (2^4 - 1)/3], [(1 << 2), -(2**2)**2]]", "17 5; 4 -16", &[]);
    assert_reads("(1<<4)+1 2^(1+1) -1\n\"1 << 3\" 2*(2^2+1) 0", "17 4 -1; 8 10 0", &[]);
    assert_reads("(2^3)\n(1)", "8; 1", &[]);
    for (input, value) in [
        ("2^(8*8)", "18446744073709551616"),
        ("1 + 2*(3 - 1/2)", "6"),
        ("(1 << 2^3) - 1", "255"),
        ("100-1", "99"),
    ] {
        assert_eq!(read_number(input).map(|number| number.to_string()), Ok(value.into()), "{input}");
    }
    for input in ["2024-11-12", "1 -2", "1 << 4 + 1", "1 >> 1", "1//2", "2^x", "1 << 100000001", "1,5"] {
        assert!(read_number(input).is_err(), "{input}");
    }
}

#[test]
fn vectors_need_no_brackets() {
    let expected = [Rational::from(0), Rational::from(500), Rational::from_signeds(-1, 2)];
    for input in [
        "0,500,-1/2",
        "[0, 500, -1/2]",
        "0 500 -0.5",
        "v = (0, 500, -1/2)",
        "v = 0, 500, -1/2",
        "[0, 500, -1/2]~",
        "[  0.  500.\n  -0.5]",
        "c(0, 500, -0.5)",
        "[1]   0.0 500.0\n[3]  -0.5",
        "3-element Vector{Float64}:\n   0.0\n 500.0\n  -0.5",
        "shift\n0\n125 << 2\n-1/2",
    ] {
        assert_eq!(read_vector_with_notes(input), Ok((expected.to_vec(), Vec::new())), "{input}");
    }
    assert_eq!(
        read_vector_with_notes("n = 3\n0 500 -0.5"),
        Ok((expected.to_vec(), vec![Note::SkippedTitle(1)]))
    );
    assert!(read_vector("1 2\n3 4").is_err());
}

#[test]
fn only_rounding_is_symmetrised() {
    let symmetrised = |input: &str| {
        let mut gram = read_matrix(input).unwrap().matrix;
        gram.symmetrise_rounded().map(|note| (note, gram))
    };
    for (input, mean) in [
        (
            "0.37 2.750562461357529409e-02\n2.750562461357529756e-02 0.44",
            "0.37 0.027505624613575295825\n0.027505624613575295825 0.44",
        ),
        ("2 1e-17\n-1e-17 3", "2 0\n0 3"),
        ("2 0.33333334\n0.33333331 3", "2 0.333333325\n0.333333325 3"),
        ("2 0.000123\n0.000124 3", "2 0.0001235\n0.0001235 3"),
    ] {
        assert_eq!(
            symmetrised(input),
            Some((Note::Symmetrised, read_matrix(mean).unwrap().matrix)),
            "{input}"
        );
    }
    for input in [
        "2 0.5\n0.5 2",
        "2 0.5\n0.6 2",
        "2 0.000123\n0.000132 3",
        "1e30 1 0\n2 1e30 0\n0 0 0.5",
        "1e30 1/3\n2/3 1e30",
        "1 1e-20 0.5\n0 1 0\n0.25 0 1",
        "1 1e-20",
    ] {
        assert_eq!(symmetrised(input), None, "{input}");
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
        "c(i) values\n7 -2 3\n4 5 -6",
        "c(1),c(2),c(3)\n7,-2,3\n4,5,-6",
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
    for input in ["\"My basis\"\n1 0\n2 5", "Basis,\n1,0\n2,5", "sep=,\n1,0\n2,5", "\tMy basis\n1 0\n2 5"] {
        assert_reads(input, "1 0; 2 5", &[Note::DoubtfulFirstColumn]);
    }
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
