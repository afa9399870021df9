"""Ranking by prefix counts (Cover, 1973). docs/algorithms.md gives the arguments."""
