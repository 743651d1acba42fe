"""MiMC: recover the key k from pairs of plaintext and ciphertext."""

from gbaudit.models.families import check_size
from gbaudit.models.instance import Instance
from gbaudit.models.parameters import Alpha, Count


def build(instance: Instance, *, rounds: Count, pairs: Count = 1, alpha: Alpha = 3) -> None:
    check_size(pairs * (rounds - 1) * instance.sbox_cost(3, alpha), pairs * (rounds - 1) + 1)
    instance.check_sbox(alpha)
    k = instance.unknown("k")
    constants = instance.randoms(rounds)
    states = []
    for pair in range(1, pairs + 1):
        s = instance.random()
        for i, c in enumerate(constants, 1):
            output = (s + k + c) ** alpha
            if i < rounds:
                s = instance.unknown(f"s{i}" if pairs == 1 else f"s{i}_{pair}", output)
                states.append(s)
            else:
                ciphertext = (output + k).known
                s = ciphertext - k
            instance.equate(output, s)
    instance.list_variables([*states, k])
