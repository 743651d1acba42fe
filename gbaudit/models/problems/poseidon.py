"""Poseidon: find a preimage of a digest of width - 1 words. `rounds` counts partial rounds."""

from gbaudit.models.families import check_size
from gbaudit.models.instance import Instance
from gbaudit.models.parameters import Alpha, FullRounds, PartialRounds, Width
from gbaudit.models.problems.matrices import cauchy, inverse, plus, times


def build(
    instance: Instance,
    *,
    rounds: PartialRounds,
    full: FullRounds = 2,
    width: Width = 2,
    alpha: Alpha = 3,
) -> None:
    sbox_counts = [width] * (full // 2) + [1] * rounds + [width] * (full // 2 - 1)
    _check_size(instance, [*sbox_counts, width], alpha)
    instance.check_sbox(alpha)
    mds = cauchy(instance, width)
    state = [*(instance.unknown(f"x{j}") for j in range(width - 1)), instance.constant(0)]
    for i, sboxes in enumerate(sbox_counts, 1):
        state = plus(state, instance.randoms(width))
        for j in range(sboxes):
            state[j] = output = state[j] ** alpha
            if not output.is_constant:
                state[j] = instance.unknown(f"s{i}_{j}", output)
                instance.equate(output, state[j])
        state = times(mds, state)

    outputs = [word**alpha for word in plus(state, instance.randoms(width))]
    *digest, capacity = times(mds, outputs)
    last = [*(word.known for word in digest), instance.unknown("z", capacity)]
    for left, right in zip(outputs, times(inverse(instance, mds), last), strict=True):
        instance.equate(left, right)


def _check_size(instance: Instance, sbox_counts: list[int], alpha: int) -> None:
    """A word is a sum of a constant and the S-boxes' outputs since the last full round's inputs."""
    width, products, terms = sbox_counts[0], 0, 2
    for i, sboxes in enumerate(sbox_counts):
        products += (sboxes - (i == 0)) * instance.sbox_cost(terms, alpha)
        products += width * (sboxes + (width - sboxes) * terms)
        check_size(products, sum(sbox_counts[:-1]) + width - 1)
        terms = terms + 1 if sboxes < width else width + (i > 0)
