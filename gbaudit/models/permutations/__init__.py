"""Real permutations with their designers' constants, each written as a user writes a design."""
