#!/usr/bin/env python
"""The `labmpe` commands, and Django's own for development."""

import os
import sys

from labmpe.cli import COMMANDS, main

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] in COMMANDS or sys.argv[1].startswith("-"):
        sys.exit(main())
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labmpe.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line()
