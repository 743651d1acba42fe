"""Polynomials in one variable over a finite field, in nearly linear time."""
