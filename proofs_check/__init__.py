"""Check, teach and reproduce the paper on interpolation at degenerate Lissajous nodes.

The names in `__all__` are the public interface, with the functions of `proofs_check.plots`.
Other submodules are private.
"""

import importlib
from types import ModuleType

from proofs_check.claims.run import explain, verify
from proofs_check.experiments.reproduction import reproduce
from proofs_check.experiments.sweep.run import sweep
from proofs_check.findings import Finding, Report, Verdict
from proofs_check.lesson import Lesson
from proofs_check.page import write_report
from proofs_check.slips import errata

__all__ = [
    "Finding",
    "Lesson",
    "Report",
    "Verdict",
    "errata",
    "explain",
    "reproduce",
    "sweep",
    "verify",
    "write_report",
]


def __getattr__(name: str) -> ModuleType:
    """Load the plots, and with them Matplotlib, on first use."""
    if name != "plots":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module(f"{__name__}.plots")
