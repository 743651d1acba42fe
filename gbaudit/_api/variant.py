from gbaudit.algebra.system import System
from gbaudit.algebra.variants import VariantName
from gbaudit.audit.search.variants import Variants


def variant(system: System, name: VariantName) -> System:
    """The same problem in another order, under other weights, or without its linear equations.

    These are the variants that `bounds(system, search=True)` tries. One that does not apply is
    the system itself.
    """
    return Variants(system)[name]
