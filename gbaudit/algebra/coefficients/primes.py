"""Primality and prime powers."""

# Miller-Rabin with these bases is a proof below 2^64, and spares the import of FLINT.
_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)

# Proving a longer prime takes seconds to minutes; no composite is known to pass Baillie-PSW.
_PROOF_BITS = 400


def is_prime(n: int) -> bool:
    """Proved up to 400 bits; beyond, the Baillie-PSW test."""
    if n >= 2**64:
        import flint

        number = flint.fmpz(n)
        return bool(
            number.is_prime() if n.bit_length() <= _PROOF_BITS else number.is_probable_prime()
        )
    if n < 2 or any(n % witness == 0 for witness in _WITNESSES):
        return n in _WITNESSES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    odd = (n - 1) >> twos
    return all(
        pow(witness, odd, n) == 1 or any(pow(witness, odd << i, n) == n - 1 for i in range(twos))
        for witness in _WITNESSES
    )


def prime_power(q: int) -> tuple[int, int] | None:
    """(p, k) with q = p^k and p prime, if there is such a pair."""
    if q < 2:
        return None
    if is_prime(q):
        return q, 1
    import flint

    for k in range(q.bit_length(), 1, -1):
        root = int(flint.fmpz(q).root(k))
        if root**k == q:
            return (root, k) if is_prime(root) else None
    return None
