import sys

from satyapan.cli import main

sys.exit(main())
