import json
import os
import tempfile
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass

import pytest
from hypothesis import settings

from proofs_check.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def lissa(capfd):
    """Run the command in this process."""

    def run(*arguments, stdin=None):
        with nullcontext() if stdin is None else standard_input(stdin):
            with pytest.raises(SystemExit) as stop:
                main([str(argument) for argument in arguments])
            return Run(stop.value.code, *capfd.readouterr())

    return run


@contextmanager
def standard_input(text):
    with tempfile.TemporaryFile() as file, open(os.dup(0)) as before:
        file.write(text.encode())
        file.seek(0)
        os.dup2(file.fileno(), 0)
        try:
            yield
        finally:
            os.dup2(before.fileno(), 0)
