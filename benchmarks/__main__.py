"""`python -m benchmarks` runs every benchmark, each in a process of its own, and prints Markdown."""

import platform
import subprocess
import sys
from pathlib import Path

from rmwis.model.machine import ALL_CORES

names = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
print(f"{ALL_CORES} cores, {platform.machine()}, Python {platform.python_version()}")
for name in sys.argv[1:] or names:
    print(f"\n## {name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
