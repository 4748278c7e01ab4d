"""The one place that reads input files and writes output tables.

1. ``source`` turns a file into rows, and ``reshape`` turns other layouts into a row per item.
2. ``table`` finds the header by the names in ``headers``, and returns a ``report`` of its columns.
3. ``selection`` chooses the rows that count.
4. ``clues`` guesses what a column is, and ``measures`` reads columns and ``formulas`` over them,
   so that planning and fitting can test each guess. ``times`` and ``timeline`` read the starts.

``output`` writes results.
"""
