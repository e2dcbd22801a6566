"""A lock on a path, held by the operating system, so that it ends with its process."""

import errno
import os
import sys
from contextlib import suppress
from pathlib import Path

from pytsclust.core._warnings import warn

_TAKEN = (errno.EAGAIN, errno.EACCES, errno.EDEADLK)
_descriptors: set[int] = set()

if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

else:
    import fcntl

    def _lock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def _leave_locks_to_parent() -> None:
        """Keep a forked worker that outlives its parent from holding the parent's locks."""
        while _descriptors:
            os.close(_descriptors.pop())

    os.register_at_fork(after_in_child=_leave_locks_to_parent)


class LockTaken(Exception):
    """Another process or thread holds the lock."""


class FileLock:
    """Holds the file `path`, which exists only meanwhile. It never waits."""

    def __init__(self, path: Path) -> None:
        self._path = path
        while True:
            self._descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
            _descriptors.add(self._descriptor)
            try:
                _lock(self._descriptor)
            except OSError as error:
                if error.errno in _TAKEN:
                    self._close()
                    raise LockTaken from None
                warn(f"{path.parent} offers no file locks. Start only one run at a time there.")
            if self.is_held():
                return
            self._close()  # its last holder removed the file just after we opened it

    def is_held(self) -> bool:
        """Whether the file is still in place. Once it is deleted, another can take the lock."""
        return self._descriptor in _descriptors and is_at(self._path, os.fstat(self._descriptor))

    def release(self) -> None:
        if sys.platform == "win32":  # which deletes a file only if nobody has it open
            self._close()
            with suppress(OSError):
                self._path.unlink()
        else:
            if self.is_held():
                with suppress(OSError):
                    self._path.unlink()
            self._close()

    def _close(self) -> None:
        if self._descriptor in _descriptors:
            _descriptors.remove(self._descriptor)
            os.close(self._descriptor)


def is_at(path: Path, opened: os.stat_result) -> bool:
    """Whether `path` still names the file that was opened."""
    try:
        return os.path.samestat(path.stat(), opened)
    except OSError:
        return False
