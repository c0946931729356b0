"""What goes wrong on disks: Windows' rule for open files, no room, and a process that is killed."""

import os
import signal
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it needs fork and /proc")


def open_files(folder):
    paths = set()
    for link in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            paths.add(os.readlink(link))
    return {path for path in paths if path.startswith(str(folder))}


def lock_like_windows(monkeypatch):
    """A file that is open cannot be renamed, replaced or deleted. On Windows itself, nothing is changed."""

    def refusing(action):
        def act(*paths, dir_fd=None, **options):
            base = os.readlink(f"/proc/self/fd/{dir_fd}") if dir_fd else ""
            for path in (os.path.abspath(os.path.join(base, path)) for path in paths):
                if path in open_files(path) and os.path.isfile(path):
                    raise PermissionError(13, "The file is being used by another process", path)
            return action(*paths, **options, **({"dir_fd": dir_fd} if dir_fd else {}))

        return act

    for name in ("replace", "rename", "unlink", "remove") if sys.platform == "linux" else ():
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))


@contextmanager
def room_for(size):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def was_killed(work):
    """Run `work` in a copy of this process, where it may call `die`.

    A copy lacks QGIS's threads, and hangs or crashes if one of them held a lock just then. That copy is made again.
    """
    endings = []
    for _ in range(3):
        if not (child := os.fork()):
            try:
                signal.alarm(30)
                work()
            finally:
                os._exit(0)
        endings.append(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
        if endings[-1] in (0, -signal.SIGKILL):
            return endings[-1] != 0
    raise AssertionError(f"every copy ended with a signal: {endings}")


def failing_move(number, fault):
    """An `os.replace` that calls `fault` in place of the move with this number, from 0."""
    replace, moves = os.replace, []

    def move(source, target):
        moves.extend([target] * (source != target))
        if source != target and len(moves) == number + 1:
            fault()
        replace(source, target)

    return move


def files_in(folder, hidden=True):
    """Each file's content and time, so that a rewritten copy does not pass for the original."""
    paths = (path for path in Path(folder).iterdir() if hidden or not path.name.startswith("."))
    return {path.name: path.is_file() and (path.read_bytes(), path.stat().st_mtime_ns) for path in paths}
