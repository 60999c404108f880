import errno
import os
import subprocess
import sys

import pytest

from tailcore import InputError
from tailgui.saving import atomic_write

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "work.bin"
    path.write_bytes(b"old")
    return path


def save(path, contents=b"new"):
    with atomic_write(path) as stream:
        stream.write(contents)


def in_a_child(code, path):
    prelude = "import os, sys\nfrom tailgui.saving import atomic_write\n"
    command = [sys.executable, "-c", prelude + code, str(path)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_file_changes_only_at_the_end(old):
    with atomic_write(old) as stream:
        stream.write(b"new")
        stream.flush()
        assert old.read_bytes() == b"old"
    assert old.read_bytes() == b"new"
    assert list(old.parent.iterdir()) == [old]


def test_an_error_in_the_block_passes_through_and_leaves_nothing(old):
    with pytest.raises(KeyboardInterrupt), atomic_write(old) as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_a_disk_found_full_at_the_last_moment(old, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"No space left.*free some space"):
        save(old)
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


@posix_only
def test_a_write_that_the_system_cuts_short(old):
    done = in_a_child(
        "import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))\n"
        "with atomic_write(sys.argv[1]) as stream: stream.write(bytes(100_000))",
        old,
    )
    assert "InputError" in done.stderr and "was not saved" in done.stderr
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_a_process_that_dies_while_writing(old):
    code = "with atomic_write(sys.argv[1]) as s: s.write(b'half'); s.flush(); os._exit(9)"
    assert in_a_child(code, old).returncode == 9
    assert old.read_bytes() == b"old"


@posix_only
def test_links_and_permissions_are_kept(old):
    old.chmod(0o600)
    link = old.with_name("link.bin")
    link.symlink_to(old)
    save(link)
    assert link.is_symlink()
    assert old.read_bytes() == b"new"
    assert old.stat().st_mode & 0o777 == 0o600


def test_a_read_only_file_is_not_replaced(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # root may write to anything
    with pytest.raises(InputError, match="read-only"):
        save(old)
    assert old.read_bytes() == b"old"


@posix_only
def test_the_longest_name_can_be_saved_and_a_pipe_is_left_alone(tmp_path):
    save(tmp_path / ("x" * 255))
    assert (tmp_path / ("x" * 255)).read_bytes() == b"new"
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not an ordinary file"):
        save(tmp_path / "pipe")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("no/such.bin", "no folder"), (".", "is a folder"), ("x" * 300, "not saved"), ("a\0", "null")],
)
def test_impossible_names(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        save(f"{tmp_path}/{name}")
