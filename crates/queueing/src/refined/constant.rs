//! A fitted constant. It is a plain number, except in the build of the program that fits it.

#[cfg(feature = "fit")]
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A positive constant of the model.
#[derive(Clone, Copy, Debug)]
pub struct Constant {
    #[cfg(not(feature = "fit"))]
    pub(super) value: f64,
    #[cfg(feature = "fit")]
    pub(super) bits: &'static AtomicU64,
}

impl Constant {
    /// Its value.
    #[inline(always)]
    pub fn get(self) -> f64 {
        #[cfg(not(feature = "fit"))]
        return self.value;
        #[cfg(feature = "fit")]
        f64::from_bits(self.bits.load(Relaxed))
    }

    /// Changes it for the whole process.
    #[cfg(feature = "fit")]
    pub fn set(self, value: f64) {
        self.bits.store(value.to_bits(), Relaxed);
    }
}

/// Declares constants, and under the feature `fit` the list `CONSTANTS`.
macro_rules! constants {
    ($($(#[$doc:meta])* $name:ident = $value:literal;)*) => {
        $($(#[$doc])*
        pub(crate) const $name: super::constant::Constant = super::constant::Constant {
            #[cfg(not(feature = "fit"))]
            value: $value,
            #[cfg(feature = "fit")]
            bits: {
                use std::sync::atomic::AtomicU64;
                static BITS: AtomicU64 = AtomicU64::new(f64::to_bits($value));
                &BITS
            },
        };)*

        /// Every fitted constant, by name.
        #[cfg(feature = "fit")]
        pub const CONSTANTS: &[(&str, super::constant::Constant)] = &[$((stringify!($name), $name)),*];
    };
}

pub(super) use constants;
