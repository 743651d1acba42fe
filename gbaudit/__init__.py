"""Audit polynomial systems. The names below are the public API; every module is private.

>>> import gbaudit
>>> system = gbaudit.loads("x^2 + y, y^2 + 1, x*y", field="GF(7)")
>>> gbaudit.bounds(system).invariants.d_reg
2
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gbaudit._api.display import install_printers
from gbaudit._flint import load_apart_from_sage
from gbaudit._version import __version__
from gbaudit.errors import GbauditError, InputError

if TYPE_CHECKING:
    from gbaudit._api.basis import basis
    from gbaudit._api.bounds import bounds
    from gbaudit._api.estimate import estimate
    from gbaudit._api.evaluate import evaluate
    from gbaudit._api.generate import generate
    from gbaudit._api.growth import growth
    from gbaudit._api.hilbert import hilbert
    from gbaudit._api.publishing import plot, to_latex
    from gbaudit._api.solve import solve
    from gbaudit._api.substitute import substitute
    from gbaudit._api.survey import survey
    from gbaudit._api.sync import sync
    from gbaudit._api.trace import trace
    from gbaudit._api.variant import variant
    from gbaudit.algebra.polynomial import Polynomial
    from gbaudit.algebra.system import System
    from gbaudit.audit.basis import BasisResult
    from gbaudit.audit.bounds import BoundsResult
    from gbaudit.audit.estimate import EstimateResult
    from gbaudit.audit.evaluate import EvaluateResult
    from gbaudit.audit.f4 import F4Result
    from gbaudit.audit.graded import GradedResult
    from gbaudit.audit.growth.study import GrowthResult
    from gbaudit.audit.hilbert import HilbertResult
    from gbaudit.audit.solve import SolveResult
    from gbaudit.audit.survey.study import SurveyResult
    from gbaudit.audit.sync import SyncResult
    from gbaudit.audit.trace import TraceResult
    from gbaudit.engine.budget import Limits
    from gbaudit.formats.bridges.sage import from_sage, to_sage
    from gbaudit.formats.bridges.sympy import from_sympy, to_sympy
    from gbaudit.formats.loading import load, loads
    from gbaudit.formats.writing import dump, dumps
    from gbaudit.report.data.json_data import to_json

__all__ = [
    "BasisResult",
    "BoundsResult",
    "EstimateResult",
    "EvaluateResult",
    "F4Result",
    "GbauditError",
    "GradedResult",
    "GrowthResult",
    "HilbertResult",
    "InputError",
    "Limits",
    "Polynomial",
    "SolveResult",
    "SurveyResult",
    "SyncResult",
    "System",
    "TraceResult",
    "__version__",
    "basis",
    "bounds",
    "dump",
    "dumps",
    "estimate",
    "evaluate",
    "from_sage",
    "from_sympy",
    "generate",
    "growth",
    "hilbert",
    "load",
    "loads",
    "plot",
    "solve",
    "substitute",
    "survey",
    "sync",
    "to_json",
    "to_latex",
    "to_sage",
    "to_sympy",
    "trace",
    "variant",
]

# Imported on first use, so that the command line loads only what its command needs.
_HOMES = {
    "_api.basis": "basis",
    "_api.bounds": "bounds",
    "_api.estimate": "estimate",
    "_api.evaluate": "evaluate",
    "_api.generate": "generate",
    "_api.growth": "growth",
    "_api.hilbert": "hilbert",
    "_api.publishing": "plot to_latex",
    "_api.solve": "solve",
    "_api.substitute": "substitute",
    "_api.survey": "survey",
    "_api.sync": "sync",
    "_api.trace": "trace",
    "_api.variant": "variant",
    "algebra.polynomial": "Polynomial",
    "algebra.system": "System",
    "audit.basis": "BasisResult",
    "audit.bounds": "BoundsResult",
    "audit.estimate": "EstimateResult",
    "audit.evaluate": "EvaluateResult",
    "audit.f4": "F4Result",
    "audit.graded": "GradedResult",
    "audit.growth.study": "GrowthResult",
    "audit.hilbert": "HilbertResult",
    "audit.solve": "SolveResult",
    "audit.survey.study": "SurveyResult",
    "audit.sync": "SyncResult",
    "audit.trace": "TraceResult",
    "engine.budget": "Limits",
    "formats.loading": "load loads",
    "formats.bridges.sage": "from_sage to_sage",
    "formats.bridges.sympy": "from_sympy to_sympy",
    "formats.writing": "dump dumps",
    "report.data.json_data": "to_json",
}

load_apart_from_sage()
install_printers()


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names.split():
                value = getattr(import_module(f"gbaudit.{module}"), name)
                if not isinstance(value, type):
                    value = import_module("gbaudit._api.boundary").checked(value)
                return globals().setdefault(name, value)
        raise AttributeError(f"module 'gbaudit' has no attribute {name!r}")
