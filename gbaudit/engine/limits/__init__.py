"""How a budget's limits are written, measured and enforced."""
