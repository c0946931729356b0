#!/usr/bin/env bash
# Install what is missing, then run every check.
# Name parts to run only those: lint engine newest plugin desktop. The part "quick" is for use between commits.
set -euo pipefail
cd "$(dirname "$0")/.."
bash scripts/install_packages.sh python3-venv git
python=.venv/bin/python

install() {
  bash scripts/install_qgis.sh xvfb xauth poppler-utils
  # QGIS's bindings belong to the system's Python, and need the numpy they were built with.
  [ -x "$python" ] || /usr/bin/python3 -m venv --system-site-packages .venv
  "$python" -m pip install -q -r requirements-dev.txt "numpy==$(/usr/bin/python3 -c 'import numpy; print(numpy.__version__)')"
}

# Static checkers miss some syntax that Python 3.9 refuses, so a real one compiles every file.
compile_on_python39() {
  local python39
  if ! python39=$(bash scripts/find_python39.sh); then
    echo "NOT CHECKED: no Python 3.9 was found to compile the files with. Set PYTHON39 to one."
    return
  fi
  git ls-files -z --cached --others --exclude-standard '*.py' | xargs -0 "$python39" scripts/compile_files.py
}

style_and_types() {
  "$python" -m ruff check .
  "$python" -m ruff format --check .
  # mypy names a package after its folder, and this one can be called anything.
  local view
  view=$(mktemp -d)
  ln -s "$PWD" "$view/liqmap"
  (cd "$view" && "$OLDPWD/$python" -m mypy --config-file liqmap/pyproject.toml --cache-dir "$OLDPWD/.mypy_cache" \
    liqmap/__init__.py liqmap/plugin.py liqmap/liq_core liqmap/ui liqmap/scripts)
  rm -r "$view"
}

lint() {
  compile_on_python39
  style_and_types
  "$python" -m bandit -q -r __init__.py plugin.py liq_core ui
  "$python" -m flake8 --select QGS1,QGS3,QGS4 --extend-ignore QGS105,QGS402 __init__.py plugin.py ui
}

engine() { "$python" -m pytest tests/engine; }

newest() {
  [ -x .venv-newest/bin/python ] || /usr/bin/python3 -m venv .venv-newest
  .venv-newest/bin/python -m pip install -q --upgrade numpy pandas scipy shapely openpyxl pillow pytest pykrige jismesh
  .venv-newest/bin/python -m pip list 2>/dev/null | grep -iE '^(numpy|pandas|scipy|shapely) '
  .venv-newest/bin/python -m pytest tests/engine -W error::DeprecationWarning -W error::FutureWarning -W error::RuntimeWarning
}

plugin() { "$python" -m pytest tests/plugin; }

desktop() { "$python" scripts/desktop.py; }

# The files that are left out spend their time on real logs, large images or hundreds of damaged files.
quick_engine() {
  "$python" -m pytest tests/engine --ignore-glob '*/test_hostile_files.py' --ignore-glob '*/test_table_forms.py' \
    --ignore-glob '*/test_distant_estimates.py' --ignore-glob '*/test_tracing.py' \
    --ignore-glob '*/test_xml_import.py' --ignore-glob '*/test_chance.py' --ignore-glob '*/test_awkward_tables.py'
}

quick_plugin() {
  "$python" -m pytest tests/plugin/{test_promises,test_japanese}.py tests/plugin/styles \
    tests/plugin/toolbox/test_assess_mesh.py tests/plugin/study/test_freshness.py
}

# A lane runs its parts in order, beside the other lanes.
lanes=()
lane() {
  (for part in "$@"; do "$part"; done) >"$scratch/$1.log" 2>&1 &
  lanes+=($!)
}

wait_for_lanes() {
  local status=0
  for process in "${lanes[@]}"; do wait "$process" || status=1; done
  cat "$scratch"/*.log
  return "$status"
}

quick() {
  lane quick_engine
  lane style_and_types quick_plugin
  wait_for_lanes
}

# Libraries that start a thread for every core would only get in each other's way.
export OPENBLAS_NUM_THREADS=1
# Outputs are flushed to the disk, which on a shared machine takes longer than the tests themselves.
free_kb=$(df --output=avail /dev/shm 2>/dev/null | tail -1 || true)
scratch=$([ "${free_kb:-0}" -gt 4000000 ] && mktemp -d -p /dev/shm || mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export TMPDIR=$scratch

if [ $# -gt 0 ]; then
  install
  for part in "$@"; do "$part"; done
  exit
fi

# This part needs no QGIS, so it runs while that is being installed.
lane newest
install
lane plugin
lane lint desktop engine
wait_for_lanes
