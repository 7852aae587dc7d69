"""Where the home is. Light on imports, as the health check needs it every minute."""

import os
from pathlib import Path


def home_folder() -> Path:
    """The folder that SAFEWEEK_HOME names, or else the current one."""
    return Path(os.environ.get("SAFEWEEK_HOME") or ".").expanduser().absolute()
