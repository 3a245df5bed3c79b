"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The command line prints it and exits with status 2."""

    def __init__(self, cause: str, *, file: object = None, place: str | None = None) -> None:
        super().__init__(": ".join(str(part) for part in (file, place, cause) if part is not None))
        self.cause = cause
        self.file = file
        self.place = place
