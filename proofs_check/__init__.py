"""x"""

from proofs_check.experiments.reproduction import reproduce
from proofs_check.experiments.sweep.run import sweep
from proofs_check.page import write_report
from proofs_check.slips import errata

__all__ = ["errata", "reproduce", "sweep", "write_report"]
