"""Hilbert series, and what semi-regularity predicts of them."""
