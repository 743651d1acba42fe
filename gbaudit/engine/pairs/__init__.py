"""Buchberger's algorithm a pair at a time, for `trace` and `sync`."""
