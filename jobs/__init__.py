"""Settings, the weekly run, the scheduler and the command line.

The public interface is the `safeweek` command and safeweek.toml. No Python name here is public.
"""

__all__: list[str] = []
