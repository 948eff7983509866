import argparse
import os
import sys


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=8000)


def run(options: argparse.Namespace) -> int:
    from django.core.management import call_command

    import labmpe.wsgi  # noqa: F401

    call_command("migrate", verbosity=0)
    print(f"labmpe is at http://{options.host}:{options.port}/", flush=True)
    bind = f"--bind={options.host}:{options.port}"
    os.execv(sys.executable, [sys.executable, "-m", "gunicorn", bind, "--threads=8", "labmpe.wsgi"])
