"""A value that cannot be read."""

from xlram.study.problems import ValueProblem

__all__ = ["ValueProblem"]
