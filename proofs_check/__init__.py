"""Check, teach and reproduce the paper on interpolation at degenerate Lissajous nodes.

The names in `__all__` are the public interface. Other submodules are private.
"""

import importlib
from typing import TYPE_CHECKING, Any

from proofs_check.findings import Finding, Report, Verdict
from proofs_check.lesson import Lesson

if TYPE_CHECKING:
    from proofs_check import plots
    from proofs_check.claims.run import explain, verify
    from proofs_check.experiments.reproduction import reproduce
    from proofs_check.experiments.sweep.run import sweep
    from proofs_check.page import write_report
    from proofs_check.slips import errata

__all__ = [
    "Finding",
    "Lesson",
    "Report",
    "Verdict",
    "errata",
    "explain",
    "plots",
    "reproduce",
    "sweep",
    "verify",
    "write_report",
]

# Each is loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "errata": "slips",
    "explain": "claims.run",
    "plots": "plots",
    "reproduce": "experiments.reproduction",
    "sweep": "experiments.sweep.run",
    "verify": "claims.run",
    "write_report": "page",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = importlib.import_module(f"{__name__}.{_HOMES[name]}")
    return module if name == "plots" else getattr(module, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
