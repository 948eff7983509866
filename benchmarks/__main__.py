"""Runs the benchmarks named, or every one, each in a process of its own: python -m benchmarks [NAME...]"""

import os
import platform
import subprocess
import sys
from pathlib import Path

from labmpe import __version__


def main() -> int:
    scripts = sorted(Path(__file__).parent.glob("[!_]*.py"))
    every = [script.stem for script in scripts if '__name__ == "__main__"' in script.read_text(encoding="utf-8")]
    if unknown := [name for name in sys.argv[1:] if name not in every]:
        sys.exit(f"There is no benchmark {unknown[0]}. Choose from: {', '.join(every)}")
    print(f"labmpe {__version__}, Python {platform.python_version()}, {platform.platform()}, {os.cpu_count()} cores")
    failed = []
    for name in sys.argv[1:] or every:
        print(f"\n== {name}", flush=True)
        if subprocess.call([sys.executable, "-m", f"benchmarks.{name}"]):
            failed.append(name)
    if failed:
        print(f"\nDid not finish: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
