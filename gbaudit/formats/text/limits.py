"""How much a reader takes on. Every refusal here has the word "limit" in it."""

from gbaudit.errors import InputError

# Bytes of input, after decompression.
SIZE_LIMIT = 256 * 2**20

NESTING_LIMIT = 150
VARIABLE_LIMIT = 10_000
NAME_LIMIT = 200
POLYNOMIAL_LIMIT = 1_000_000

# Digits of an integer, a numerator or a denominator. The gcds of longer ones take seconds.
DIGIT_LIMIT = 100_000

# Bits of a field's order.
FIELD_BITS_LIMIT = 4096

# Terms that one product or power may expand to.
TERM_LIMIT = 1_000_000

# Distinct monomials times variables: a System holds each monomial as a tuple of all exponents.
EXPONENT_TABLE_LIMIT = 50_000_000

# A step is about one product of two small terms.
STEP_LIMIT = 20_000_000
STEPS_PER_CHARACTER = 20


def over_limit(what: str, limit: int, unit: str) -> InputError:
    return InputError(f"{what} is over the limit of {limit:,} {unit}")


class Allowance:
    """The arithmetic left to one input, so that many allowed products cannot add up to hours."""

    def __init__(self, characters: int) -> None:
        self._limit = self._left = STEP_LIMIT + STEPS_PER_CHARACTER * characters

    def spend(self, steps: int) -> None:
        if steps > self._left:
            self.require(steps)
        self._left -= steps

    def require(self, steps: int) -> None:
        """Refuses at once what would run out of steps on the way."""
        if steps > self._left:
            raise over_limit("the work of expanding this input", self._limit, "steps")
