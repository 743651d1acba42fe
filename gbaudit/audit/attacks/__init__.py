"""What each attack on a system costs at most, in bits: log2 of its field operations."""
