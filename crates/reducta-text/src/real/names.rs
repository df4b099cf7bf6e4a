//! The names of constants and functions, as Python, PARI, Sage and Mathematica spell them.

use reducta_arith::ball::{Constant, Function};

pub fn constant(name: &str) -> Result<Constant, String> {
    Ok(match name.to_lowercase().as_str() {
        "pi" | "π" => Constant::Pi,
        "e" => Constant::E,
        "phi" | "φ" | "goldenratio" | "golden_ratio" => Constant::GoldenRatio,
        "euler" | "γ" | "eulergamma" | "euler_gamma" => Constant::EulerGamma,
        "catalan" => Constant::Catalan,
        "i" | "j" => return Err(format!("`{name}` is not real, and only real numbers can be read")),
        _ if function(name).is_ok() => return Err(format!("`{name}` needs an argument in brackets")),
        _ => return Err(format!("unknown name `{name}`; the constants are pi, e, phi, euler and catalan")),
    })
}

pub fn function(name: &str) -> Result<Function, String> {
    Ok(match name.to_lowercase().as_str() {
        "abs" => Function::Abs,
        "sqrt" => Function::Sqrt,
        "cbrt" | "cuberoot" => Function::Cbrt,
        "exp" => Function::Exp,
        "log" | "ln" => Function::Ln,
        "sin" => Function::Sin,
        "cos" => Function::Cos,
        "tan" => Function::Tan,
        "asin" | "arcsin" => Function::Asin,
        "acos" | "arccos" => Function::Acos,
        "atan" | "arctan" => Function::Atan,
        "sinh" => Function::Sinh,
        "cosh" => Function::Cosh,
        "tanh" => Function::Tanh,
        _ => {
            return Err(format!(
                "unknown function `{name}`; the functions are sqrt, cbrt, exp, log, log2, log10, sin, cos, \
                 tan, asin, acos, atan, sinh, cosh, tanh, abs and zeta"
            ));
        }
    })
}

/// Whether this is the name of a function that can be read.
pub fn is_function(name: &str) -> bool {
    function(name).is_ok() || ["log2", "log10", "zeta"].contains(&name.to_lowercase().as_str())
}

/// Whether this name belongs to a number, so that a line with it alone is no heading.
pub fn is_known_name(name: &str) -> bool {
    constant(name).is_ok() || is_function(name) || name == "I"
}
