//! Flexible GMRES (Saad 1993), for a matrix that is known only by its products.

use nalgebra::DVector;

/// An approximate solution, and the norm of the residual that it leaves.
pub(super) struct Solved {
    pub(super) solution: DVector<f64>,
    pub(super) residual: f64,
    pub(super) steps: usize,
}

/// Solves `A x = target` until the residual's norm is at most `tolerance`, or for `max_steps` steps.
///
/// Given a vector, `apply` returns the direction that the preconditioner makes of it, and `A` times that.
/// A direction has `length` elements, and may carry along anything else that is linear in it.
pub(super) fn solve(
    mut apply: impl FnMut(&DVector<f64>) -> [DVector<f64>; 2],
    target: &DVector<f64>,
    length: usize,
    tolerance: f64,
    max_steps: usize,
) -> Solved {
    let size = target.norm();
    let mut solution = DVector::zeros(length);
    if size <= tolerance || !size.is_normal() {
        return Solved {
            solution,
            residual: size,
            steps: 0,
        };
    }
    let (mut basis, mut directions) = (vec![target / size], Vec::new());
    // The columns of the Hessenberg matrix, which the rotations make triangular as they come.
    let mut columns: Vec<Vec<f64>> = Vec::new();
    let mut rotations: Vec<(f64, f64)> = Vec::new();
    let mut projected = vec![size];
    for step in 0..max_steps.min(target.len()) {
        let [direction, mut next] = apply(&basis[step]);
        let mut column = Vec::with_capacity(step + 1);
        for earlier in &basis {
            let overlap = next.dot(earlier);
            next.axpy(-overlap, earlier, 1.0);
            column.push(overlap);
        }
        for (row, (cos, sin)) in rotations.iter().enumerate() {
            (column[row], column[row + 1]) = (
                cos * column[row] + sin * column[row + 1],
                cos * column[row + 1] - sin * column[row],
            );
        }
        let remainder = next.norm();
        let pivot = column[step].hypot(remainder);
        if !pivot.is_normal() {
            break;
        }
        let (cos, sin) = (column[step] / pivot, remainder / pivot);
        column[step] = pivot;
        columns.push(column);
        directions.push(direction);
        rotations.push((cos, sin));
        projected.push(-sin * projected[step]);
        projected[step] *= cos;
        if projected[step + 1].abs() <= tolerance {
            break;
        }
        basis.push(next / remainder);
    }
    let residual = projected[columns.len()].abs();
    for (step, column) in columns.iter().enumerate().rev() {
        let weight = projected[step] / column[step];
        solution.axpy(weight, &directions[step], 1.0);
        projected
            .iter_mut()
            .zip(column)
            .for_each(|(left, entry)| *left -= weight * entry);
    }
    Solved {
        solution,
        residual,
        steps: columns.len(),
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;

    #[test]
    fn agrees_with_elimination() {
        let matrix = DMatrix::from_fn(8, 8, |row, column| {
            f64::from(u8::from(row == column)) * 3.0 + ((row * 7 + column * column) as f64).sin()
        });
        let target = DVector::from_fn(8, |row, _| row as f64 - 2.5);
        let expected = matrix.clone().lu().solve(&target).unwrap();
        let solved = solve(|x| [x / 3.0, &matrix * x / 3.0], &target, 8, 1e-12, 8);
        assert!((solved.solution - expected).norm() < 1e-9);
        assert!(solved.residual < 1e-9);
    }
}
