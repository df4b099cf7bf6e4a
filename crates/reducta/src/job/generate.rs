//! `gen`, with a job for each family.

use std::io::{self, Write};

use reducta_lattice::generate::generate_rows;
use reducta_text::write_rows;

use super::factor::polynomial_members;
use super::frame::{Error, Form, Heading, Job, List, Object, Outcome, Session, request};
pub use super::named::{A, BarnesWall, D, E, Leech};
use crate::algebra::Polynomial;
use crate::factor::swinnerton_dyer;
use crate::generate::{Family, Modulus};
use crate::{Control, Format, Integer, Matrix, Natural, write_matrix};

/// The bits per row of the Darmstadt SVP challenge.
const BITS_PER_ROW: u64 = 10;
/// The most entries that the command holds at once. Each takes 32 bytes, even a zero.
const HELD_ENTRIES: usize = 1 << 23;

pub(super) const GROUP: Heading = Heading::new(
    "gen",
    "Make a lattice of a standard family, or a polynomial that is hard to factor",
    &["Example:\n  reducta gen qary 64 3329 --seed 1 | reducta lll"],
);

request! {
    /// The options of every family.
    pub struct Sampling {
        /// The syntax of the output
        #[with(global)]
        pub(super) format: Format = "fplll",
        /// Print the vectors as columns
        #[with(global)]
        pub columns: bool,
        /// The seed of any randomness
        #[with(shared)]
        pub seed: u64,
    }
}

impl Sampling {
    /// The basis. The command writes a large one row by row, and is then left with a matrix of no rows.
    fn sample(&self, family: &Family, session: &mut Session, control: &Control) -> Outcome<Matrix<Integer>> {
        let rows = generate_rows(family, self.seed, control)?;
        let (nrows, ncols) = (rows.len(), rows.ncols());
        if session.form() == Form::Values || nrows * ncols <= HELD_ENTRIES {
            return Ok(rows.into_matrix(self.columns)?);
        }
        session.begin_list(List { keys: &["basis"], ..List::default() });
        let mut push = |entries: Vec<Integer>| {
            let (row, count) =
                (Matrix::from_entries(1, entries.len(), entries), if self.columns { ncols } else { nrows });
            let text = |out: &mut dyn Write, index| write_rows(out, &row, index as usize, count, self.format);
            session.push(&|_| row.entries().to_vec().into(), &text);
        };
        if !self.columns {
            rows.into_iter().try_for_each(|row| row.map(&mut push))?;
            return Ok(Matrix::zeros(0, 0));
        }
        // Each band of columns takes a pass over all the rows.
        for first in (0..ncols).step_by(HELD_ENTRIES / nrows) {
            let mut band = vec![Vec::new(); (HELD_ENTRIES / nrows).min(ncols - first)];
            for row in generate_rows(family, self.seed, control)? {
                band.iter_mut().zip(row?.drain(first..)).for_each(|(column, entry)| column.push(entry));
            }
            band.into_iter().try_for_each(|column| control.check().map(|()| push(column)))?;
        }
        Ok(Matrix::zeros(0, 0))
    }
}

request! {
    /// The size of a lattice of random numbers.
    pub struct Size {
        /// The number of rows
        #[with(positional, required)]
        pub rank: usize,
        /// The size of the random numbers [default: 10 * RANK]
        #[with(positional)]
        pub bits: Option<u64>,
    }
}

impl Size {
    fn bits(&self) -> u64 {
        self.bits.unwrap_or(BITS_PER_ROW.saturating_mul(self.rank as u64))
    }
}

request! {
    /// The modulus of a lattice: one of the two.
    pub struct ModulusChoice {
        /// The modulus, such as 3329 or 2^11
        #[with(positional)]
        pub q: Option<Natural>,
        /// Take for q a random prime of this size
        #[with(value("BITS"))]
        pub prime_bits: Option<u64>,
    }
}

impl ModulusChoice {
    fn modulus(&self) -> Outcome<Modulus> {
        match (&self.q, self.prime_bits) {
            (Some(q), None) => Ok(Modulus::Given(q.clone())),
            (None, Some(bits)) => Ok(Modulus::PrimeOfBits(bits)),
            _ => Err(Error::input("a modulus is required: give either q or --prime-bits")),
        }
    }
}

/// Makes a request the job of a family of lattices.
macro_rules! family {
    ($request:ident, $heading:expr, |$this:ident| $family:expr) => {
        impl Job for $request {
            type Record = Matrix<Integer>;

            const HEADING: Heading = $heading;

            fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Matrix<Integer>> {
                let $this = self;
                self.sampling.sample(&$family, session, control)
            }

            fn to_object(&self, basis: Matrix<Integer>, form: Form) -> Object {
                let columns = (form == Form::Values).then_some(self.sampling.columns);
                Object::of("GeneratedLattice")
                    .with_some("basis", (basis.nrows() > 0).then_some(basis))
                    .with_some("columns", columns)
            }

            fn write_text(&self, basis: &Matrix<Integer>, out: &mut dyn Write) -> io::Result<()> {
                if basis.nrows() > 0 { write_matrix(out, basis, self.sampling.format) } else { writeln!(out) }
            }
        }
    };
}

