//! Calls around a list: `matrix(ZZ, 2, 3, [...])`, `Matrix(Integers(), ...)`, `array([...], dtype=object)`.
//!
//! Only names known to keep the entries in place are taken: `Transpose[...]` must not pass.

use super::brackets::{Bracket, FlatList};
use super::{Content, Entries, Reader};
use crate::Note;
use crate::error::{Cause, Scan};
use crate::limits::{MAX_DEPTH, MAX_ENTRIES};

const CONSTRUCTORS: [&str; 18] = [
    "matrix",
    "Matrix",
    "Mat",
    "array",
    "Array",
    "asarray",
    "tensor",
    "fmpz_mat",
    "fmpq_mat",
    "from_matrix",
    "ImmutableMatrix",
    "MatrixForm",
    "LatticeWithBasis",
    "vector",
    "Vector",
    "list",
    "List",
    "tuple",
];
const SAGE_RINGS: [&str; 6] = ["ZZ", "QQ", "RR", "RDF", "Z", "Q"];
const MAGMA_RINGS: [&str; 5] = ["Integers", "IntegerRing", "Rationals", "RationalField", "RealField"];
/// Keyword arguments that leave the values as they are.
const HARMLESS_KEYWORDS: [&str; 5] = ["dtype", "shape", "sparse", "immutable", "device"];

/// The start of a call, up to its list.
struct Call<'a> {
    name: &'a str,
    bracket: Bracket,
    ring: Option<&'a str>,
    sizes: Vec<usize>,
}

