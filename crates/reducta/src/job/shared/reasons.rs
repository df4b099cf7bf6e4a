//! Why the LLL of 1982 takes each step: the μ that it rounds, its tests of Lovász's condition, and the potential.

use std::io::{self, Write};

use super::notation::Notation;
use super::real::{Figure, figures};
use super::steps::Steps;
use crate::job::frame::{Exact, Object, Session, Value};
use crate::real::RealState;
use crate::textbook::{Event, State, Step};
use crate::{Matrix, Rational};

/// The state of a reduction, of fractions or of real numbers.
pub trait Shown {
    fn matrix(&self) -> Matrix<Figure>;
    fn coefficient(&self, i: usize, j: usize) -> Figure;
    fn squared_norms(&self) -> Vec<Figure>;
    fn lovasz_sides(&self, k: usize, delta: &Rational) -> [Figure; 2];
    fn potential(&self) -> Figure;
}

impl<T: Exact> Shown for State<T> {
    fn matrix(&self) -> Matrix<Figure> {
        T::wrap(self.matrix()).into_rationals().map(|x| Figure::Exact(x.clone()))
    }

    fn coefficient(&self, i: usize, j: usize) -> Figure {
        Figure::Exact(self.coefficient(i, j))
    }

    fn squared_norms(&self) -> Vec<Figure> {
        self.squared_norms().into_iter().map(Figure::Exact).collect()
    }

    fn lovasz_sides(&self, k: usize, delta: &Rational) -> [Figure; 2] {
        self.lovasz_sides(k, delta).map(Figure::Exact)
    }

    fn potential(&self) -> Figure {
        Figure::Exact(self.potential())
    }
}

impl Shown for RealState<'_> {
    /// After a stop it has no rows.
    fn matrix(&self) -> Matrix<Figure> {
        self.matrix().map_or_else(|_| Matrix::from_entries(0, 0, Vec::new()), |matrix| figures(&matrix))
    }

    fn coefficient(&self, i: usize, j: usize) -> Figure {
        Figure::Decimal(self.coefficient(i, j))
    }

    fn squared_norms(&self) -> Vec<Figure> {
        self.squared_norms().into_iter().map(Figure::Decimal).collect()
    }

    fn lovasz_sides(&self, k: usize, delta: &Rational) -> [Figure; 2] {
        self.lovasz_sides(k, delta).map(Figure::Decimal)
    }

    fn potential(&self) -> Figure {
        Figure::Decimal(self.potential())
    }
}

/// A test of Lovász's condition at vector `k`, from 0.
#[derive(Clone)]
struct Test {
    k: usize,
    sides: [Figure; 2],
    holds: bool,
}

/// What a trace has to tell with its next step, or after its last.
#[derive(Clone, Default)]
pub struct Reasons {
    /// The state before the first step.
    start: Option<Object>,
    /// Those since the last step.
    tests: Vec<Test>,
    rounded: Option<Figure>,
}

impl std::fmt::Debug for Reasons {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reasons").finish_non_exhaustive()
    }
}

impl Reasons {
    /// Adds an event of a reduction with this `title` and `delta` to its trace.
    pub fn hear(
        &mut self,
        event: Event,
        state: &dyn Shown,
        steps: &Steps,
        (title, delta): (&str, &Rational),
        session: &mut Session,
    ) {
        let n = steps.notation();
        match event {
            Event::Step(_) if !steps.is_wanted(session) => {
                // With no list, that only counts the step.
                session.push(&|_| Value::None, &|_, _| Ok(()));
            }
            _ if !steps.is_wanted(session) => {}
            Event::Start => {
                let potential = state.potential();
                steps.begin_with(session, &|out| {
                    n.line(out, title)?;
                    write_legend(n, out)?;
                    n.matrix(out, steps.name(), &steps.oriented(state.matrix()))?;
                    steps.write_data(state, out)?;
                    n.aside(out, n.math(format!("D = {}", n.number(&potential))))
                });
                self.start =
                    Some(Object::plain().with("potential", potential).and(steps.state_object(state)));
            }
            Event::Round { k, l } => self.rounded = Some(state.coefficient(k, l)),
            Event::Test { k, holds } => {
                self.tests.push(Test { k, sides: state.lovasz_sides(k, delta), holds })
            }
            Event::Step(step) => {
                let (key, figure) = self
                    .rounded
                    .take()
                    .map_or_else(|| ("potential", state.potential()), |mu| ("coefficient", mu));
                let reason = match step {
                    Step::Reduce { k, l, .. } => {
                        let mu = n.pick(
                            format!("mu({},{})", k + 1, l + 1),
                            format!("\\mu_{{{},{}}}", k + 1, l + 1),
                        );
                        format!(", as {}", n.math(format!("{mu} = {}", n.number(&figure))))
                    }
                    _ => format!(", which lowers {} to {}", n.math("D"), n.math(n.number(&figure))),
                };
                let object = |_: &str| {
                    steps
                        .step_object(step, state)
                        .with(key, figure.clone())
                        .with("tests", self.tests())
                        .into()
                };
                session.push(&object, &|out, index| {
                    self.write_tests(n, out)?;
                    n.number_step(out, index + 1)?;
                    steps.write_step(step, &reason, state, out)
                });
                self.tests.clear();
            }
            _ => unreachable!("the jobs are built with their algorithms"),
        }
    }

    /// The members of the result, if there is a trace.
    pub fn into_object(self) -> Object {
        let tests = self.start.as_ref().map(|_| self.tests());
        Object::plain().with_some("start", self.start).with_some("last_tests", tests)
    }

    /// Writes the tests since the last step.
    pub fn write_tests(&self, n: Notation, out: &mut dyn Write) -> io::Result<()> {
        self.tests.iter().try_for_each(|Test { k, sides: [left, right], holds }| {
            let (order, verdict) = if *holds { (n.pick(">=", "\\ge"), "holds") } else { ("<", "fails") };
            let [place, sides] =
                [format!("k = {}", k + 1), format!("{} {order} {}", n.number(left), n.number(right))];
            n.aside(out, format!("the test at {} {verdict}: {}", n.math(place), n.math(sides)))
        })
    }

    fn tests(&self) -> Value {
        let object = |Test { k, sides: [left, right], holds }: Test| {
            Object::plain().with("k", k + 1).with("left", left).with("right", right).with("holds", holds)
        };
        self.tests.iter().cloned().map(object).collect()
    }
}

fn write_legend(n: Notation, out: &mut dyn Write) -> io::Result<()> {
    n.line(out, n.pick(
        "Lovász's test at k is |b*(k)|^2 + mu(k,k-1)^2 |b*(k-1)|^2 >= delta |b*(k-1)|^2, and D = d(1) ... d(n-1)",
        "Lov\\'asz's test at $k$ is $|b_k^*|^2 + \\mu_{k,k-1}^2 |b_{k-1}^*|^2 \\ge \\delta |b_{k-1}^*|^2$, and \
         $D = d_1 \\cdots d_{n-1}$",
    ))
}
