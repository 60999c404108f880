"""The one way to write a file: whole or not at all."""

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from tailcore import InputError

_REMEDIES = {
    errno.ENOSPC: "free some space or choose another disk",
    errno.EDQUOT: "free some space or choose another disk",
    errno.ENAMETOOLONG: "choose a shorter name",
}
_USUAL_REMEDY = "close it in other programs, or choose another name or folder"


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A binary stream whose contents replace the file once the block has ended without an error.

    Until then they go to a hidden file in the same folder, so a full disk or a kill leaves the
    old file whole.
    """
    target = checked_destination(path)
    draft = target.with_name(f".tailgui-{os.urandom(6).hex()}.part")
    with _explained(path):
        try:
            with draft.open("xb") as stream:
                # Before any data is written, so that a private file stays private.
                with suppress(OSError):
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()


def checked_destination(path: str | os.PathLike[str]) -> Path:
    """The file that saving would replace, past any links; refused if that clearly cannot work."""
    if "\0" in os.fspath(path):
        raise InputError("A file's name cannot hold a null character; choose another name.")
    with _explained(path):
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise InputError(f"There is no folder {target.parent}; create it or choose another.")
        if target.exists() and not target.is_file():
            kind = "a folder" if target.is_dir() else "not an ordinary file"
            raise InputError(f"{path} is {kind}; give the name of a file.")
        # Renaming over a read-only file would succeed, against its owner's wish.
        if not os.access(target if target.exists() else target.parent, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
    return target


@contextmanager
def _explained(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, _USUAL_REMEDY)
        raise InputError(f"{path} was not saved ({error.strerror or error}); {remedy}.") from None
