//! The pages whose examples in Rust run as doctests.

#[doc = include_str!("../../../README.md")]
mod readme {}

#[doc = include_str!("../../../docs/curves.md")]
mod curves {}

#[doc = include_str!("../../../docs/factor.md")]
mod factor {}

#[doc = include_str!("../../../docs/fields.md")]
mod fields {}

#[doc = include_str!("../../../docs/inspect.md")]
mod inspect {}

#[doc = include_str!("../../../docs/reals.md")]
mod reals {}

#[doc = include_str!("../../../docs/textbook.md")]
mod textbook {}
