"""The source of an earlier release, from git's history."""

import io
import subprocess
import zipfile
from pathlib import Path

COMMITS = {"1.0.0": "1cce82fa8e2b036a13e3f0c9bef20686c87e878b"}


def unpack(version, folder):
    """False where this copy of the repository has no history."""
    command = ["git", "archive", "--format=zip", COMMITS[version]]
    try:
        archive = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return False
    with zipfile.ZipFile(io.BytesIO(archive.stdout)) as files:
        for entry in files.infolist():
            Path(files.extract(entry, folder)).chmod(entry.external_attr >> 16 & 0o777 or 0o755)
    return True
