//! Integers between Python and Rust. Long ones cross as bytes in two's complement, in linear time.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes, PyInt};
use reducta::Integer;
use reducta::job::Error;
use reducta_arith::limbs::{from_double_word, to_word};
use reducta_text::limits::MAX_ENTRY_BITS;

use crate::error::exception;

/// It raises no exception for a longer number, as that would cost more than a small reduction.
#[allow(unsafe_code, reason = "PyO3 has no conversion that reports an overflow without an exception")]
pub fn to_double_word(number: &Bound<'_, PyInt>) -> Option<i128> {
    let word = |number: &Bound<'_, PyAny>| {
        let mut overflow = 0;
        // SAFETY: the thread is attached and the object is an `int`, for which the call cannot fail.
        let word = unsafe { pyo3::ffi::PyLong_AsLongLongAndOverflow(number.as_ptr(), &raw mut overflow) };
        (overflow == 0).then_some(i128::from(word))
    };
    word(number).or_else(|| {
        let high = word(number.rshift(64).ok()?.cast::<PyInt>().ok()?)?;
        // SAFETY: as above.
        Some(high << 64 | i128::from(unsafe { pyo3::ffi::PyLong_AsUnsignedLongLongMask(number.as_ptr()) }))
    })
}

pub fn from_python(number: &Bound<'_, PyInt>) -> PyResult<Integer> {
    if let Some(short) = to_double_word(number) {
        return Ok(from_double_word(short));
    }
    let py = number.py();
    let bits: usize = number.call_method0("bit_length")?.extract()?;
    if bits as u64 > MAX_ENTRY_BITS {
        return Err(exception(Error::input(format!(
            "a number of {bits} bits is above the limit of {MAX_ENTRY_BITS}"
        ))));
    }
    let arguments = (8 * (bits / 64 + 1), "little");
    let signed = [("signed", true)].into_py_dict(py)?;
    let bytes = number.call_method("to_bytes", arguments, Some(&signed))?;
    let (words, _) = bytes.cast::<PyBytes>()?.as_bytes().as_chunks();
    Ok(Integer::from_owned_twos_complement_limbs_asc(words.iter().copied().map(u64::from_le_bytes).collect()))
}

pub fn to_python(py: Python<'_>, number: Integer) -> PyResult<Bound<'_, PyAny>> {
    if let Some(word) = to_word(&number) {
        return word.into_bound_py_any(py);
    }
    let bytes: Vec<u8> =
        number.into_twos_complement_limbs_asc().into_iter().flat_map(u64::to_le_bytes).collect();
    let arguments = (PyBytes::new(py, &bytes), "little");
    let signed = [("signed", true)].into_py_dict(py)?;
    py.get_type::<PyInt>().call_method("from_bytes", arguments, Some(&signed))
}
