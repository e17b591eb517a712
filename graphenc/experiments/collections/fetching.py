"""Filling a folder with a collection's files. A file gets its name only once its checksum is right."""

import contextlib
import hashlib
import os
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from graphenc.errors import InputError, OutputError, UsageError, printable
from graphenc.experiments.collections import catalog
from graphenc.experiments.collections.catalog import File
from graphenc.experiments.collections.downloading import Downloader, Failure
from graphenc.files.paths import FilePath
from graphenc.system.machine import cache_home

_NAMED = 10  # failures in the last message


class Outcome(NamedTuple):
    file: File
    path: Path
    status: str  # present, missing, fetched, failed, or skipped since the mirror is down
    error: str | None = None


def fetch(
    collection: str | Iterable[str],
    output: FilePath,
    *,
    mirror: str | None = None,
    only: str | Iterable[str] | None = None,
) -> list[Path]:
    """Download public graphs into the folder `output`, and return their paths. Those that are there are only checked.

    collection: a name from `graphenc fetch --list`, or several.
    mirror: the URL of a copy laid out as URL/REPOSITORY/COMMIT/PATH. Default: $GRAPHENC_MIRROR, or else GitHub.
    only: a pattern of file names such as "frb30*", or several.

    Progress and credit go to stderr. If some files fail, the others are kept, and InputError says which.
    """
    files, url = catalog.chosen(collection, only), catalog.mirror_url(mirror)
    return checked(completed(surveyed(files, folder_of(output)), url))


def collection_files(
    name: str, folder: str | None, only: str | list[str] | None, mirror: str | None, download: bool
) -> list[tuple[str, str, str]]:
    """Each file's name for display, absolute path and SHA-256. Without `download`, a file may be missing."""
    files, url = catalog.chosen(name, only), catalog.mirror_url(mirror)
    outcomes = surveyed(files, folder_of(_cache() if folder is None else folder))
    checked(completed(outcomes, url) if download else outcomes)
    return [(f"{file.collection}/{file.name}", os.path.abspath(path), file.sha256) for file, path, *_ in outcomes]


def _cache() -> str:
    return os.path.join(cache_home(), "graphs")


def folder_of(given: FilePath) -> Path:
    if not isinstance(given, str | os.PathLike) or not os.fspath(given) or "\0" in os.fspath(given):
        raise UsageError(f"the folder must be a path, not {given!r}")
    folder = Path(os.path.expanduser(given))
    if os.path.lexists(folder) and not os.path.isdir(folder):
        raise OutputError(f"{folder}: is not a folder")
    return folder


def surveyed(files: list[File], folder: Path) -> list[Outcome]:
    """What the folder has now."""
    return [_found(file, folder / file.name) for file in files]


def _found(file: File, path: Path) -> Outcome:
    if not os.path.lexists(path):
        return Outcome(file, path, "missing")
    try:
        if path.is_file() and _sha256(path) == file.sha256:
            return Outcome(file, path, "present")
    except OSError as error:
        return Outcome(file, path, "failed", f"{path}: {error.strerror}")
    return Outcome(file, path, "failed", f"{path} is there with another checksum, and is left alone: move it away")


def _sha256(path: Path) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def completed(outcomes: list[Outcome], mirror: str) -> list[Outcome]:
    """The outcomes after the missing files, which share a folder, were tried."""
    missing = [outcome for outcome in outcomes if outcome.status == "missing"]
    if not missing:
        return outcomes
    folder, tried = missing[0].path.parent, {}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Beside the targets, so that a move into place is atomic.
        with tempfile.TemporaryDirectory(prefix=".graphenc-", dir=folder) as drafts:
            fetcher = _Fetcher(mirror, Path(drafts))
            for number, (file, path, *_) in enumerate(missing, 1):
                if fetcher.downloader.down:
                    tried[file] = Outcome(file, path, "skipped", f"not tried, since {mirror} seems to be down")
                else:
                    say(f"{number} of {len(missing)}: {file.name}, {readable_size(file.size)}")
                    tried[file] = fetcher.fetch(file, path)
    except OSError as error:
        raise OutputError(f"{folder}: {error.strerror or error}") from None
    for collection in dict.fromkeys(file.collection for file in tried if tried[file].status == "fetched"):
        say(f"credit for {collection}: {catalog.credit(collection)}")
    return [tried.get(outcome.file, outcome) for outcome in outcomes]


class _Fetcher:
    def __init__(self, mirror: str, drafts: Path) -> None:
        self.mirror, self.drafts, self.downloader = mirror, drafts, Downloader(say)
        self.archives: dict[str, Path | Failure] = {}

    def fetch(self, file: File, path: Path) -> Outcome:
        url, draft = file.url(self.mirror), self.drafts / "draft"
        try:
            if file.member:
                _extract(self._archive(url), file.member, draft, url)
            else:
                self.downloader.download(url, draft)
            if (found := _sha256(draft)) != file.sha256:
                raise Failure(f"{url}: refused and not kept, since its SHA-256 checksum is {found}, not {file.sha256}")
        except Failure as failure:
            say(f"{file.name} failed: {failure}")
            return Outcome(file, path, "failed", str(failure))
        if os.path.lexists(path):  # it came during the download
            return _found(file, path)
        draft.replace(path)
        return Outcome(file, path, "fetched")

    def _archive(self, url: str) -> Path:
        if url not in self.archives:
            path = self.archives[url] = self.drafts / f"archive-{len(self.archives)}"
            try:
                self.downloader.download(url, path)
            except Failure as failure:
                self.archives[url] = failure
        if isinstance(archive := self.archives[url], Failure):
            raise archive
        return archive


def _extract(archive: Path, member: str, target: Path, url: str) -> None:
    try:
        with zipfile.ZipFile(archive) as zipped, zipped.open(member) as source, open(target, "wb") as file:
            shutil.copyfileobj(source, file)
    except KeyError:
        raise Failure(f"{url}: the archive has no {member}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise Failure(f"{url}: the archive can't be read: {error}") from None


def checked(outcomes: list[Outcome]) -> list[Path]:
    """The paths, or else an error that says which files failed."""
    failed = [f"{outcome.file.name} ({outcome.error})" for outcome in outcomes if outcome.status == "failed"]
    if not failed:
        return [outcome.path for outcome in outcomes]
    parts = failed[:_NAMED] + ([f"{len(failed) - _NAMED} more"] if len(failed) > _NAMED else [])
    if skipped := [outcome for outcome in outcomes if outcome.status == "skipped"]:
        parts.append(f"{len(skipped)} {skipped[0].error}")
    raise InputError(f"{len(failed) + len(skipped)} of {len(outcomes)} files failed: {'; '.join(parts)}")


def readable_size(size: int) -> str:
    return f"{size / 1e6:.1f} MB" if size >= 999_500 else f"{max(1, round(size / 1e3))} kB"


def say(text: str) -> None:
    with contextlib.suppress(OSError):
        print(f"graphenc: fetch: {printable(text)}", file=sys.stderr)
