import sys

from labmpe.cli import main

sys.exit(main())
