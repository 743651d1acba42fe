"""The exponent of linear algebra, by which costs in bits are counted."""

from gbaudit.errors import InputError


class _Default(float):
    """Tells the default from the same number when a user gives it."""


DEFAULT_OMEGA: float = _Default(2.81)  # Strassen's.


def attack_omega(omega: float) -> float:
    """Designers price attacks with ω = 2, which is the safe side, unless another is given."""
    return 2.0 if isinstance(omega, _Default) else omega


def check_omega(omega: float) -> None:
    if not 2 <= omega <= 3:
        raise InputError(f"omega, the exponent of linear algebra, must be from 2 to 3, not {omega}")
