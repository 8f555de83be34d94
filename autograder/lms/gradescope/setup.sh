#!/usr/bin/env bash
# Gradescope runs this once, to build its image. Its own harness needs the system's python3,
# so a newer Python and the libraries go beside this file, and that one is left as it is.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

if ! python3 -m pip --version > /dev/null 2>&1; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y python3-pip
fi
python3 -m pip install --target tools uv

export UV_PYTHON_INSTALL_DIR="$PWD/python" UV_NO_CACHE=1
tools/bin/uv venv --python "$(cat python-version)" venv
install=(tools/bin/uv pip install --python venv/bin/python --compile-bytecode -r requirements.txt)
# The instructor's own versions come first, but some may not be published for Linux.
"${install[@]}" -c versions.txt || "${install[@]}"

# A broken install should fail the build, not the first student's submission.
PYTHONPATH="$PWD/lib" venv/bin/python -P -c "import autograder.lms.gradescope.run"
