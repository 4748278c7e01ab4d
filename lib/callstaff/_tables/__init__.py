"""The one place that reads input files and writes output tables.

``source`` turns a file into rows, ``headers`` finds the columns, ``table`` collects them, and
``quantities``, ``times`` and ``clocks`` interpret their cells. ``output`` writes results.
"""
