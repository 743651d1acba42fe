"""The attacker's choice of order: variants of one system, and which is the cheapest."""
