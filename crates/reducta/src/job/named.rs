//! The families of `gen` that are single lattices, given by their Gram matrices.

use std::io::{self, Write};

use super::frame::{Form, Heading, Job, Object, Outcome, Session, request};
use super::generate::Sampling;
use crate::generate::{Named, named_gram};
use crate::{Control, Integer, Matrix, write_matrix};

/// Declares the job of a family, which has a rank if that has a help.
macro_rules! named {
    (#[doc = $about:literal] $request:ident $((#[doc = $help:literal] $rank:ident))?, $name:literal, $summary:literal, $example:literal) => {
        request! {
            #[doc = $about]
            pub struct $request {
                $(
                    #[doc = $help]
                    #[with(positional, required, value("N"))]
                    pub $rank: usize,
                )?
                ..
                /// What `gen` takes for every family
                sampling: Sampling,
            }
        }

        impl Job for $request {
            type Record = Matrix<Integer>;

            const HEADING: Heading = Heading::new($name, $summary, &[concat!("Example:\n  reducta ", $example)]);

            fn solve(&self, _: &mut Session, _: &Control) -> Outcome<Matrix<Integer>> {
                Ok(named_gram(Named::$request$((self.$rank))?)?)
            }

            fn to_object(&self, gram: Matrix<Integer>, _: Form) -> Object {
                Object::of("GeneratedGram").with("gram", gram)
            }

            fn write_text(&self, gram: &Matrix<Integer>, out: &mut dyn Write) -> io::Result<()> {
                write_matrix(out, gram, self.sampling.format)
            }
        }
    };
}

named!(
    /// Makes the Gram matrix of the root lattice Aₙ.
    A(
        /// The rank, from 1
        rank
    ),
    "gen a",
    "The Gram matrix of the root lattice A_N",
    "gen a 2 | reducta theta --gram --radius2 8"
);

named!(
    /// Makes the Gram matrix of the root lattice Dₙ.
    D(
        /// The rank, from 2
        rank
    ),
    "gen d",
    "The Gram matrix of the root lattice D_N",
    "gen d 4 | reducta automorphisms --gram"
);

named!(
    /// Makes the Gram matrix of the root lattice E₆, E₇ or E₈.
    E(
        /// The rank: 6, 7 or 8
        rank
    ),
    "gen e",
    "The Gram matrix of the root lattice E_N",
    "gen e 8"
);

named!(
    /// Makes the Gram matrix of the Barnes–Wall lattice of rank 16.
    BarnesWall,
    "gen barnes-wall",
    "The Gram matrix of the Barnes-Wall lattice of rank 16, with minimum 4",
    "gen barnes-wall | reducta svp --gram"
);

named!(
    /// Makes the Gram matrix of the Leech lattice.
    Leech,
    "gen leech",
    "The Gram matrix of the Leech lattice, with minimum 4",
    "gen leech | reducta theta --gram --radius2 4"
);
