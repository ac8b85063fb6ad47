"""Array types and small numeric tools that the statistical packages share."""

import hashlib
import inspect
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
_Function = TypeVar("_Function", bound=Callable[..., Any])

PER = 100_000


class CannotFitError(ValueError):
    """The data are well formed, but too few or too sparse for the model."""


def kernel(function: _Function) -> _Function:
    """Compile a loop that runs free of the GIL, and keep the machine code where possible."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    # Numba names its cache after this, and by itself sees changes in the kernel's own file alone.
    function.__qualname__ += "_" + _digest_with_imports(Path(inspect.getfile(function)))
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # a read-only install, and no home folder either
        return cast(_Function, numba.njit(**options)(function))


@cache
def _digest_with_imports(file: Path) -> str:
    sources, waiting = {}, [file]
    while waiting:
        if (own := waiting.pop()) not in sources and own.is_file():
            sources[own] = own.read_text("utf-8")
            for module in re.findall(r"^from tbcast\.([\w.]+) import", sources[own], re.M):
                path = Path(__file__).parent.joinpath(*module.split("."))
                waiting += [path.with_suffix(".py"), path / "__init__.py"]
    return hashlib.sha256("".join(sorted(sources.values())).encode()).hexdigest()[:12]


def counts_and_exposure(
    counts: ArrayLike, exposure: ArrayLike, axes: tuple[str, ...]
) -> tuple[Floats, Floats]:
    """Check a table, and give its missing cells no weight: zero count and zero exposure."""
    events, people = np.asarray(counts, dtype=float), np.asarray(exposure, dtype=float)
    if events.ndim != len(axes) or events.shape != people.shape:
        raise ValueError(
            f"counts and exposure must both be indexed [{', '.join(axes)}], "
            f"but their shapes are {events.shape} and {people.shape}"
        )
    for name, values in (("counts", events), ("exposure", people)):
        if (values < 0).any() or np.isinf(values).any():
            raise ValueError(f"{name} must be finite and not negative; use NaN for a missing cell")
    known = ~np.isnan(events) & (people > 0)
    return np.where(known, events, 0.0), np.where(known, people, 0.0)


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: float = np.nan) -> Floats:
    """Divide, giving `otherwise` where the denominator is zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        quotient = np.true_divide(numerator, denominator)
    return np.where(np.equal(denominator, 0), otherwise, quotient)


def tails(level: float) -> list[float]:
    """Give the two probabilities that bound a central interval."""
    return [(1 - level) / 2, (1 + level) / 2]
