"""Imitate what goes wrong on disks: Windows' rule for open files, a full disk, and a process that is killed."""

import errno
import os
import signal
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it needs fork and /proc")

_FORK_ATTEMPTS = 3
_CHILD_TIMEOUT_S = 30


def open_files(folder):
    """The paths that this process has open and that start with `folder`."""
    paths = set()
    for descriptor in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            paths.add(os.readlink(descriptor))
    return {path for path in paths if path.startswith(str(folder))}


def lock_like_windows(monkeypatch):
    """On Linux, make it an error to rename, replace or delete a file that this process has open."""
    if sys.platform != "linux":
        return
    for name in ("replace", "rename", "unlink", "remove"):
        monkeypatch.setattr(os, name, _refusing_open_files(getattr(os, name)))


def _refusing_open_files(os_function):
    def checked_function(*paths, dir_fd=None, **options):
        base_folder = ""
        if dir_fd:
            base_folder = os.readlink(f"/proc/self/fd/{dir_fd}")
            options["dir_fd"] = dir_fd
        for path in paths:
            full_path = os.path.abspath(os.path.join(base_folder, path))
            if full_path in open_files(full_path) and os.path.isfile(full_path):
                raise PermissionError(errno.EACCES, "The file is being used by another process", full_path)
        return os_function(*paths, **options)

    return checked_function


@contextmanager
def room_for(size_bytes):
    """Imitate a full disk: no file can grow beyond this size."""
    import resource  # Windows does not have this module.

    soft_limit, hard_limit = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size_bytes, hard_limit))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, (soft_limit, hard_limit))


def die():
    """Kill this process at once, with no clean-up. Call it only inside `was_killed`."""
    os.kill(os.getpid(), signal.SIGKILL)


def was_killed(work):
    """Run `work` in a forked copy of this process, and return whether it called `die`.

    The copy lacks QGIS's threads, so it hangs or crashes if one of them held a lock at the fork. It is then made again.
    """
    exit_codes = []
    for _ in range(_FORK_ATTEMPTS):
        child_id = os.fork()
        if child_id == 0:
            try:
                signal.alarm(_CHILD_TIMEOUT_S)
                work()
            finally:
                os._exit(0)
        _, status = os.waitpid(child_id, 0)
        exit_code = os.waitstatus_to_exitcode(status)
        if exit_code == 0:
            return False
        if exit_code == -signal.SIGKILL:
            return True
        exit_codes.append(exit_code)
    raise AssertionError(f"every copy ended with a signal: {exit_codes}")


def failing_move(number, fail):
    """A substitute for `os.replace` that calls `fail` just before the move with this number, counted from 0."""
    real_replace = os.replace
    move_count = 0

    def replace(source, target):
        nonlocal move_count
        # Moving a file onto itself only checks that it is not locked, so that is not counted.
        if source != target:
            move_count += 1
            if move_count == number + 1:
                fail()
        real_replace(source, target)

    return replace


def files_in(folder, hidden=True):
    """The content and modification time of each file, by name. A subfolder has the value False.

    The time is included so that a rewritten copy is not taken for the original.
    """
    files = {}
    for path in Path(folder).iterdir():
        if hidden or not path.name.startswith("."):
            files[path.name] = (path.read_bytes(), path.stat().st_mtime_ns) if path.is_file() else False
    return files
