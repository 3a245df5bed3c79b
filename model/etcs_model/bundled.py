"""The example files that come with the package."""

from functools import cache
from importlib.resources import files
from pathlib import Path


@cache
def bundled(package: str) -> dict[str, str]:
    """The text of each TOML file in a package's folder `examples`, by name."""
    found = sorted(files(package).joinpath("examples").iterdir(), key=lambda file: file.name)
    return {Path(file.name).stem: file.read_text("utf-8") for file in found if file.name.endswith(".toml")}