impl<'a, E: Entries<'a>> Reader<'a, E> {
    /// Whether a known constructor and its opening bracket come next.
    pub(super) fn at_constructor(&self) -> bool {
        let mut cursor = self.cursor;
        if self.at_r_vector() {
            return true;
        } else if !cursor.name().is_some_and(|name| CONSTRUCTORS.contains(&name)) {
            return false;
        }
        // With a space, `Matrix (rows are vectors)` is a title.
        if cursor.eat(" ") {
            return cursor.eat("(") && cursor.take_line().contains('[');
        }
        matches!(cursor.peek(), Some(b'(' | b'['))
    }

    /// R's `c(1, 2)`. Among polynomials, `c` may be the variable.
    fn at_r_vector(&self) -> bool {
        self.entries.content() != Content::Polynomials && self.cursor.rest().starts_with("c(")
    }

    /// Reads a whole matrix in one or more calls.
    pub(super) fn constructor(&mut self) -> Scan<()> {
        if self.at_r_vector() {
            let row = self.row_constructor()?;
            return self.single_row(row);
        }
        let mut outer_calls = Vec::new();
        let mut call = self.open_call()?;
        while self.at_constructor() && !self.at_r_vector() {
            if outer_calls.len() + 1 == MAX_DEPTH {
                return Err(Cause::TooDeep.at(self.cursor.offset));
            }
            outer_calls.push(std::mem::replace(&mut call, self.open_call()?));
        }
        let flat = if call.name == "Mat" && !self.at_list() {
            self.entry()?;
            self.shape.add_row(1, call.bracket.offset)?;
            None
        } else if call.sizes.contains(&0) && self.cursor.peek() == Some(b')') {
            None
        } else {
            self.list()?
        };
        match flat {
            Some(list) if call.sizes.is_empty() => self.single_row(list)?,
            Some(list) => self.fold(&call, list.length)?,
            None if self.shape.nrows == 0 && !call.sizes.is_empty() => self.fold(&call, 0)?,
            None => {}
        }
        for call in [call].iter().chain(outer_calls.iter().rev()) {
            self.close_call(call)?;
            let (nrows, ncols) = (self.shape.nrows, self.shape.ncols);
            if !matches!(call.sizes[..], [])
                && ![&[nrows, ncols][..], &[nrows], &[ncols]].contains(&&call.sizes[..])
            {
                return Err(Cause::WrongSize { found: self.entries.count() }.at(call.bracket.offset));
            }
            if call.name == "Mat" {
                self.note(Note::PariSyntax);
            }
        }
        Ok(())
    }

    /// Reads one row in a call, such as `vector(ZZ, [1, 2])`.
    pub(super) fn row_constructor(&mut self) -> Scan<FlatList> {
        if self.cursor.rest().starts_with("c(") {
            self.cursor.offset += 1;
            return self.row();
        }
        let call = self.open_call()?;
        let row = self.row()?;
        self.close_call(&call)?;
        if call.sizes.is_empty() || call.sizes == [row.length] {
            Ok(row)
        } else {
            Err(Cause::WrongSize { found: row.length }.at(call.bracket.offset))
        }
    }

    /// Steps over the start of a Magma sequence such as `[Integers() | 1, 2]`.
    pub(super) fn skip_universe(&mut self) -> Scan<()> {
        let mut ahead = self.cursor;
        let is_nested = ahead.eat("PowerSequence(");
        if ahead.name().is_none() || self.entries.starts_with_name(self.cursor) {
            return Ok(());
        }
        let in_universe = |byte: &&u8| byte.is_ascii_alphanumeric() || b"() ".contains(byte);
        if ahead.bytes().iter().find(|byte| !in_universe(byte)) != Some(&b'|') {
            return Ok(());
        }
        self.cursor.eat("PowerSequence(");
        self.ring()?;
        if is_nested {
            self.cursor.expect(")", "`)`")?;
        }
        self.cursor.expect("|", "`|`")?;
        self.cursor.skip_blanks().map(drop)
    }

    fn open_call(&mut self) -> Scan<Call<'a>> {
        let name = self.cursor.name().unwrap_or_default();
        self.cursor.eat(" ");
        let bracket = Bracket::open(&mut self.cursor).ok_or_else(|| self.cursor.unexpected("`(`"))?;
        let mut call = Call { name, bracket, ring: None, sizes: Vec::new() };
        self.cursor.skip_blanks()?;
        if name == "Mat" {
            return Ok(call);
        }
        if self.cursor.peek().is_some_and(|byte| byte.is_ascii_alphabetic()) && !self.at_constructor() {
            call.ring = Some(self.ring()?);
            self.cursor.expect(",", "a comma")?;
            self.cursor.skip_blanks()?;
        }
        while self.cursor.at_digit() && call.sizes.len() < 2 {
            call.sizes.push(self.size()?);
            self.cursor.skip_blanks()?;
            if self.cursor.peek() != Some(b')') {
                self.cursor.expect(",", "a comma")?;
                self.cursor.skip_blanks()?;
            }
        }
        Ok(call)
    }

    /// Reads a number of rows or columns.
    pub(super) fn size(&mut self) -> Scan<usize> {
        let start = self.cursor;
        if !start.at_digit() {
            return Err(start.unexpected("a number of rows or columns"));
        }
        let size = self.cursor.take_while(|byte| byte.is_ascii_digit()).parse().ok();
        size.filter(|&size| size <= MAX_ENTRIES).ok_or_else(|| Cause::TooManyEntries.at(start.offset))
    }

    /// Steps over a ring in which the entries mean what they say. `Integers(7)` is not one.
    fn ring(&mut self) -> Scan<&'a str> {
        let start = self.cursor;
        let name = self.cursor.name().unwrap_or_default();
        if self.entries.content() == Content::Polynomials {
            let ends_here = self.cursor.rest().trim_start().starts_with('|');
            return if ends_here { Ok(name) } else { self.skip_value().map(|()| name) };
        }
        self.cursor.eat("()");
        if (SAGE_RINGS.contains(&name) || MAGMA_RINGS.contains(&name)) && self.cursor.peek() != Some(b'(') {
            return Ok(name);
        }
        let ring = start.rest().chars().take_while(|c| !",|[".contains(*c) && !c.is_control()).take(40);
        Err(Cause::UnknownRing(ring.collect::<String>().trim_end().into()).at(start.offset))
    }

    fn close_call(&mut self, call: &Call) -> Scan<()> {
        loop {
            self.cursor.skip_blanks()?;
            let has_comma = self.cursor.eat(",");
            self.cursor.skip_blanks()?;
            if call.bracket.try_close(&mut self.cursor)? {
                return Ok(());
            }
            let argument = self.cursor;
            if !has_comma || !self.cursor.name().is_some_and(|name| HARMLESS_KEYWORDS.contains(&name)) {
                return Err(argument.unexpected("the end of the call"));
            }
            self.cursor.expect("=", "`=`")?;
            self.skip_value()?;
        }
    }

    /// Cuts a flat list of `length` entries into rows, by the sizes in the call.
    fn fold(&mut self, call: &Call, length: usize) -> Scan<()> {
        let other = |size: usize| length.checked_div(size).unwrap_or(0);
        let is_over = |rings: &[&str]| call.ring.is_some_and(|ring| rings.contains(&ring));
        let (nrows, ncols) = match call.sizes[..] {
            [nrows, ncols] => (nrows, ncols),
            [size] if call.name.eq_ignore_ascii_case("vector") => (1, size),
            [size] if call.name == "matrix" || is_over(&SAGE_RINGS[..4]) || size == other(size) => {
                (size, other(size))
            }
            [size] if is_over(&MAGMA_RINGS) => (other(size), size),
            _ => return Err(Cause::AmbiguousSize.at(call.bracket.offset)),
        };
        if nrows.checked_mul(ncols) != Some(length) {
            return Err(Cause::WrongSize { found: length }.at(call.bracket.offset));
        }
        (self.shape.nrows, self.shape.ncols) = (nrows, ncols);
        Ok(())
    }
}
