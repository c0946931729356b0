#!/usr/bin/env bash
# Print the path of a Python 3.9: $PYTHON39, one on PATH, or one of pyenv's. Fails if there is none.
for python in "${PYTHON39:-}" python3.9 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.9*/bin/python; do
  if "$python" -c 'import sys; sys.exit(sys.version_info[:2] != (3, 9))' 2>/dev/null; then
    command -v "$python"
    exit 0
  fi
done
exit 1
