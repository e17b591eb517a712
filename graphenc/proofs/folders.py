"""A certificate's folder appears whole or not at all: it is written as a draft beside its place, and then renamed."""

import os
import shutil
from pathlib import Path

from graphenc.errors import Error, OutputError
from graphenc.files.drafts import draft_for, rename
from graphenc.proofs.checker.claim import MANIFEST, SOLUTION, files_of, read_claim

_OURS = {MANIFEST, SOLUTION, *files_of("drat"), *files_of("veripb3")}


def check_place(folder: str) -> None:
    """It must be new, empty or an earlier certificate, so that nothing of the user's is lost."""
    target = os.path.realpath(folder)
    parent = os.path.dirname(target)
    try:
        names = set(os.listdir(target)) if os.path.lexists(target) else set()
    except OSError as error:
        raise OutputError(f"{folder}: {error.strerror}") from None
    if names - _OURS or (names and not _is_certificate(target)):
        raise OutputError(f"{folder}: holds {min(names - _OURS or names)}: give --proof a folder of its own")
    if target == os.path.realpath(os.curdir) or os.path.ismount(target):
        raise OutputError(f"{folder}: can't be replaced whole: give --proof a folder inside it")
    if not os.path.isdir(parent):
        raise OutputError(f"{folder}: the folder above it does not exist")
    if not os.access(parent, os.W_OK):
        raise OutputError(f"{folder}: the folder above it is not writable")


def _is_certificate(folder: str) -> bool:
    try:
        read_claim(Path(folder))
    except Error:
        return False
    return True


def put_in_place(draft: str, folder: str) -> None:
    check_place(folder)
    target = os.path.realpath(folder)
    earlier = draft_for(folder)
    try:
        if os.path.exists(target):
            rename(target, earlier)
        rename(draft, target)
    except OSError as error:
        raise OutputError(f"{folder}: {error.strerror}") from None
    finally:
        if os.path.exists(earlier) and not os.path.exists(target):
            rename(earlier, target)
        shutil.rmtree(earlier, ignore_errors=True)
