"""What the book's notebooks need beyond the library: figures, checks and prose.

This package serves the pages and changes with them. It is not part of the public interface.
"""

from .display import caption, num, percent, say, show, table
from .page import Page, parameters

__all__ = ["Page", "caption", "num", "parameters", "percent", "say", "show", "table"]
