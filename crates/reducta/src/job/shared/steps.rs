//! The steps of an algorithm, and the traces of the textbook reductions. Vectors are counted from 1, as in books.

use std::fmt::Display;
use std::io::{self, Write};

use super::notation::{Notation, counted};
use super::real::Figure;
use super::reasons::Shown;
use super::reduction::{Reduced, ReductionOptions, oriented};
use crate::job::frame::{Choice, Form, List, Object, Session, Value, request};
use crate::textbook::{Outcome, Step};
use crate::{Control, Matrix, Natural, with_entries};

/// Begins the list of steps if it `is_wanted`, and returns the control under which to take them.
pub fn begin_steps(
    session: &mut Session,
    is_wanted: bool,
    notation: Notation,
    introduction: &dyn Fn(&mut dyn Write) -> io::Result<()>,
) -> Control {
    if !is_wanted {
        return session.control();
    }
    let [opening, closing] = notation.frame();
    let mut opening = Vec::from(opening);
    if session.form() == Form::Text {
        introduction(&mut opening).expect("writing to memory cannot fail");
    }
    session.begin_list(List { keys: &["steps"], opening, closing });
    // A progress bar would be drawn over the steps.
    session.control().with_progress(|_| {})
}

/// Adds a step, whose text follows its number.
pub fn push_step(
    session: &mut Session,
    notation: Notation,
    object: &dyn Fn() -> Object,
    text: &dyn Fn(&mut dyn Write) -> io::Result<()>,
) {
    session.push(&|_| object().into(), &|out, index| {
        notation.number_step(out, index + 1).and_then(|()| text(out))
    });
}

/// A part of the state after a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The basis, or the Gram matrix.
    Basis,
    /// The Gram–Schmidt coefficients.
    Mu,
    /// The squared norms of the orthogonal vectors.
    Norms,
    /// All three.
    All,
}

impl Choice for View {
    fn table() -> Vec<(Self, &'static str, &'static str)> {
        vec![
            (Self::Basis, "basis", "The basis, or the Gram matrix"),
            (Self::Mu, "mu", "The Gram-Schmidt coefficients"),
            (Self::Norms, "norms", "The squared norms of the orthogonal vectors"),
            (Self::All, "all", "All three"),
        ]
    }
}

request! {
    /// What a textbook reduction tells of its steps.
    pub struct TraceOptions {
        /// Print each step before the result; with `--format latex`, as a LaTeX document
        pub trace: bool,
        /// What to show at the start and after each step, separated by commas; it implies --trace
        #[with(value("WHAT"))]
        pub show: Vec<View>,
    }
}

impl TraceOptions {
    pub(crate) fn is_traced(&self) -> bool {
        self.trace || !self.show.is_empty()
    }

    pub(crate) fn shows(&self, view: View) -> bool {
        self.show.contains(&view) || self.show.contains(&View::All)
    }
}

/// The swaps of a textbook reduction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Swaps {
    /// How many it made.
    pub count: u64,
    /// The most that it could have made. No bound is proved for δ = 1.
    pub bound: Option<Natural>,
    /// The vectors are real, and then no bound is given.
    is_real: bool,
}

impl Swaps {
    pub(crate) fn split(outcome: Outcome<impl Into<Reduced>>) -> (Reduced, Self) {
        (outcome.reduction.into(), Self { count: outcome.swaps, bound: outcome.swap_bound, is_real: false })
    }

    /// Those on real vectors.
    pub(crate) fn unbounded(count: u64) -> Self {
        Self { count, bound: None, is_real: true }
    }

    pub(crate) fn into_object(self) -> Object {
        Object::plain()
            .with("swaps", self.count)
            .with("swap_bound", self.bound.map(|bound| Value::Count(bound.into())))
    }

    /// The last line of a trace, which starts with the `work` that was done.
    pub(crate) fn summary(&self, work: &str) -> String {
        let verdict = match &self.bound {
            Some(bound) => format!("; the proved bound is {bound}"),
            None if self.is_real => String::new(),
            None => "; no polynomial bound is proved for delta = 1".into(),
        };
        format!("{work}, {}{verdict}", counted(self.count, "swap"))
    }
}

/// How a textbook reduction writes its steps and its result.
pub struct Steps<'a> {
    pub trace: &'a TraceOptions,
    pub output: &'a ReductionOptions,
    pub is_gram: bool,
    pub columns: bool,
}

