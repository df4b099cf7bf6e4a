//! The promise that released Rust code keeps compiling: a program that uses every exported item.
//!
//! Each release has a module, which is never edited afterwards. A later release adds a module with what it
//! adds. Nearly all of it is checked by the compiler and never run.

#![allow(dead_code, clippy::type_complexity, reason = "the items are there to be type-checked")]

/// The type has these traits, and may cross threads.
macro_rules! implements {
    ($type:ty $(: $($bound:path),+)?) => {
        const _: () = {
            const fn check<T: Send + Sync + Unpin $($(+ $bound)+)?>() {}
            check::<$type>()
        };
    };
}

/// Each function has this signature, for all type parameters that meet the bounds in square brackets.
macro_rules! signatures {
    ($($([$($generics:tt)*])? $($name:ident)::+ $(::<$($argument:ty),+>)?: $signature:ty;)+) => {
        $(const _: () = {
            fn check<$($($generics)*)?>() {
                let _: $signature = $($name)::+ $(::<$($argument),+>)?;
            }
        };)+
    };
}

/// The struct has these public fields.
macro_rules! fields {
    ($type:ty { $($name:ident: $field:ty),+ $(,)? }) => {
        $(const _: fn($type) -> $field = |value| value.$name;)+
    };
}

/// Each variant can be built from exactly these parts.
macro_rules! variants {
    ($type:ty { $($name:ident $(($inner:ty))? $({ $($part:ident: $kind:ty),+ })?),+ $(,)? }) => {
        const _: () = {
            type Enum = $type;
            fn build() {
                #[allow(unused_imports, reason = "some enums have no parts")]
                use crate::any;
                $(let _: Enum = Enum::$name $((any::<$inner>()))? $({ $($part: any::<$kind>()),+ })?;)+
            }
        };
    };
}

/// Each variant has at least these parts.
macro_rules! open_variants {
    ($type:ty { $($name:ident { $($part:ident: $kind:ty),* }),+ $(,)? }) => {
        const _: () = {
            type Enum = $type;
            fn read() {
                $(if let Enum::$name { $($part,)* .. } = crate::any() {
                    $(let _: $kind = $part;)*
                })+
            }
        };
    };
}

/// A value of any type, for code that is never run.
fn any<T>() -> T {
    unreachable!()
}

mod v1;
