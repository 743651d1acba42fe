"""Monomials, polynomials and systems."""