impl Steps<'_> {
    pub fn notation(&self) -> Notation {
        Notation::beside(self.output.format)
    }

    /// JSON always has the steps.
    pub fn is_wanted(&self, session: &Session) -> bool {
        self.trace.is_traced() || session.form() == Form::Json
    }

    /// `title` is the first line, which `input` follows.
    pub fn begin<T: Display + Clone>(
        &self,
        title: &str,
        input: &Matrix<T>,
        session: &mut Session,
    ) -> Control {
        self.begin_with(session, &|out| {
            self.notation().line(out, title)?;
            self.notation().matrix(out, self.name(), &self.oriented(input.clone()))
        })
    }

    /// Until the first step, a later call replaces the `introduction`.
    pub fn begin_with(
        &self,
        session: &mut Session,
        introduction: &dyn Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Control {
        session.expect_result();
        begin_steps(session, self.is_wanted(session), self.notation(), introduction)
    }

    pub fn push(&self, step: &Step, state: &dyn Shown, session: &mut Session) {
        push_step(session, self.notation(), &|| self.step_object(step, state), &|out| {
            self.write_step(step, "", state, out)
        });
    }

    /// Writes the result, after its `summary` if there is a trace.
    pub fn write_result(&self, reduced: &Reduced, summary: &str, out: &mut dyn Write) -> io::Result<()> {
        let n = self.notation();
        if self.trace.is_traced() {
            n.line(
                out,
                format!("{}{summary}", if reduced.stopped.is_some() { "unfinished after " } else { "" }),
            )?;
        }
        if !self.trace.is_traced() || n == Notation::Text {
            return self.output.write_text(reduced, out);
        }
        match &reduced.decimals {
            Some(decimals) => n.matrix(out, self.name(), decimals),
            None => with_entries!(&reduced.matrix, |rows| n.matrix(out, self.name(), rows)),
        }?;
        reduced.transform.iter().try_for_each(|transform| n.matrix(out, ["U", "U"], transform))
    }

    pub fn name(&self) -> [&'static str; 2] {
        if self.is_gram { ["gram", "G"] } else { ["basis", "B"] }
    }

    pub fn oriented<T: Clone>(&self, matrix: Matrix<T>) -> Matrix<T> {
        oriented(matrix, self.columns)
    }

    pub fn step_object(&self, step: &Step, state: &dyn Shown) -> Object {
        let object = match step {
            Step::Reduce { k, l, by } => {
                Object::plain().with("op", "reduce").with("k", k + 1).with("l", l + 1).with("by", by.clone())
            }
            Step::Swap { k } => Object::plain().with("op", "swap").with("k", k + 1),
            _ => unreachable!("the jobs are built with their algorithms"),
        };
        object.and(self.state_object(state))
    }

    /// The parts of a state that are to be shown.
    pub fn state_object(&self, state: &dyn Shown) -> Object {
        let shows = |view| self.trace.shows(view);
        Object::plain()
            .with_some(self.name()[0], shows(View::Basis).then(|| Value::rows(self.oriented(state.matrix()))))
            .with_some("mu", shows(View::Mu).then(|| Value::rows(coefficients(state))))
            .with_some("squared_norms", shows(View::Norms).then(|| state.squared_norms()))
    }

    /// `reason` ends its sentence.
    pub fn write_step(
        &self,
        step: &Step,
        reason: &str,
        state: &dyn Shown,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let n = self.notation();
        let b = |index: usize| n.vector('b', index);
        let sentence = match step {
            Step::Reduce { k, l, by } => {
                format!("reduce {}", n.math(n.subtraction(&b(*k), by, &b(*l), false)))
            }
            Step::Swap { k } => format!("swap {} and {}", n.math(b(k - 1)), n.math(b(*k))),
            _ => unreachable!("the jobs are built with their algorithms"),
        };
        n.line(out, sentence + reason)?;
        if self.trace.shows(View::Basis) {
            n.matrix(out, self.name(), &self.oriented(state.matrix()))?;
        }
        self.write_data(state, out)
    }

    /// Writes the Gram–Schmidt data that are to be shown.
    pub fn write_data(&self, state: &dyn Shown, out: &mut dyn Write) -> io::Result<()> {
        let n = self.notation();
        if self.trace.shows(View::Mu) {
            n.matrix(out, ["mu", "\\mu"], &coefficients(state))?;
        }
        if self.trace.shows(View::Norms) {
            let norms = state.squared_norms();
            n.matrix(out, ["|b*|^2", "|b_i^*|^2"], &Matrix::from_entries(1, norms.len(), norms))?;
        }
        Ok(())
    }
}

fn coefficients(state: &dyn Shown) -> Matrix<Figure> {
    let n = state.squared_norms().len();
    Matrix::from_fn(n, n, |i, j| state.coefficient(i, j))
}
