"""Ordinary tables of many kinds and languages, each with its highest EIRP, its distance and its number of radios.

The tables are made up, and their figures are model-labelled.
"""

import json
from decimal import Decimal
from pathlib import Path

from labmpe.exposure import BadInput
from tests.tabular.samples import rows_of

LINES = Path(__file__).with_name("ordinary_tables.jsonl").read_text(encoding="utf-8").splitlines()
TABLES = {table["name"]: table for table in map(json.loads, LINES)}


def read(table):
    """Its rows, or None if the preview asks."""
    gain_dbi = Decimal(table["gain_dbi"]) if table["gain_dbi"] else None
    try:
        return rows_of(table["text"].encode(table["encoding"] or "utf-8"), gain_dbi=gain_dbi, asks_about_notes=True)
    except BadInput:
        return None
