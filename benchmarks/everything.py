"""Measures all that docs/performance.md reports, and redraws its pictures.

It takes about 40 minutes, in which nothing else should run.
"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMANDS = (
    "unchosen.py --plot docs/images/unchosen.png",
    "families.py --plot docs/images/families.png",
    "speed.py large small stacks precisions one_thread rate accurate qr structured --rounds 3",
    "speed.py --plot docs/images/speed.png --rounds 1",
    "programs.py",
    "family.py",
    "relink.py build/prefix",
    "signs.py auto_table",
    "every_digit.py",
    "leading.py",
    "cluster.py",
    "updating.py window ranks",
    "papers.py",
    "limits.py",
    "interrupts.py --follow 2 --points 1",
)


def main() -> int:
    failed = []
    for command in COMMANDS:
        print(f"\n## {command}\n", flush=True)
        if subprocess.call([sys.executable, *f"benchmarks/{command}".split()], cwd=ROOT):
            failed.append(command)
    for command in failed:
        print(f"Failed: {command}", file=sys.stderr)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
