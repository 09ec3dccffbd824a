//! The choice of vector instructions at run time.

/// Runs `work` with the widest vectors that this processor has. They reach only what is inlined into it.
///
/// Rust never fuses or reorders floating-point operations, so the result is the same on any processor.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}
