"""Rescue-Prime: find a preimage x of a digest of one word."""

from gbaudit.models.families import check_size
from gbaudit.models.instance import Instance
from gbaudit.models.parameters import Alpha, Count, Width
from gbaudit.models.problems.matrices import cauchy, inverse, plus, times


def build(instance: Instance, *, rounds: Count, width: Width = 2, alpha: Alpha = 3) -> None:
    # The digest is no unknown, so the last round's S-boxes have one term less.
    sboxes = (rounds - 1) * instance.sbox_cost(width + 1, alpha) + instance.sbox_cost(width, alpha)
    check_size(width * (sboxes + 3 * rounds * width), rounds * width)
    instance.check_sbox(alpha)
    mds = cauchy(instance, width)
    mds_inverse = inverse(instance, mds)
    a = [instance.unknown("x"), *[instance.constant(0)] * (width - 1)]
    for i in range(1, rounds + 1):
        # The inverse S-boxes' outputs are drawn, and c fits them: so no root has to exist.
        roots, c_prime = instance.randoms(width), instance.randoms(width)
        forward = times(mds, [word**alpha for word in a])
        c = [(root**alpha - word).known for root, word in zip(roots, forward, strict=True)]
        b = [
            word if (i, j) == (rounds, 0) else instance.unknown(f"s{i}_{j}", word)
            for j, word in enumerate(plus(times(mds, roots), c_prime))
        ]
        backward = times(mds_inverse, plus(b, [-word for word in c_prime]))
        for left, right in zip(plus(forward, c), backward, strict=True):
            instance.equate(left, right**alpha)
        a = b
