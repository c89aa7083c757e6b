"""Arithmetic that gives the same last digit on every computer.

NumPy's `@`, `solve`, `exp` and `log` pick their code to suit the processor, and so
round differently from one machine to the next. A search or a network's training can
magnify that last digit into several per cent of a forecast. The functions here use only
+, -, × and ÷, in a fixed order, and every computer rounds those alike.

Read them as `@`, `solve`, `exp` and `log`. You need nothing else from this file.
"""

import math
from decimal import Context, Decimal

import numpy as np

from forecastlib.models.compiling import compiled
from forecastlib.series import Array

_LARGEST_EXPONENT = 40  # beyond this, an activation is flat to the last digit
_MARKS_PER_UNIT = 32
_LOG_OF_2 = 0.6931471805599453


def _table_of_exponentials() -> Array:
    """e^x for x from -40 to 40 in steps of 1/32, worked out in 40 decimal digits."""
    decimals = Context(prec=40)
    factor = decimals.exp(decimals.divide(1, _MARKS_PER_UNIT))
    value = decimals.exp(Decimal(-_LARGEST_EXPONENT))
    table = []
    for _ in range(2 * _LARGEST_EXPONENT * _MARKS_PER_UNIT + 1):
        table.append(float(value))
        value = decimals.multiply(value, factor)
    return np.array(table)


_EXPONENTIALS = _table_of_exponentials()


@compiled
def exp(x: float) -> float:
    """e^x, with x held between -40 and 40.

    e^x = e^m e^r, where m is the table's nearest mark, and e^r = 1 + r + r²/2! + ...
    """
    if x > _LARGEST_EXPONENT:
        return _EXPONENTIALS[-1]
    if x < -_LARGEST_EXPONENT:
        return _EXPONENTIALS[0]
    if x != x:  # only NaN differs from itself
        return x
    mark = int((x + _LARGEST_EXPONENT) * _MARKS_PER_UNIT + 0.5)
    r = x - (mark / _MARKS_PER_UNIT - _LARGEST_EXPONENT)
    square = r * r
    second_and_third = 1 / 2 + r * (1 / 6)
    fourth_to_sixth = 1 / 24 + r * (1 / 120) + square * (1 / 720)
    series = r + square * (second_and_third + square * fourth_to_sixth)  # e^r - 1
    return _EXPONENTIALS[mark] + _EXPONENTIALS[mark] * series


@compiled
def sum_of_logs(values: Array) -> float:
    """log(values[0]) + log(values[1]) + ..., which is the log of their product.

    The product is kept as fraction × 2^power, so that it cannot overflow. Then

        log(fraction) = 2 (z + z³/3 + z⁵/5 + ...), z = (fraction - 1) / (fraction + 1)
    """
    fraction = 1.0
    power = 0
    for i in range(len(values)):
        if not 0 < values[i] < math.inf:
            return math.nan
        fraction *= values[i]
        while fraction > 1.4:
            fraction /= 2
            power += 1
        while fraction < 0.7:
            fraction *= 2
            power -= 1
    z = (fraction - 1) / (fraction + 1)
    series = 0.0
    for odd in range(23, 0, -2):
        series = 1 / odd + z * z * series
    return 2 * z * series + power * _LOG_OF_2


@compiled
def dot(one: Array, other: Array) -> float:
    """one @ other, for two vectors."""
    total = 0.0
    for i in range(len(one)):
        total += one[i] * other[i]
    return total


def weighted_sum(weights: Array, rows: Array) -> Array:
    """weights @ rows: the rows of a table added up, each times its weight."""
    total = np.zeros(rows.shape[1])
    _add_rows(weights, np.ascontiguousarray(rows), total)
    return total


@compiled
def _add_rows(weights: Array, rows: Array, total: Array) -> None:
    for row in range(len(rows)):
        weight = weights[row]
        for column in range(len(total)):
            total[column] += weight * rows[row, column]


def cross_products(table: Array) -> Array:
    """table.T @ table, which the textbooks write X'X."""
    columns = table.shape[1]
    products = np.zeros((columns, columns))
    _add_products(np.ascontiguousarray(table), products)
    return products


@compiled
def _add_products(table: Array, products: Array) -> None:
    for row in range(len(table)):
        for i in range(len(products)):
            value = table[row, i]
            for j in range(i + 1):
                products[i, j] += value * table[row, j]
    # X'X is symmetric, so its upper half is a copy of the lower.
    for i in range(len(products)):
        for j in range(i):
            products[j, i] = products[i, j]


def solve(matrix: Array, right_side: Array) -> Array:
    """The x for which matrix @ x = right_side. It is not finite if there is none."""
    solution = np.array(right_side, dtype=float)
    working_copy = np.array(matrix, dtype=float, order="C")
    _eliminate(working_copy, solution)
    return solution


@compiled
def _eliminate(matrix: Array, x: Array) -> None:
    """Gaussian elimination with partial pivoting. `x` begins as the right side."""
    size = len(x)
    for column in range(size):
        # Swap the row with the largest entry in this column into place.
        pivot = column
        for row in range(column + 1, size):
            if abs(matrix[row, column]) > abs(matrix[pivot, column]):
                pivot = row
        for j in range(size):
            held = matrix[column, j]
            matrix[column, j] = matrix[pivot, j]
            matrix[pivot, j] = held
        held = x[column]
        x[column] = x[pivot]
        x[pivot] = held
        # Take a share of that row from each row below, to leave zeros in this column.
        for row in range(column + 1, size):
            share = matrix[row, column] / matrix[column, column]
            if share != 0:  # a seasonal model's equations are mostly zeros
                for j in range(size):
                    matrix[row, j] -= share * matrix[column, j]
                x[row] -= share * x[column]
    # The matrix is now a triangle, so solve from the last row up.
    for row in range(size - 1, -1, -1):
        for j in range(row + 1, size):
            x[row] -= matrix[row, j] * x[j]
        x[row] /= matrix[row, row]
