//! Bad input is refused with its place and its cause.

use reducta_text::limits::MAX_DEPTH;
use reducta_text::{Cause, read_matrix, read_number};

/// Checks the start of each message: `line:column: cause`.
#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (input, expected) in cases {
        let shown: String = input.chars().take(80).collect();
        let Err(error) = read_matrix(input) else { panic!("{shown:?} was read") };
        let found = format!("{}:{}: {}", error.line, error.column, error.cause);
        assert!(found.starts_with(expected), "{shown:?} gave {found}");
    }
}

#[test]
fn broken_structure() {
    assert_refused(&[
        ("", "1:1: no matrix"),
        ("# nothing\njust words\n", "1:1: no matrix"),
        ("[[1 2]\r\n [3]]", "2:2: ragged rows: row 2 has 1 entry, but the rows above have 2"),
        ("1 2 3\n4 5\n6 7 8", "2:1: ragged"),
        ("5 3\n1 2 3\n4 5 6", "2:1: ragged"),
        ("[1,2;3]", "1:6: ragged"),
        ("\\begin{pmatrix} 1 & 2 \\\\ 3 \\end{pmatrix}", "1:26: ragged"),
        ("[[1 2]\n[3 4]", "1:1: unclosed"),
        ("[[1 2]\n[3 4", "2:1: unclosed"),
        ("[[1 2\n[3 4]]", "1:2: unclosed"),
        ("[[1, 2), (3, 4]]", "1:2: unclosed"),
        ("matrix([[1]]", "1:7: unclosed"),
        ("1 2 /* 3", "1:5: unclosed"),
        ("\\begin{pmatrix} 1", "1:1: unclosed"),
        ("[[1 2]]]", "1:8: the text goes on"),
        ("[[1 2]]\n[[3 4]]", "2:1: the text goes on"),
        ("1 2\n3 4\ntotal", "3:1: expected a number, found `total`"),
        ("1,,3\n4,5,6", "1:3: an entry is missing"),
        (",1,2\n3,4,", "2:1: an entry is missing"),
        ("1\t\t3\n4\t5\t", "2:1: an entry is missing"),
        ("[[1,,2]]", "1:5: an entry is missing"),
        ("[[1, 2 3]]", "1:7: entries are separated by spaces"),
        ("matrix(ZZ, 2, 2, [1, 2, 3])", "1:7: the stated size"),
        ("matrix(ZZ, 2, 3, [[1, 2], [3, 4]])", "1:7: the stated size"),
        (r#"{"rows": [[1]]}"#, "1:1: the JSON object needs"),
        (r#"{"basis": [[1]], "gram": [[1]]}"#, "1:18: the JSON object needs"),
    ]);
}

#[test]
fn elided_printouts() {
    assert_refused(&[
        ("[[1 2 ... 9]\n [1 2 ... 9]]", "1:7: the printout is elided"),
        ("array([[1, 2],\n       ...,\n       [3, 4]])", "2:8: the printout is elided"),
        ("[1 2]\n...\n[3 4]", "2:1: the printout is elided"),
        ("[[1, 23...]]", "1:8: the printout is elided"),
        ("1 2 …\n3 4 …", "1:5: the printout is elided"),
        ("{{1, <<5>>, 2}}", "1:6: the printout is elided"),
        ("30 x 30 dense matrix over Integer Ring (use the '.str()' method)", "1:1: the printout is elided"),
    ]);
}

#[test]
fn ambiguous_text() {
    assert_refused(&[
        ("1,5;2,5\n3,5;4,5", "1:2: ambiguous comma"),
        ("1 2\n3,5 4", "2:2: ambiguous comma"),
        ("[[1,5 2]]", "1:4: ambiguous comma"),
        ("\"1,234\",5", "1:3: ambiguous comma"),
        ("1,000,2", "1:2: ambiguous comma"),
        ("1 234;5", "1:2: ambiguous space"),
        ("1 234\t5", "1:2: ambiguous space"),
        ("12 000 7", "1:3: ambiguous space"),
        ("1\u{202F}234 5", "1:2: ambiguous space"),
        ("[1 2\n3 4]", "1:5: ambiguous line break"),
        ("1 7//2", "1:4: ambiguous `//`"),
        ("Matrix(2, [1, 2, 3, 4, 5, 6])", "1:7: ambiguous size"),
        ("[[1//2, 3]]", "1:4: ambiguous `//`"),
        ("[[1 << 4 + 1]]", "1:5: ambiguous `<<`"),
        ("[[1<<4*2]]", "1:4: ambiguous `<<`"),
        ("first 1 2\n3 4", "1:1: this line is neither"),
    ]);
}

#[test]
fn a_damaged_first_row_is_no_title() {
    assert_refused(&[
        ("1 2 x\n4 5 6", "1:5: expected a number"),
        ("O 1\n1 0", "1:1: expected a number"),
        ("1,abc\n2,3", "1:3: expected a number"),
        ("nan nan\n1 2", "1:1: expected a number"),
        ("#N/A,1\n2,3", "1:1: expected a number"),
        ("value\n#DIV/0!\n2", "2:1: expected a number"),
        ("Err:502\n2", "1:1: expected a number"),
        ("1\n\"\"\n2", "2:1: an entry is missing"),
        ("1 2 x", "1:5: expected a number"),
    ]);
}

#[test]
fn operations_are_not_ignored() {
    assert_refused(&[
        ("Transpose[{{1, 2}}]", "1:1: expected a matrix"),
        ("{{1, 2}} // Transpose", "1:13: the text goes on"),
        ("diagonal_matrix([1, 2])", "1:1: expected a matrix"),
        ("array([[1, 2]]).T", "1:16: the text goes on"),
        ("[1,2;3,4]~", "1:10: the text goes on"),
        ("array([[1, 2]], order='F')", "1:17: expected the end of the call"),
        ("matrix(GF(7), [[8]])", "1:8: the matrix is over `GF(7)`"),
        ("Matrix(Integers(7), 1, 1, [8])", "1:8: the matrix is over"),
        ("[GF(2) | 1, 0]", "1:2: the matrix is over"),
        ("\\frac{1}{2}\\begin{pmatrix} 1 \\end{pmatrix}", "1:1: expected a matrix"),
        ("\\begin{pmatrix} 1 \\end{pmatrix}^T", "1:32: the text goes on"),
        ("[[int(1.5)]]", "1:7: expected an integer"),
        ("1 7 % 2", "1:5: expected a number"),
    ]);
}

#[test]
fn bad_numbers() {
    assert_refused(&[
        ("[[1/0]]", "1:5: division by zero"),
        ("0^-1", "1:1: division by zero"),
        ("[[Fraction(1, 0)]]", "1:15: division by zero"),
        ("1.234.567", "1:6: expected the end of the number"),
        ("2024-01-02", "1:5: expected the end of the number"),
        ("[[2^0.5]]", "1:3: the exponent is not an integer"),
        ("[[1 - 2^3]]", "1:5: expected a number"),
        ("[[2^3x]]", "1:6: expected the end of the number"),
        ("１２\n3", "1:1: expected a number"),
        ("[[1 − 2]]", "1:5: expected a number"),
        ("[[5% 1]]", "1:4: expected the end of the number"),
    ]);
    assert!(read_number("1 2").is_err() && read_number("").is_err());
}

#[test]
fn limits_hold_before_anything_is_built() {
    assert_refused(&[
        ("[[1e99999999999]]", "1:3: the exponent"),
        ("[[1e-99999999999999999999999]]", "1:5: the exponent"),
        ("[[0e99999999999]]", "1:3: the exponent"),
        ("[[2^100000001]]", "1:3: the exponent"),
        (&"2^100000000 ".repeat(50), "1:481: the exponents up to here"),
        (&"2*".repeat(50), "1:1: this entry is above the limit"),
        (&"[".repeat(200_000), "1:3: brackets are nested too deeply"),
        (&"array(".repeat(200_000), "1:193: brackets are nested too deeply"),
        ("[[1<<100000001]]", "1:3: this expands to a number above the limit"),
        ("[[9^9^9]]", "1:3: this expands to a number above the limit"),
        (&format!("{{\"a\": {}", "[".repeat(200_000)), "1:39: brackets are nested too deeply"),
        ("matrix(99999999999, 0)", "1:8: the matrix is above the limit"),
    ]);
}

#[test]
fn the_stated_depth_is_the_real_one() {
    let nested = |depth| format!("{}[[1]]{}", "Matrix(".repeat(depth), ")".repeat(depth));
    assert!(read_matrix(nested(MAX_DEPTH)).is_ok());
    assert_eq!(read_matrix(nested(MAX_DEPTH + 1)).unwrap_err().cause, Cause::TooDeep);
}

#[test]
fn damaged_printouts_of_other_systems() {
    assert_refused(&[
        ("⎡1  2⎤\n⎢    ⎥\n⎢3  4⎥\n", "1:1: unclosed"),
        ("⎡17   ⎤\n⎢──  1⎥\n⎣19   ⎦", "2:1: powers or fractions are drawn"),
        ("⎡1⎤\n⎣2⎦\n⎡3⎤\n⎣4⎦", "3:1: the text goes on"),
        ("[2  2]\n[3  3]\n[    ]\n[1  1]", "1:1: powers or fractions are drawn"),
        ("o1 = | 1 2 |\n\n1 2\no1 : Matrix (ZZ/7)  <-- (ZZ/7)", "4:1: the matrix is over"),
        ("     [,1]\n[1,]    1\n [ reached getOption(\"max.print\") ]", "3:2: the printout is elided"),
        ("     [,1]\n[1,] 1\n[2,] 2\n     [,2]\n[1,] 3", "5:7: the columns above have 1 rows"),
        ("matrix(c(1, 2, 3), 2, 2)", "1:7: the stated size"),
        ("t(matrix(c(1, 2), 1))", "1:1: expected a number"),
        ("\\pmatrix{ 1&2\\cr", "1:1: unclosed"),
        ("1\n#WERT!\n2", "2:1: expected a number"),
    ]);
}

#[test]
fn files_that_are_not_text() {
    let message = |bytes: &[u8]| read_matrix(bytes).unwrap_err().to_string();
    assert!(message(b"\x93NUMPY\x01\x00").contains("NumPy"));
    assert!(message(b"%%MatrixMarket matrix coordinate\n2 2 1\n1 1 5").contains("Matrix Market"));
    assert!(message(&[0; 64]).contains("binary"));
    assert!(message(b"1 2\n3 \x964").starts_with("line 2, column 3: these bytes are not valid"));
    assert!(message(b"\xFF\xFE1\x002").starts_with("line 1, column 2: these bytes are not valid"));
}

#[test]
fn the_excerpt_points_at_the_error() {
    assert_eq!(read_matrix("[[1 2]\n[−3 x]]").unwrap_err().excerpt(), "[−3 x]]\n    ^");
}
