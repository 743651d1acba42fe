"""Triangular systems, solved by resultants with no Gröbner basis."""
