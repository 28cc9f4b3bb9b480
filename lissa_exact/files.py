"""Atomic writing, and bounded reading of the versioned JSON files."""

import json
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NoReturn

from lissa_exact import limits
from lissa_exact.errors import InputError, LimitError, excerpt

PathLike = str | os.PathLike[str]


def _checked_path(path: Any) -> str:
    if not isinstance(path, str | os.PathLike) or "\0" in (name := os.fsdecode(path)):
        raise InputError(f"expected the path of a file, not {excerpt(path)}")
    return name


@contextmanager
def atomic_writer(path: PathLike) -> Iterator[IO[bytes]]:
    """Yield a stream whose content replaces `path` only once it is complete."""
    path = _checked_path(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or a pipe must be written to, not replaced.
            with open(path, "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".lissa-{secrets.token_hex(8)}.tmp")
        try:
            with open(draft, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def require_writable(path: PathLike) -> None:
    """Refuse an output path before the long work whose result it would lose."""
    path = _checked_path(path)
    target = os.path.realpath(path)
    if os.path.isdir(target):
        problem = "it is a directory"
    elif os.path.exists(path) and not os.path.isfile(path):
        return
    elif not os.path.isdir(os.path.dirname(target)):
        problem = "its directory does not exist"
    elif not os.access(os.path.dirname(target), os.W_OK):
        problem = "its directory is not writable"
    else:
        return
    raise InputError(f"cannot write {path}: {problem}")


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_writer(path) as stream:
        stream.write(text.encode())


def read_bytes(path: PathLike, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    path = _checked_path(path)
    what = f"the size in bytes of {path}"
    content = bytearray()
    try:
        with open(path, "rb") as stream:
            limits.require_within(os.fstat(stream.fileno()).st_size, limit, what)
            while piece := stream.read(1 << 20):  # a pipe does not know its size
                content += piece
                limits.require_within(len(content), limit, what)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    return bytes(content)


def read_document(path: PathLike, kind: str, limit: int) -> dict[str, Any]:
    """A JSON object with a known `"format"` and the given `"kind"`."""
    content, name = read_bytes(path, limit), os.fspath(path)
    try:
        document = json.loads(content, parse_constant=_refuse, object_pairs_hook=unique_keys)
    except RecursionError:
        raise LimitError(f"{name} is nested far more deeply than any {kind}") from None
    except ValueError as error:
        raise InputError(f"{name} is not valid JSON: {error}") from None
    if not isinstance(document, dict) or document.get("kind") != kind:
        raise InputError(f'{name} is not a {kind}: expected an object with "kind": "{kind}"')
    version = document.get("format")
    if type(version) is not int or version not in (1, 2):
        raise InputError(
            f"{name} has format {excerpt(version)}; this release reads formats 1 and 2"
        )
    return document


def field(document: Any, key: str, *types: type) -> Any:
    """The entry `key` of a JSON object, which must have one of `types`."""
    if not isinstance(document, dict) or key not in document:
        raise InputError(f'the key "{key}" is missing')
    if type(document[key]) not in types:
        expected = " or ".join(kind.__name__ for kind in types)
        raise InputError(f'"{key}" must be of type {expected}, not {excerpt(document[key])}')
    return document[key]


def _refuse(constant: str) -> NoReturn:
    raise ValueError(f"{constant} is not a finite number")


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object hook. With a repeated key, a person and the program could read differently."""
    document = dict(pairs)
    if len(document) != len(pairs):
        raise ValueError("a key is repeated")
    return document
