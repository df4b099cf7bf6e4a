//! What the package needs beside the jobs: text, the plots of results, and the check of a search that it will split.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use reducta::job::frame::{Argument, Error, FromArgument, Object, Outcome, Request, Session, Value};
use reducta::job::gauss::Gauss;
use reducta::job::input::LatticeInput;
use reducta::job::zeta::Zeros;
use reducta::zeta::{self, Plot, ZetaError};
use reducta::{Format, NumberMatrix, Rational, plot, with_entries, write_matrix};

use crate::Answer;
use crate::argument::{Arguments, number};
use crate::call::Limits;
use crate::error::exception;
use crate::value::into_python;

/// A plain number of this length is read sooner than a thread wakes.
const SHORT_BYTES: usize = 1000;

/// Runs `work` on the request that these arguments make.
fn with_request<'py, R: Request + Default>(
    given: &Bound<'py, PyDict>,
    limits: Limits,
    work: impl FnOnce(R, &mut Session) -> Outcome<Value> + Send + 'static,
) -> Answer<'py> {
    let arguments = Arguments::extract(given, &R::parameters())?;
    limits.run(given.py(), move |session| {
        let mut request = R::default();
        arguments.fill(|name, argument| request.set_parameter(name, argument))?;
        work(request, session)
    })
}

#[pyfunction]
pub fn read_number(py: Python<'_>, text: String, name: String, limits: Limits) -> Answer<'_> {
    let is_short = text.len() <= SHORT_BYTES && text.bytes().all(|byte| b"0123456789+-./ ".contains(&byte));
    let read =
        move || reducta::read_number(&text).map(Value::from).map_err(|error| Error::from(error).about(&name));
    if is_short { into_python(py, read().map_err(exception)?) } else { limits.run(py, move |_| read()) }
}

#[pyfunction]
pub fn format_number<'py>(value: &Bound<'py, PyAny>, limits: Limits) -> Answer<'py> {
    let exact = number(value)?;
    limits.run(value.py(), move |_| Ok(Value::text(exact)))
}

#[pyfunction]
pub fn read_matrix<'py>(lattice: &Bound<'py, PyDict>, limits: Limits) -> Answer<'py> {
    with_request(lattice, limits, |lattice, session| Ok(bare_matrix(lattice, session)?.into()))
}

#[pyfunction]
pub fn format_matrix<'py>(lattice: &Bound<'py, PyDict>, format: String, limits: Limits) -> Answer<'py> {
    with_request(lattice, limits, move |lattice, session| {
        let chosen = Format::from_argument(Argument::Text(format.clone().into()));
        let (format, mut text) =
            (chosen.map_err(|error| error.about(&format!("format is '{format}'")))?, Vec::new());
        with_entries!(bare_matrix(lattice, session)?, |rows| write_matrix(&mut text, &rows, format))
            .map_err(Error::internal)?;
        Ok(String::from_utf8(text).map_err(Error::internal)?.into())
    })
}

fn bare_matrix(lattice: LatticeInput, session: &mut Session) -> Outcome<NumberMatrix> {
    let read = lattice.read(session)?;
    if read.is_gram && !lattice.gram {
        session
            .warn("the text holds a Gram matrix, which its entries alone do not show; use them with --gram");
    }
    Ok(read.matrix.into_owned())
}

fn picture(svg: String) -> Value {
    Object::of("Plot").with("svg", svg).into()
}

#[pyfunction]
pub fn check_plot_name(path: PathBuf) -> PyResult<()> {
    reducta::job::frame::check_plot_name(&path).map_err(exception)
}

#[pyfunction]
pub fn plot_profiles(py: Python<'_>, profiles: Vec<(String, Vec<f64>)>, limits: Limits) -> Answer<'_> {
    limits.run(py, move |_| Ok(picture(plot::profiles(&profiles))))
}

#[pyfunction]
pub fn plot_gauss<'py>(request: &Bound<'py, PyDict>, limits: Limits) -> Answer<'py> {
    with_request(request, limits, |request: Gauss, session| {
        Ok(picture(request.draw(&request.lattice.read_any(&request.reals, session)?, &session.control())?))
    })
}

/// The zeros that `request` found. If it has no range of heights, they are a chain.
#[pyfunction]
pub fn plot_zeros<'py>(
    request: &Bound<'py, PyDict>,
    points: Vec<[Bound<'py, PyAny>; 2]>,
    limits: Limits,
) -> Answer<'py> {
    let points = points.iter().map(|[re, im]| Ok([number(re)?, number(im)?]));
    let (points, is_chain) = (points.collect::<PyResult<Vec<[Rational; 2]>>>()?, !request.contains("im")?);
    with_request(request, limits, move |request: Zeros, _| {
        let n = request.sum.n;
        let mut plot =
            if is_chain { Plot::of_chain(n) } else { Plot::of_rectangle(n, &request.rectangle()?) };
        points.iter().for_each(|[re, im]| plot.add(re, im));
        Ok(picture(plot.to_svg()))
    })
}

/// Refuses a search for zeros as a whole, before it is cut into pieces, and returns its range of real parts. The
/// limit on work is left to each piece.
#[pyfunction]
pub fn check_rectangle<'py>(request: &Bound<'py, PyDict>, limits: Limits) -> Answer<'py> {
    with_request(request, limits, |request: Zeros, session| {
        let rectangle = request.rectangle()?;
        match zeta::zeros(request.sum.n, &rectangle, request.sum.digits, &session.control()) {
            Ok(_) | Err(ZetaError::TooTall { .. }) => Ok(rectangle.re().to_vec().into()),
            Err(error) => Err(error.into()),
        }
    })
}
