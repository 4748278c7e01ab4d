"""From a file with one row per interval to a staffing plan."""

from .planner import plan
from .result import Plan

__all__ = ["Plan", "plan"]
