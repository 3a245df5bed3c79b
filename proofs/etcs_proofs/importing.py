"""Imports a whole package, since rules and theorems are recorded only as their modules are imported."""

import importlib
import pkgutil


def import_all(package: str) -> None:
    """Import a package and each module below it."""
    for module in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}."):
        importlib.import_module(module.name)
