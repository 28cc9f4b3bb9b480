"""Run pairs on local processes."""

import ctypes
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import Pipe
from typing import Any

import loky

from lissa_exact.errors import InputError
from proofs_check.sweeps.attempts import Failure, Job, Outcome, Outcomes, attempt
from proofs_check.sweeps.plan import Pair

_ONE_THREAD = {
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "BLIS")},
    "VECLIB_MAXIMUM_THREADS": "1",
}
_PR_SET_PDEATHSIG = 1


def run_on_processes(job: Job, pairs: Sequence[Pair], workers: int | None = None) -> Outcomes:
    """A pair whose worker dies is tried once more, since the cause may lie elsewhere."""
    waiting = deque(pairs)
    running: dict[Future[Outcome], tuple[_Worker, Pair]] = {}
    retried: set[Pair] = set()
    with ExitStack() as stack:
        lifeline, _ = map(stack.enter_context, Pipe(duplex=False))

        def feed(worker: _Worker) -> None:
            if waiting:
                pair = waiting.popleft()
                running[worker.start(job, pair)] = worker, pair

        for _ in range(min(workers or loky.cpu_count(), len(pairs))):
            worker = _Worker(lifeline)
            stack.callback(worker.stop)
            feed(worker)
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                worker, pair = running.pop(future)
                has_died = future.exception() is not None
                if has_died:
                    worker.stop()
                if has_died and pair not in retried:
                    retried.add(pair)
                    waiting.appendleft(pair)
                    feed(worker)
                    continue
                feed(worker)  # first, so that it does not idle while the row is written
                if has_died:
                    yield Failure(*pair, "its worker died twice, perhaps for lack of memory")
                else:
                    yield future.result()


class _Worker:
    """A pool of one process: a death then names its pair, and disturbs no other.

    loky's processes do not import the caller's script, so that needs no `__main__` guard.
    """

    def __init__(self, lifeline: Any) -> None:
        self._lifeline = lifeline
        self._pool: Any = None
        self._latest: Future[Outcome] | None = None

    def start(self, job: Job, pair: Pair) -> Future[Outcome]:
        if self._pool is not None:
            try:
                return self._submit(job, pair)
            except BrokenExecutor:  # it died between two pairs
                self.stop()
        try:
            self._pool = loky.ProcessPoolExecutor(
                1, initializer=_die_with_parent, initargs=(self._lifeline,), env=_ONE_THREAD
            )
            with _interrupts_blocked():
                return self._submit(job, pair)
        except (OSError, RuntimeError, AssertionError) as error:
            raise InputError(
                f"cannot start a worker process: {error}; ask for fewer workers, or for 1"
            ) from None

    def _submit(self, job: Job, pair: Pair) -> Future[Outcome]:
        future: Future[Outcome] = self._pool.submit(attempt, job, pair)
        self._latest = future
        return future

    def stop(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(kill_workers=self._latest is None or not self._latest.done())
            self._pool = None


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """A process inherits this mask, so Ctrl-C cannot break it off while it is still importing."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        yield


def _die_with_parent(lifeline: Any) -> None:
    """Only the parent holds the other end of `lifeline`, which closes however the parent ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C for all
    if sys.platform == "linux":  # the thread below has to wait for a long FLINT call to return
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
