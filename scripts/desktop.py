"""Run a script inside the real QGIS desktop, in Japanese, with the plugin installed from its zip in a new profile.

`desktop.py` alone runs tests/desktop. `desktop.py SCRIPT` runs that script's `main()`.
"""

from __future__ import annotations

import os
import site
import subprocess
import sys
import tempfile
from pathlib import Path

from build_zip import ROOT, build

SCREEN = "1366x768x24"
SECONDS = 480
# Every request for another host goes to a closed local port, so that no test can reach a real tile server.
SETTINGS = """[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[qgis]
checkVersion=false
showTips=false
[proxy]
proxyEnabled=true
proxyType=HttpProxy
proxyHost=127.0.0.1
proxyPort=9
noProxyUrls=http://127.0.0.1
"""
START = """
import faulthandler, os, runpy, sys, traceback
from qgis.PyQt.QtCore import QTimer

def start():
    status = 1
    log = sys.stdout = sys.stderr = open({log!r}, "w", encoding="utf-8", buffering=1)
    faulthandler.enable(sys.stderr)
    sys.excepthook = lambda *fault: (traceback.print_exception(*fault, file=log), os._exit(1))
    try:
        sys.path += {paths!r}
        import pyplugin_installer, qgis.utils
        qgis.utils.iface.mainWindow().setGeometry(0, 0, 1366, 768)
        pyplugin_installer.instance().installFromZipFile({archive!r})
        status = runpy.run_path({script!r})["main"]() or 0
    except BaseException:
        traceback.print_exc()
    os._exit(int(status))

QTimer.singleShot(500, start)
"""


def plugin_folder(profiles: Path) -> Path:
    folder = profiles / "profiles" / "default" / "python" / "plugins"
    folder.mkdir(parents=True)
    return folder


def main() -> int:
    import pytest

    return int(pytest.main([str(ROOT / "tests" / "desktop"), "--capture=sys", "-p", "no:faulthandler", "--tb=short"]))


def new_profile(home: Path) -> Path:
    """Make a QGIS profile under `home`, and return its folder for plugins."""
    plugins = plugin_folder(home)
    settings = plugins.parents[1] / "QGIS" / "QGIS3.ini"
    settings.parent.mkdir()
    settings.write_text(SETTINGS, encoding="utf-8")
    return plugins


def run_desktop(home: Path, code: str) -> subprocess.CompletedProcess[bytes]:
    """Start QGIS on a virtual screen with the profile under `home`, and have it run `code`."""
    starter = home / "start.py"
    starter.write_text(code, encoding="utf-8")
    screen = ["xvfb-run", "-a", "-s", f"-screen 0 {SCREEN}", "timeout", str(SECONDS)]
    qgis = ["qgis", "--nologo", "--noversioncheck", "--lang", "ja", "--profiles-path", str(home)]
    environment = {
        **os.environ,
        "QT_QPA_PLATFORM": "xcb",
        "XDG_RUNTIME_DIR": str(home),
        "LANG": "C.UTF-8",
        "PATH": "/usr/bin:/bin",
    }
    # Users' Python keeps its compiled files from one start to the next.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return subprocess.run([*screen, *qgis, "--code", str(starter)], env=environment, capture_output=True, check=False)


def launch(script: Path) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        new_profile(home)
        paths = [str(ROOT), str(ROOT / "scripts"), str(ROOT / "tests"), *site.getsitepackages()[:1]]
        log = home / "log.txt"
        done = run_desktop(home, START.format(log=str(log), paths=paths, archive=str(build(home)), script=str(script)))
        print(log.read_text(encoding="utf-8") if log.exists() else "QGIS did not start.")
        if done.returncode:
            print(done.stderr.decode(errors="replace")[-3000:], f"QGIS ended with status {done.returncode}.")
        return done.returncode


if __name__ == "__main__":
    sys.exit(launch(Path(sys.argv[1] if len(sys.argv) > 1 else __file__).resolve()))
