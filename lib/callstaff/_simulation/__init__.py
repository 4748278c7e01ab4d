"""A simulation of individual callers. It shares input checks with the model, but no formula."""

from .results import Estimate, Simulation
from .run import simulate

__all__ = ["Estimate", "Simulation", "simulate"]
