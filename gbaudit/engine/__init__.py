"""Gröbner bases: by F4, a degree at a time, and by Buchberger's algorithm, a pair at a time."""
