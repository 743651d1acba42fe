"""Parameter identification in an epidemic model: `python -m benchmarks.ode STATES [SEED]`.

The states x1..xs follow x1' = b*xs - a*x1*x3, x2' = a*x1*x3 - c2*x2, and from there on
xi' = c(i-1)*x(i-1) - ci*xi. The unknowns are the rates and the states' Taylor coefficients, of
which those of xs are observed.
"""

import sys

import gbaudit
from gbaudit.algebra.coefficients.fields import PrimeField
from gbaudit.models.instance import Instance
from gbaudit.models.problems.matrices import dot


def ode_system(states: int = 5, seed: int = 0) -> gbaudit.System:
    """Two more observations than it has rates and initial values. Needs three states or more."""
    instance = Instance(PrimeField(2**31 - 1), seed)
    rates = [instance.unknown(x) for x in ("a", "b", *(f"c{i}" for i in range(2, states + 1)))]
    a, b, *c = rates
    taylor = [[instance.unknown(f"x{i + 1}_0") for i in range(states)]]
    for k in range(1, 2 * states + 3):
        x = taylor[-1]
        infections = a * dot([row[0] for row in taylor], [row[2] for row in reversed(taylor)])
        flows = [infections, *(rate * state for rate, state in zip(c, x[1:], strict=True))]
        inflows = [b * x[-1], *flows[:-1]]
        taylor.append([])
        for i in range(states):
            slope = inflows[i] - flows[i]
            taylor[k].append(instance.unknown(f"x{i + 1}_{k}", slope * instance.constant(k) ** -1))
            instance.equate(k * taylor[k][i], slope)
    for row in taylor:
        instance.equate(row[-1], row[-1].known)
    instance.list_variables([*(x for row in reversed(taylor) for x in row), *rates])
    return instance.system(f"ode-{states}", with_secret=False)


if __name__ == "__main__":
    print(gbaudit.dumps(ode_system(*map(int, sys.argv[1:]))), end="")
