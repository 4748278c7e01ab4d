"""The statistics of the Anonymous Bank's log, a module for each part of its chapter."""
