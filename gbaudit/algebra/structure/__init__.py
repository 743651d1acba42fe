"""What the equations show of a system without a Gröbner basis."""
