import argparse
from pathlib import Path

from labmpe.operations import backups, database


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="an earlier backup of this name is replaced")
    parser.epilog = "The server can keep running."


def run(options: argparse.Namespace) -> int:
    with database.opened(upgraded=False):
        manifest = backups.back_up(options.file)
        print(f"Backed up {database.description()} to {options.file} ({manifest.rows:,} rows).")
    return 0
