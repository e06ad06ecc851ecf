"""The two errors that the library raises. Their messages are written for a committee secretary."""


class BallotFileError(ValueError):
    """The ballots, or the file that holds them, cannot be read."""


class OptionError(ValueError):
    """The counting options cannot be used. `option` names the one at fault, where there is one."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option
