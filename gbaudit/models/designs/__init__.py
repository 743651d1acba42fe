"""From a permutation that is written as a Python function to its values and its equations."""
