#!/usr/bin/env bash
# Run suites on Python 3.9 with the oldest supported libraries. test_platforms.sh calls this.
# Usage: test_oldest.sh [engine] [plugin]. The plugin's suite needs Debian 12, whose QGIS is 3.22.
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- engine plugin
venv=.venv-oldest
python=$venv/bin/python

install_libraries() {
  local python39
  python39=$(bash scripts/find_python39.sh) || { echo "No Python 3.9 was found. Set PYTHON39 to one." >&2; exit 1; }
  # These versions of scipy and shapely have no wheel for Python 3.9, so they are compiled. That takes a quarter of an hour.
  bash scripts/install_packages.sh g++ gfortran libopenblas-dev libgeos-dev
  "$python39" -m venv --clear "$venv"
  "$python" -m pip install -q 'setuptools<58' wheel 'cython<3' 'pybind11<2.7' -c requirements-oldest.txt numpy
  FFLAGS='-fallow-argument-mismatch -fPIC' NPY_NUM_BUILD_JOBS=2 \
    "$python" -m pip install -q --no-build-isolation -r requirements-oldest.txt
  cp requirements-oldest.txt "$venv/"
}

# Debian builds QGIS's bindings for its own Python, but those of QGIS 3.22 call nothing that Python 3.9 lacks.
# They are linked into this environment under file names that any Python accepts.
link_qgis() {
  bash scripts/install_qgis.sh libgdal-dev poppler-utils
  local site package library
  site=$("$python" -c 'import site; print(site.getsitepackages()[0])')
  for package in PyQt5 qgis; do
    rm -rf "${site:?}/$package"
    cp -rs "/usr/lib/python3/dist-packages/$package" "$site/"
  done
  for library in "$site"/qgis/*.so; do mv "$library" "${library%%.cpython-*}.so"; done
  "$python" -m pip install -q --no-build-isolation "gdal==$(gdal-config --version)" PyQt5-sip==12.11.1
  # The old setuptools was needed only for compiling. The test of `pip install` needs one that reads pyproject.toml.
  "$python" -m pip install -q 'setuptools>=61,<70'
  touch "$venv/has-qgis"
}

engine() { "$python" -m pytest tests/engine; }

plugin() {
  [ -f "$venv/has-qgis" ] || link_qgis
  QGIS_PREFIX_PATH=/usr "$python" -m pytest tests/plugin
}

cmp -s requirements-oldest.txt "$venv/requirements-oldest.txt" || install_libraries
"$python" --version
"$python" -m pip list 2>/dev/null | grep -iE '^(numpy|pandas|scipy|shapely|matplotlib|openpyxl) '
status=0
for part in "$@"; do "$part" || status=1; done
exit "$status"
