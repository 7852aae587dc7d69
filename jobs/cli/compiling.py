"""The notice that the solver is being compiled, without which a first plan looks hung."""

from functools import cache

from jobs.cli.output import complain


@cache
def announce_compiling() -> None:
    """From now on, says so once if numba compiles. Loading code from its cache is silent.

    This imports numba, so call it only where a search is about to start.
    """
    from numba.core import event

    class Notice(event.Listener):  # type: ignore[misc]
        said = False

        def on_start(self, _: object) -> None:
            if not self.said:
                self.said = True
                complain("Compiling the solver for its first use. This takes up to a minute.")

        def on_end(self, _: object) -> None:
            pass

    event.register("numba:compile", Notice())
