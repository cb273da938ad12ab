"""Build steps: functions that fill a folder, run on any executor and kept for the next build.

A step is known by its function's source and its arguments, and an earlier step's output by its
content. So an unchanged input is not processed again, and a change stops spreading where it no
longer alters a result.
"""

import gc
import inspect
import json
import re
import shutil
import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, as_completed
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from importlib import import_module
from importlib.metadata import distributions
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import xxhash
from threadpoolctl import threadpool_limits

from shared.pack.pack import checksum

RECORD = "step.json"  # written last: a folder without it is unfinished
# New objects between two searches for cycles: more is quicker, and holds garbage for longer.
COLLECTION_THRESHOLD = 1_000_000
# A step is repeated when one of these is installed, removed or changed.
_LIBRARIES = (
    *("langcodes", "numpy", "scipy"),
    *("pymorphy3", "pymorphy3-dicts-ru", "PyStemmer", "simplemma", "stopwordsiso"),
    *("opencc", "rjieba", "sudachidict-core", "SudachiPy"),
)
_IMPORT = re.compile(
    r"^\s*(?:from|import) ((?:motjuste|services|shared)[\w.]*)(?: import (\([^)]*|.*))?", re.M
)
# Their languages are found at run time, not by an import statement.
_WHOLE_PACKAGES = ("shared.text", "shared.grammar")

Files = dict[str, dict[str, Any]]  # relative path -> size and xxh3


@dataclass(frozen=True)
class Output:
    """What a step made. `facts` is what its function returned."""

    digest: str
    folder: Path = field(compare=False)
    files: Files = field(compare=False, repr=False)
    facts: dict[str, Any] = field(compare=False)

    def __truediv__(self, name: str) -> Path:
        return self.folder / name


class Step:
    """`function(folder, *arguments, **limits)`. Limits say how to work, not what to make."""

    def __init__(
        self, function: Callable[..., dict[str, Any] | None], *arguments: Any, **limits: int
    ) -> None:
        self.function = function
        self.arguments = arguments
        self.limits = limits
        identity = [function.__qualname__, _code_digest(function), _identity(arguments)]
        self.name = f"{function.__name__}-{digest_of(identity)}"


class StepCache:
    """Runs steps, and keeps their folders for the next build."""

    def __init__(self, folder: Path, executor: Executor | None) -> None:
        self.folder = folder
        self._executor = executor
        self._used: set[str] = set()
        folder.mkdir(exist_ok=True)
        self._remove(lambda entry: not (entry / RECORD).exists() or entry.suffix == ".part")

    def run(self, steps: Mapping[Any, Step]) -> Iterator[tuple[Any, Output]]:
        """Outputs as they become ready. Steps start at once and in the order given, so give the
        longest first."""
        distinct = {step.name: step for step in steps.values()}
        self._used.update(distinct)
        done: Iterator[tuple[str, Output]]
        if self._executor is None:
            done = ((name, perform(step, self.folder)) for name, step in distinct.items())
        else:
            submit = self._executor.submit
            futures = {submit(perform, step, self.folder): name for name, step in distinct.items()}
            done = _results(futures)
        return (
            (key, output)
            for name, output in done
            for key, step in steps.items()
            if step.name == name
        )

    def forget_unused(self) -> None:
        self._remove(lambda entry: entry.name not in self._used)

    def _remove(self, unwanted: Callable[[Path], bool]) -> None:
        for entry in list(self.folder.iterdir()):
            if unwanted(entry):
                shutil.rmtree(entry, ignore_errors=True)


def _results(futures: dict[Future[Output], str]) -> Iterator[tuple[str, Output]]:
    try:
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    finally:
        for future in futures:
            future.cancel()


