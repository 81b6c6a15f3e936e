"""Finds, counts, verifies and rules out Kochański's magic squares of subtraction.

Sort a line in decreasing order and add it with alternating signs: that is its residuum. In a normal
square of order n, which holds 1…n², all rows, columns and both diagonals have the same one.

>>> import subsq_sat
>>> answer = subsq_sat.solve(6, 18)
>>> answer.status
'sat'
>>> subsq_sat.verify(answer.square).valid
True
>>> subsq_sat.count(4).distinct
24488

The functions are the commands of `subsq-sat`, and their keywords are its flags. Every square that
they find has passed the core checker. What is not known is never passed off as "none" or as a
number: asking for it raises `Incomplete`.
"""

from ._answers import Answer, Conflict, Optimum, Outcome, Spectrum
from ._calls import Progress
from ._counting import count, estimate, series
from ._counts import Count, Estimate, Figure, Solutions, Tally
from ._formula import Formula
from ._listing import Squares, squares
from ._native import VERSION as _VERSION
from ._problem import Problem
from ._puzzles import Hint, Puzzle, Puzzles, Step, hint, puzzle
from ._rule import Rule
from ._solving import construct, solve, spectrum
from ._square import Square, read
from ._statistics import Family, Statistics
from ._verifying import Report, residuum, verify
from .errors import (
    DoubtfulReading,
    Error,
    FileError,
    Incomplete,
    InvalidInput,
    SolverError,
    TooLarge,
)

__version__: str = _VERSION

__all__ = [
    "Answer",
    "Conflict",
    "Count",
    "DoubtfulReading",
    "Error",
    "Estimate",
    "Family",
    "Figure",
    "FileError",
    "Formula",
    "Hint",
    "Incomplete",
    "InvalidInput",
    "Optimum",
    "Outcome",
    "Problem",
    "Progress",
    "Puzzle",
    "Puzzles",
    "Report",
    "Rule",
    "Solutions",
    "SolverError",
    "Spectrum",
    "Square",
    "Squares",
    "Statistics",
    "Step",
    "Tally",
    "TooLarge",
    "construct",
    "count",
    "estimate",
    "hint",
    "puzzle",
    "read",
    "residuum",
    "series",
    "solve",
    "spectrum",
    "squares",
    "verify",
]
