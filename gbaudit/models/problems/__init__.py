"""Ciphers with drawn constants, and hard problems: a file to each, built around a secret."""
