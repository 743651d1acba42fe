"""The names of the variants of a system. audit/search/variants.py makes them."""

from typing import Literal, get_args

VariantName = Literal["given", "reversed", "free-first", "free-last", "linear", "step-weights"]
VARIANTS: tuple[VariantName, ...] = get_args(VariantName)
