"""A run's folder: who holds it, what in it is done, and what must make way.

A new folder opens without pandas and pyarrow, so that the search need not wait for them.
"""

import hashlib
import itertools
import logging
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from cyclo_opt.config.schema import Config
from cyclo_opt.errors import InputError
from cyclo_opt.store import files
from cyclo_opt.store.places import FRONTS, HISTORY, history_path
from cyclo_opt.version import __version__, model_digest

if TYPE_CHECKING:
    from cyclo_opt.search.front import Front

log = logging.getLogger(__name__)

EARLIER = "earlier"
_LOCK = ".cyclo-opt.lock"
# Ends a page that a run wrote. The digest covers the page and the config that it shows.
_PAGE_MARK = "\n<!-- cyclo-opt run {} -->\n"
_PAGE_MARK_FOUND = re.compile(_PAGE_MARK.format("([0-9a-f]{64})").strip().encode())
_PAGE_TAIL_BYTES = 2**16


@contextmanager
def open_run_folder(folder: Path, config: Config, *, force: bool = False) -> Iterator["RunFolder"]:
    """Hold the folder for one run. The system frees the lock however the process ends."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file. Give --out a folder.")
    lock = FileLock(folder / _LOCK, timeout=0)
    with files.writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise InputError(
                f"{folder}: is in use by another run. Wait for it to end, or give another --out."
            ) from None
    try:
        yield RunFolder(folder, config, force)
    finally:
        lock.release()


class RunFolder:
    """`fronts` holds what is done, by scenario: at first, what an earlier run left to reuse."""

    def __init__(self, folder: Path, config: Config, force: bool) -> None:
        self.folder, self.page = folder, folder / "index.html"
        self.scenarios = config.scenarios
        self.paths = {
            name: folder / FRONTS / f"{stem}.parquet"
            for name, stem in files.file_stems(self.scenarios).items()
        }
        self.fronts: dict[str, Front] = {}
        self._outdated: list[Path] = []
        self._identity = hashlib.sha256(f"{__version__}{model_digest()}".encode())
        for scenario in self.scenarios.values():
            self._identity.update(f"{scenario.name!r}{scenario.config.resolved()}".encode())

        self._refuse_strangers([*self._survey_page(), *self._survey_results()])
        for each in (folder, folder / FRONTS, folder / HISTORY):
            files.prepare_folder(each)
        if force:
            self.fronts.clear()

    def move_outdated(self) -> Path | None:
        """Move the results of any other config, seed or model aside, and return where to."""
        if not self._outdated:
            return None
        with files.writing_to(self.folder / EARLIER):
            numbered = (self.folder / EARLIER / str(number) for number in itertools.count(1))
            aside = next(path for path in numbered if not path.exists())
            for path in self._outdated:
                target = aside / path.relative_to(self.folder)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(path, target)
        self._outdated.clear()
        return aside

    def store(self, front: "Front") -> None:
        from cyclo_opt.store.fronts import write_front

        write_front(front, self.paths[front.scenario])
        self.fronts[front.scenario] = front

    def by_file(self) -> dict[Path, "Front"]:
        """The fronts in the config's order, whatever the order in which they finished."""
        return {path: self.fronts[name] for name, path in self.paths.items() if name in self.fronts}

    def write_page(self, html: str) -> None:
        body = html.encode()
        with files.atomic_path(self.page) as draft:
            draft.write_bytes(body + self._page_mark(body))

    def _page_mark(self, body: bytes) -> bytes:
        digest = self._identity.copy()
        digest.update(body)
        return _PAGE_MARK.format(digest.hexdigest()).encode()

    def _survey_page(self) -> list[Path]:
        """Note a page that is outdated or edited, and return one that is not ours."""
        if not (self.page.exists() or self.page.is_symlink()):
            return []
        if self.page.is_symlink() or not self.page.is_file():
            return [self.page]
        with files.writing_to(self.page), self.page.open("rb") as file:
            file.seek(max(0, self.page.stat().st_size - _PAGE_TAIL_BYTES))
            if not _PAGE_MARK_FOUND.search(file.read()):
                return [self.page]
            file.seek(0)
            content = file.read()
        if not content.endswith(self._page_mark(content[: -len(self._page_mark(b""))])):
            self._outdated.append(self.page)
        return []

    def _survey_results(self) -> list[Path]:
        """Note each file as done or outdated, and return those that are not ours."""
        strangers = []
        for kind, other_kind in ((FRONTS, HISTORY), (HISTORY, FRONTS)):
            for path in sorted((self.folder / kind).glob("*")):
                if path.name.startswith((".", "_")):  # pandas skips these, and we write none
                    continue
                if not _is_ours(path, twin=self.folder / other_kind / path.name):
                    strangers.append(path)
                elif not self._take_up(path):
                    self._outdated.append(path)
        return strangers

    def _take_up(self, path: Path) -> bool:
        """Whether a file is whole and belongs to this run. A front with its history is done."""
        from cyclo_opt.store.fronts import front_of
        from cyclo_opt.store.parquet import read_stamped

        try:
            table, stamp = read_stamped(path)
            if not self._belongs(path, stamp):
                return False
            if path.parent.name == FRONTS:
                front = front_of(path, table, stamp, self.scenarios[stamp["scenario"]].config)
                if front.history is not None:
                    self.fronts[front.scenario] = front
        except InputError:
            return False
        return True

    def _belongs(self, path: Path, stamp: dict[str, Any]) -> bool:
        scenario, versions = self.scenarios.get(stamp["scenario"]), stamp.get("versions")
        return (
            scenario is not None
            and path.name == self.paths[scenario.name].name
            and stamp.get("config") == scenario.config.resolved()
            and (stamp.get("group"), stamp.get("swept")) == (scenario.group, scenario.swept)
            and isinstance(versions, dict)
            and (versions.get("cyclo-opt"), versions.get("model")) == (__version__, model_digest())
        )

    def _refuse_strangers(self, strangers: list[Path]) -> None:
        needed = [self.page, *self.paths.values(), *map(history_path, self.paths.values())]
        places = {files.folded(str(path)) for path in needed}
        if in_the_way := [path for path in strangers if files.folded(str(path)) in places]:
            raise InputError(
                *(
                    f"{path}: is in the way, and no run wrote it. Move it, or give another --out."
                    for path in in_the_way[:10]
                )
            )
        if among_fronts := [path for path in strangers if path.parent == self.folder / FRONTS]:
            others = f" and {len(among_fronts) - 1} more" if among_fronts[1:] else ""
            log.warning(
                f"{among_fronts[0]}{others}: no run wrote this. It is left alone, but move it "
                "before reading the folder whole with pandas."
            )


def _is_ours(path: Path, twin: Path | None) -> bool:
    """Whether a run wrote this file under this name; a user's copy of a front is the user's.

    A file damaged past reading is known by its `twin`: the front of a history, or the reverse.
    """
    from cyclo_opt.store.parquet import ForeignFileError, read_stamp

    if path.is_symlink() or not path.is_file() or path.suffix != ".parquet":
        return False
    try:
        name = read_stamp(path).get("scenario")
    except ForeignFileError:
        return False
    except InputError:
        name = None
    if not isinstance(name, str):
        return twin is not None and _is_ours(twin, None)
    return files.folded(path.stem) in map(
        files.folded, (files.file_stem(name), files.tagged_stem(name))
    )
