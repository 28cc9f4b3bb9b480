"""Check, teach and reproduce the paper on interpolation at degenerate Lissajous nodes.

The names in `__all__` are the public interface. Other submodules are private.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofs_check import plots
    from proofs_check.claims.findings import Finding, Report, Verdict
    from proofs_check.claims.run import verify
    from proofs_check.experiments.reproduction import reproduce
    from proofs_check.sweeps.run import sweep
    from proofs_check.teaching.course.write import write_course
    from proofs_check.teaching.errata import errata
    from proofs_check.teaching.lesson import Lesson, explain
    from proofs_check.teaching.report import write_report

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
    "write_course",
    "write_report",
]

# Each is loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "Finding": "claims.findings",
    "Lesson": "teaching.lesson",
    "Report": "claims.findings",
    "Verdict": "claims.findings",
    "errata": "teaching.errata",
    "explain": "teaching.lesson",
    "plots": "plots",
    "reproduce": "experiments.reproduction",
    "sweep": "sweeps.run",
    "verify": "claims.run",
    "write_course": "teaching.course.write",
    "write_report": "teaching.report",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = importlib.import_module(f"{__name__}.{_HOMES[name]}")
    return module if name == "plots" else getattr(module, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
