//! The inverse of a symmetric positive definite matrix.

use nalgebra::DMatrix;

/// By halves and their Schur complement, so that nearly all the work is in matrix products, which
/// nalgebra does many times faster than its unblocked Cholesky factorisation.
pub(super) fn inverse(matrix: DMatrix<f64>) -> DMatrix<f64> {
    let size = matrix.nrows();
    if size <= 1 {
        return matrix.map(f64::recip);
    }
    let (top, bottom) = (size / 2, size - size / 2);
    let first = inverse(matrix.view((0, 0), (top, top)).into());
    let solved = &first * matrix.view((0, top), (top, bottom));
    let complement =
        matrix.view((top, top), (bottom, bottom)) - matrix.view((top, 0), (bottom, top)) * &solved;
    // Rounding must not make it asymmetric, or the error grows with each level.
    let last = inverse((&complement + complement.transpose()) * 0.5);
    let corner = -&solved * &last;
    let mut whole = matrix;
    whole
        .view_mut((0, 0), (top, top))
        .copy_from(&(first - &corner * solved.transpose()));
    whole.view_mut((0, top), (top, bottom)).copy_from(&corner);
    whole
        .view_mut((top, 0), (bottom, top))
        .copy_from(&corner.transpose());
    whole
        .view_mut((top, top), (bottom, bottom))
        .copy_from(&last);
    whole
}
