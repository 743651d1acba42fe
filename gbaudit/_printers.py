"""How a system and a result print. Writers and reports stand above both, so the package hands
these functions down when it is imported.
"""

from collections.abc import Callable
from typing import Any, Literal

PRINTERS: dict[Literal["system", "text", "html"], Callable[[Any], str]] = {}
