#!/usr/bin/env python3
"""Django's own commands; the same as `hustings manage`."""

from hustings.cli.manage import manage

if __name__ == "__main__":
    manage()
