"""The systems of the benchmarks, each built from its name and a seed, or read from a file."""

import re
import subprocess
from collections.abc import Callable
from functools import cache
from pathlib import Path

import gbaudit
from benchmarks import sparse
from benchmarks.ode import ode_system
from benchmarks.processes import GBAUDIT

_SEED = 1
_CLASSICAL = ("katsura", "cyclic", "eco", "noon")
# The arguments of `generate`. A capital in a name stands for a number.
_GENERATED = {
    "dense-N": "random -n {N} -m 2n --planted --field 31",
    "square-N": "random -n {N} -m n --field 2^31-1",
    "boolean-N": "random -n {N} -m 2n --planted --field 2 --field-equations",
    **{f"{family}-N": f"{family} -n {{N}} --field 2^31-1" for family in _CLASSICAL},
    "anemoi-fR": "anemoi --rounds {R} --field 65537",
    "rescue-R": "rescue --rounds {R} --field 65519",
    "poseidon-F-R": "poseidon --rounds {R} --with full={F} --field 65519",
    **{
        f"{design}-state-W-R": f"{design} --cico 1 --rounds {{R}} --field 65519 "
        f"--with width={{W}},variables=state{more}"
        for design, more in (("poseidon", ",full=2"), ("griffin", ""), ("rescue", ""))
    },
    "minrank-S-N-R": "minrank -n {N} --with size={S},rank={R} --field 65521",
    "support-minors-S-N-R": "minrank -n {N} --with size={S},rank={R},model=sm --field 65521",
    "lwe-N": "lwe -n {N} -m 5n --field 257",
    "hfe-N": "hfe -n {N}",
    "hfe-N-D": "hfe -n {N} --with degree={D}",
}
# These take their numbers in order, and then the seed.
_BUILT: dict[str, Callable[..., gbaudit.System]] = {
    "ode-N": ode_system,
    "products-N": sparse.products,
    "independence-N-K": sparse.independence,
    "runge-kutta-S-P": sparse.runge_kutta,
}
_FIELDS = {
    "-Q": "QQ",
    "-large-p": "2^31-1",
    "-goldilocks": "goldilocks",
    "-koalabear": "koalabear",
    "-p128": "2^128-159",
    "-bn254": "bn254",
    "-p384": "2^384-317",
    "-gf256": "256",
    **{f"-gf2^{k}": f"2^{k}" for k in (16, 31, 127, 256)},
}
FORMS = (
    f"the path of a file; {', '.join(_BUILT)}; "
    f"or {', '.join(_GENERATED)}, with one of {', '.join(_FIELDS)} for another field"
)


def _pattern(form: str) -> str:
    return re.sub("[A-Z]", r"(?P<\g<0>>[0-9]+)", form)


def _arguments(name: str) -> list[str] | None:
    for form, arguments in _GENERATED.items():
        fields = "|".join(map(re.escape, _FIELDS))
        if match := re.fullmatch(f"{_pattern(form)}(?P<field>{fields})?", name):
            field = ["--field", _FIELDS[match["field"]]] if match["field"] else []
            return [*arguments.format_map(match.groupdict()).split(), *field]
    return None


def is_system(name: str) -> bool:
    is_built = any(re.fullmatch(_pattern(form), name) for form in _BUILT)
    return bool(_arguments(name)) or is_built or Path(name).is_file()


@cache
def system_file(folder: Path, name: str) -> Path:
    """A family's name wins over a file of that name, which ./NAME gives."""
    path = folder / f"{name}.txt"
    if arguments := _arguments(name):
        command = [GBAUDIT, "generate", *arguments, "--seed", str(_SEED)]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            raise ValueError(done.stderr)
        path.write_text(done.stdout)
        return path
    for form, build in _BUILT.items():
        if match := re.fullmatch(_pattern(form), name):
            path.write_text(gbaudit.dumps(build(*map(int, match.groups()), _SEED)))
            return path
    return Path(name).resolve()
