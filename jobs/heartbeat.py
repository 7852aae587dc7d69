"""The file that a running scheduler keeps touching."""

import time
from pathlib import Path

HEARTBEAT_SECONDS = 30
_BEATS_THAT_MAY_BE_MISSED = 5


def heartbeat_file(folder: Path) -> Path:
    return folder / "serve.heartbeat"


def scheduler_running(folder: Path) -> bool:
    try:
        age = time.time() - heartbeat_file(folder).stat().st_mtime
    except OSError:
        return False
    return age < HEARTBEAT_SECONDS * _BEATS_THAT_MAY_BE_MISSED
