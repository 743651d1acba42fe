"""The fields that coefficients lie in, and the integers that define them."""
