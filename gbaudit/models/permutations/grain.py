"""The Grain generator, from which Poseidon and Poseidon2 draw their constants."""

from collections.abc import Iterator
from itertools import compress, islice

from gbaudit.errors import InputError

# b(i + 80) is the sum of the b(i + tap).
_TAPS = (0, 13, 23, 38, 51, 62)
_LENGTH, _DROPPED = 80, 160
_WIDEST_STRIDE = 1024
_AS_FLAGS = bytes.maketrans(b"01", b"\0\1")


class Grain:
    """`sbox` is the number that the designers' script takes for the kind of S-box."""

    def __init__(self, p: int, width: int, full: int, partial: int, sbox: int) -> None:
        self._p, self._size = p, p.bit_length()
        if self._size >= 2**12:
            raise InputError("Grain gives no constants for a prime of more than 4,095 bits")
        start = f"01{sbox:04b}{self._size:012b}{width:012b}{full:010b}{partial:010b}" + "1" * 30
        self._words = self._cut(_kept_bits(start))

    def words(self, count: int) -> list[int]:
        """Each is as long as p, and may be greater."""
        return [*islice(self._words, count)]

    def constants(self, count: int) -> list[int]:
        return [*islice((word for word in self._words if word < self._p), count)]

    def _cut(self, parts: Iterator[bytes]) -> Iterator[int]:
        bits, size = b"", self._size
        for part in parts:
            bits += part
            whole = len(bits) - len(bits) % size
            yield from (int(bits[i : i + size], 2) for i in range(0, whole, size))
            bits = bits[whole:]


def _kept_bits(start: str) -> Iterator[bytes]:
    """The second bit of each pair whose first is 1, as digits, a part at a time.

    Over GF(2), squaring a recurrence spreads its taps. So with any stride that is a power of 2,
    b(i + 80*stride) is the sum of the b(i + tap*stride), which gives 18*stride new bits at once.
    """
    history, known, stride, unwanted = int(start, 2), _LENGTH, 1, _DROPPED
    while True:
        count, new = (_LENGTH - _TAPS[-1]) * stride, 0
        for tap in _TAPS:
            new ^= history >> (_TAPS[-1] - tap) * stride
        new &= (1 << count) - 1
        known = min(known + count, _LENGTH * _WIDEST_STRIDE)
        history = (history << count | new) & ((1 << known) - 1)
        if known >= 2 * _LENGTH * stride:
            stride *= 2
        bits = f"{new:0{count}b}".encode()[unwanted:]
        unwanted = max(0, unwanted - count)
        yield bytes(compress(bits[1::2], bits[::2].translate(_AS_FLAGS)))
