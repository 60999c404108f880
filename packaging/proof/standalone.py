"""The built program, run as on a machine that has nothing of ours but the archive."""

import functools
import json
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DIST = Path(os.environ.get("TAILGUI_DIST", ROOT / "dist"))
PATIENCE = 120

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="This part needs Linux.")


def unavailable(reason):
    if sys.platform == "linux" and os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


@functools.cache
def private_mounts():
    """The command that starts a program with mounts of its own, if this system allows one."""
    if not shutil.which("unshare"):
        return None
    command = ["unshare", "--mount", *([] if os.geteuid() == 0 else ["--map-root-user"])]
    trial = subprocess.run([*command, "mount", "-t", "tmpfs", "none", ROOT], capture_output=True)
    return None if trial.returncode else command


def pythons():
    """The checkout, the Python that built the program, and the system's."""
    own = {ROOT, DIST, Path(sys.prefix), Path(sys.base_prefix), Path(sysconfig.get_path("stdlib"))}
    patterns = ("bin/python3*", "lib/python3*", "lib/libpython3*", "lib/*/libpython3*")
    prefixes = {Path("/usr"), Path("/usr/local")}
    system = {each for prefix in prefixes for pattern in patterns for each in prefix.glob(pattern)}
    return (own - prefixes) | system


def r_installation():
    if not (rscript := shutil.which("Rscript")):
        return set()
    return {Path(rscript), Path(subprocess.check_output(["R", "RHOME"], text=True).strip())}


def wait_for(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}."
        time.sleep(0.1)
    return result


class Standalone:
    def __init__(self, bundle, home, folder):
        self.bundle, self.home, self.folder = bundle, home, folder

    def start(self, *arguments, program=None, hide_r=False, **variables):
        command = [str(program or self.bundle / "tailgui"), *map(str, arguments)]
        if private_mounts():
            command, variables = self._isolated(command, variables, hide_r), os.environ
        else:
            # With nothing hidden, the real home folder must be kept out of the way.
            homes = dict.fromkeys(("HOME", "USERPROFILE", "LOCALAPPDATA", "TEMP"), str(self.home))
            needed = ("SYSTEMROOT", "PROGRAMFILES")
            variables |= homes | {name: os.environ[name] for name in needed if name in os.environ}
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(command, cwd=self.folder, env=variables, encoding="utf-8", **pipes)

    def run(self, *arguments, status=0, typed="", **options):
        """What it printed, on standard output and on standard error."""
        with self.start(*arguments, **options) as process:
            try:
                output, errors = process.communicate(typed, PATIENCE)
            finally:
                process.kill()
        assert process.returncode == status, errors
        assert "Traceback" not in errors
        assert "Warning" not in errors
        return output, errors

    def json(self, *arguments, **options):
        return json.loads(self.run(*arguments, "--json", **options)[0])

    def _isolated(self, command, variables, hide_r):
        import pwd

        paths = {each.resolve() for each in pythons() | (r_installation() if hide_r else set())}
        outermost = [each for each in paths if each.exists() and not paths & set(each.parents)]
        steps = [
            ["mount", *(["-t", "tmpfs", "none"] if each.is_dir() else ["-B", "/dev/null"]), each]
            for each in outermost
        ]
        # Without HOME, programs take the home folder of the namespace's user, who is root.
        steps.append(["mount", "-B", self.home, pwd.getpwuid(0).pw_dir])
        steps.append(["exec", "env", "-i", *map("=".join, variables.items()), *command])
        script = " && ".join(shlex.join(map(str, step)) for step in steps)
        return [*private_mounts(), "sh", "-c", script]
