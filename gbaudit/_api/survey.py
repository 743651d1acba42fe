import os
from collections.abc import Iterable, Sequence

from gbaudit._api.arguments import as_degrees, as_field
from gbaudit.algebra.coefficients.fields import Field
from gbaudit.algebra.shapes import parse_sizes
from gbaudit.audit.survey.study import SurveyResult, run_survey
from gbaudit.engine.budget import Budget, Limits
from gbaudit.errors import Interrupted


def survey(
    n: int | str | Iterable[int],
    degrees: str | Sequence[int] | None = None,
    *,
    m: int | str | None = None,
    field: Field | str | int = 32003,
    field_equations: bool = False,
    samples: int = 100,
    seed: int = 0,
    jobs: int = 1,
    out: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    limits: Limits | None = None,
) -> SurveyResult:
    """Audits planted random systems of each size. `degrees` may follow n, as in "2x2n".

    `m` stands for so many quadrics. `out` is a file of records to append to and resume from.
    With `jobs` above 1, a script must guard its entry point with `if __name__ == "__main__"`.
    """
    result = run_survey(
        as_field(field),
        parse_sizes(str(n)) if isinstance(n, int | str) else list(n),
        as_degrees(degrees, m),
        Budget(limits),
        samples=samples,
        seed=seed,
        field_equations=field_equations,
        jobs=jobs,
        out=out,
        scheduler=scheduler,
    )
    if result.stopped == "interrupted":
        raise Interrupted(result)
    return result
