import argparse
from pathlib import Path

from labmpe.operations import backups, database


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a backup from this version or an earlier one")
    parser.epilog = "A database that has data is refused, and so is a damaged file."


def run(options: argparse.Namespace) -> int:
    with database.opened(upgraded=False):
        manifest = backups.restore(options.file)
        made = f"{manifest.made_at:%Y-%m-%d %H:%M} UTC"
        print(f"Restored the backup of {made} into {database.description()} ({manifest.rows:,} rows).")
    return 0
