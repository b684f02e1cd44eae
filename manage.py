#!/usr/bin/env python
import sys

from handicap.cli.serve import manage

if __name__ == "__main__":
    manage(sys.argv[1:])