def perform(step: Step, cache_folder: Path) -> Output:
    """Safe to repeat, as a cluster does when it loses a worker."""
    folder = cache_folder / step.name
    if kept := _intact(folder):
        return kept
    draft = cache_folder / f"{step.name}.{uuid.uuid4().hex}.part"
    draft.mkdir()
    try:
        # It brings a BLAS of its own, which can be limited only once it is loaded.
        import_module("scipy.linalg")
        # Workers are the parallelism. One BLAS thread each also makes their sums the same wherever
        # they run.
        started = time.process_time()
        with threadpool_limits(1), _seldom_collecting():
            facts = step.function(draft, *step.arguments, **step.limits) or {}
        files = list_files(draft)
        (draft / RECORD).write_text(
            json.dumps({"files": files, "facts": facts, "seconds": time.process_time() - started})
        )
        if kept := _intact(folder):
            return kept
        shutil.rmtree(folder, ignore_errors=True)
        try:
            draft.rename(folder)
        except OSError:
            # Else a twin step finished first, with the same result.
            if not (folder / RECORD).exists():
                raise
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return _output(folder, files, facts)


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Steps make millions of small objects and few cycles; looking for cycles as usual costs a
    third of their time."""
    usual = gc.get_threshold()
    gc.set_threshold(COLLECTION_THRESHOLD)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
        gc.collect(1)


def _intact(folder: Path) -> Output | None:
    """A pack's files are hard links to these, so damage to the pack must not be built into the next
    one."""
    try:
        record = json.loads((folder / RECORD).read_bytes())
        return (
            _output(folder, record["files"], record["facts"])
            if list_files(folder) == record["files"]
            else None
        )
    except (OSError, ValueError, KeyError):
        return None


def _output(folder: Path, files: Files, facts: dict[str, Any]) -> Output:
    return Output(digest_of([files, facts]), folder, files, facts)


def digest_of(value: Any) -> str:
    return xxhash.xxh3_64_hexdigest(json.dumps(value, sort_keys=True).encode())


def list_files(folder: Path) -> Files:
    paths = sorted(path for path in folder.rglob("*") if path.is_file() and path != folder / RECORD)
    return {
        path.relative_to(folder).as_posix(): {"size": path.stat().st_size, "xxh3": checksum(path)}
        for path in paths
    }


def _identity(value: Any) -> Any:
    """An argument without the fields that say only where it lies."""
    if is_dataclass(value):
        return {
            member.name: _identity(getattr(value, member.name))
            for member in fields(value)
            if member.compare
        }
    if isinstance(value, Mapping):
        return [[_identity(key), _identity(item)] for key, item in value.items()]
    if isinstance(value, Sequence) and not isinstance(value, str):
        return [_identity(item) for item in value]
    return value.name if isinstance(value, Path) else value


@cache
def _code_digest(function: Callable[..., Any]) -> str:
    """A digest of a step's module and of the project's modules that it imports, however indirectly.
    What only the module's other steps import, inside their bodies, is left out."""
    module = Path(inspect.getfile(function)).read_text(encoding="utf-8")
    unindented = "\n".join(re.findall(r"^from [^\n(]+(?:\([^)]*\))?", module, re.M))
    sources: dict[Path, str] = {}
    pending = _imports(unindented) + _imports(inspect.getsource(function))
    while pending:
        for path in _module_files(pending.pop()):
            if path not in sources:
                sources[path] = path.read_text(encoding="utf-8")
                pending += _imports(sources[path])
    return digest_of([module, sorted(sources.values()), _library_versions()])


@cache
def _library_versions() -> list[str]:
    return [installed.version for name in _LIBRARIES for installed in distributions(name=name)]


@cache
def _imports(source: str) -> list[str]:
    """Module names, and the imported names that may be modules too."""
    return [
        parent + name
        for parent, names in _IMPORT.findall(source)
        for name in ("", *(f".{word}" for word in re.findall(r"\w+", names)))
    ]


@cache
def _module_files(module: str) -> list[Path]:
    top, *rest = module.split(".")
    spec = find_spec(top)
    path = Path(spec.origin).parent.joinpath(*rest) if spec and spec.origin else Path()
    if module in _WHOLE_PACKAGES:
        return list(path.rglob("*.py"))
    return [
        file for file in (path / "__init__.py", path.with_name(f"{path.name}.py")) if file.is_file()
    ]
