"""Products in GF(2^k), where the bits of an integer are the coefficients of a polynomial."""


class CarrylessMultiplier:
    """Multiplies modulo a polynomial over GF(2) in three products of integers, as Barrett does.

    Each coefficient is spread to a character of its own, so that no carry reaches the next one.
    """

    def __init__(self, modulus: int) -> None:
        degree = modulus.bit_length() - 1
        size = 1 if degree < 2**8 else 2 if degree < 2**16 else 4  # Bytes that can count to it.
        self._codec = {1: "ascii", 2: "utf-16-be", 4: "utf-32-be"}[size]
        self._bytes, self._shift = size * degree, 8 * size * degree
        self._ones = int.from_bytes(("\1" * degree).encode(self._codec))
        self._zeros = self._ones * ord("0")
        reciprocal, rest = 0, 1 << 2 * degree
        while (excess := rest.bit_length() - 1 - degree) >= 0:
            reciprocal, rest = reciprocal | 1 << excess, rest ^ modulus << excess
        # These two lose their leading terms.
        self._reciprocal, self._tail = self._spread(reciprocal), self._spread(modulus)

    def __call__(self, a: int, b: int) -> int:
        ones, shift = self._ones, self._shift
        product = self._spread(a) * self._spread(b)
        high = product >> shift & ones
        quotient = high ^ (high * self._reciprocal >> shift & ones)
        rest = (product ^ quotient * self._tail) & ones
        return int((rest | self._zeros).to_bytes(self._bytes).decode(self._codec), 2)

    def _spread(self, a: int) -> int:
        return int.from_bytes(f"{a:b}".encode(self._codec)) & self._ones