/// Declares a family that a [`Size`] describes.
macro_rules! sized_family {
    ($(#[doc = $about:literal])+ $request:ident, $heading:expr) => {
        request! {
            $(#[doc = $about])+
            pub struct $request {
                ..
                /// Its size
                pub size: Size,
                /// Its seed and its orientation
                pub sampling: Sampling,
            }
        }

        family!($request, $heading, |this| Family::$request { rank: this.size.rank, bits: this.size.bits() });
    };
}

sized_family!(
    /// Makes a column of random numbers beside the identity.
    Knapsack,
    Heading::new("gen knapsack", "A column of random numbers beside the identity", &["Example:\n  reducta gen knapsack 40 400"])
);

sized_family!(
    /// Makes a random lattice of prime determinant.
    GoldsteinMayer,
    Heading::new(
        "gen goldstein-mayer",
        "A random lattice of prime determinant, as in the Darmstadt SVP challenge",
        &["Example:\n  reducta gen goldstein-mayer 40 --seed 1"],
    )
);

sized_family!(
    /// Makes a square matrix of random numbers.
    Uniform,
    Heading::new("gen uniform", "A square matrix of random numbers", &["Example:\n  reducta gen uniform 10 20 --format csv"])
);

request! {
    /// Makes `[I A; 0 qI]`, with A uniform modulo q.
    pub struct Qary {
        /// The number of rows
        #[with(positional, required)]
        pub rank: usize,
        /// The number of rows of qI [default: half, rounded up]
        #[with(value("K"))]
        pub q_rows: Option<usize>,
        ..
        /// The modulus q
        pub modulus: ModulusChoice,
        /// Its seed and its orientation
        pub sampling: Sampling,
    }
}

family!(
    Qary,
    Heading {
        alias: Some("q-ary"),
        ..Heading::new(
            "gen qary",
            "[I A; 0 qI] with A uniform modulo q",
            &["Example:\n  reducta gen qary 64 3329 --q-rows 16"]
        )
    },
    |this| Family::Qary {
        rank: this.rank,
        q_rows: this.q_rows.unwrap_or(this.rank.div_ceil(2)),
        modulus: this.modulus.modulus()?
    }
);

request! {
    /// Makes `[I H; 0 qI]`, with a hidden ternary key.
    pub struct Ntru {
        /// The degree of the ring, which is half the rank
        #[with(positional, required)]
        pub degree: usize,
        ..
        /// The modulus q, a prime or a power of two
        pub modulus: ModulusChoice,
        /// Its seed and its orientation
        pub sampling: Sampling,
    }
}

family!(
    Ntru,
    Heading::new(
        "gen ntru",
        "[I H; 0 qI] with a hidden ternary key; q is a prime or a power of two",
        &["Example:\n  reducta gen ntru 32 2^11"],
    ),
    |this| Family::Ntru { degree: this.degree, modulus: this.modulus.modulus()? }
);

request! {
    /// Makes Howgrave-Graham's lattice for factoring with the high bits of a factor known.
    pub struct Coppersmith {
        /// The power of the factor that the polynomials vanish modulo; the rank is 2M + 1
        #[with(positional, required)]
        pub m: usize,
        /// The number of unknown low bits of the factor
        #[with(positional, required)]
        pub unknown_bits: u64,
        /// The size of the modulus
        #[with(value("BITS"))]
        pub modulus_bits: u64 = 2048,
        ..
        /// Its seed and its orientation
        pub sampling: Sampling,
    }
}

family!(
    Coppersmith,
    Heading::new(
        "gen coppersmith",
        "Howgrave-Graham's lattice for factoring with the high bits of a factor known",
        &["Example:\n  reducta gen coppersmith 4 100 --modulus-bits 512"],
    ),
    |this| Family::Coppersmith {
        modulus_bits: this.modulus_bits,
        m: this.m,
        unknown_bits: this.unknown_bits
    }
);

request! {
    /// Makes the polynomial with the roots ±√2 ± √3 ± …, which is irreducible but splits modulo every prime.
    pub struct SwinnertonDyer {
        /// The number of primes, from 1 to 13; the degree is 2^N
        #[with(positional, required)]
        pub n: u32,
        ..
        /// What `gen` takes for every family
        sampling: Sampling,
    }
}

impl Job for SwinnertonDyer {
    type Record = Polynomial;

    const HEADING: Heading = Heading::new(
        "gen swinnerton-dyer",
        "The polynomial with the roots ±√2 ± √3 ± ..., which is irreducible but splits modulo every prime",
        &["Example:\n  reducta gen swinnerton-dyer 7 | reducta factor"],
    );

    fn solve(&self, session: &mut Session, control: &Control) -> Outcome<Polynomial> {
        // Python has always let `columns` pass.
        if session.form() != Form::Values && (self.sampling.columns || self.sampling.format != Format::Fplll)
        {
            return Err(Error::input("--columns and --format are for lattices, and this is a polynomial"));
        }
        Ok(swinnerton_dyer(self.n, control)?)
    }

    fn to_object(&self, f: Polynomial, form: Form) -> Object {
        Object::of("GeneratedPolynomial").and(polynomial_members(&f, form))
    }

    fn write_text(&self, f: &Polynomial, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{f}")
    }
}
