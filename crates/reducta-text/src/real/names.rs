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
        _ if is_function(name) => return Err(format!("`{name}` needs an argument in brackets")),
        _ => return Err(format!("unknown name `{name}`; the constants are pi, e, phi, euler and catalan")),
    })
}

/// The functions that a name applies, one after the other.
pub fn functions(name: &str) -> Result<&'static [Function], String> {
    use Function::*;
    let name = name.to_lowercase();
    Ok(match name.strip_prefix("arc").map_or(name.clone(), |rest| format!("a{rest}")).as_str() {
        "abs" => &[Abs],
        "sqrt" => &[Sqrt],
        "cbrt" | "cuberoot" => &[Cbrt],
        "exp" => &[Exp],
        "log" | "ln" => &[Ln],
        "sin" => &[Sin],
        "cos" => &[Cos],
        "tan" => &[Tan],
        "sec" => &[Cos, Reciprocal],
        "csc" => &[Sin, Reciprocal],
        "asin" => &[Asin],
        "acos" => &[Acos],
        "atan" => &[Atan],
        "asec" => &[Reciprocal, Acos],
        "acsc" => &[Reciprocal, Asin],
        "acot" => &[Reciprocal, Atan],
        "sinh" => &[Sinh],
        "cosh" => &[Cosh],
        "tanh" => &[Tanh],
        "sech" => &[Cosh, Reciprocal],
        "csch" => &[Sinh, Reciprocal],
        "coth" => &[Tanh, Reciprocal],
        "asinh" | "arsinh" => &[Asinh],
        "acosh" | "arcosh" => &[Acosh],
        "atanh" | "artanh" => &[Atanh],
        "asech" => &[Reciprocal, Acosh],
        "acsch" => &[Reciprocal, Asinh],
        "acoth" => &[Reciprocal, Atanh],
        "gamma" => &[Gamma],
        _ => {
            return Err(format!(
                "unknown function `{name}`; the functions are sqrt, cbrt, exp, log, log2, log10, abs, gamma, polylog, \
                 zeta, and the circular and hyperbolic ones with their inverses, such as sin and atanh"
            ));
        }
    })
}

/// Whether this is the name of a function that can be read.
pub fn is_function(name: &str) -> bool {
    functions(name).is_ok()
        || ["log2", "log10", "zeta", "cot", "polylog"].contains(&name.to_lowercase().as_str())
}

/// Whether this name belongs to a number, so that a line with it alone is no heading.
pub fn is_known_name(name: &str) -> bool {
    constant(name).is_ok() || is_function(name) || name == "I"
}
