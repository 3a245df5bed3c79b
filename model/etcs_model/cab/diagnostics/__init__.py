"""The diagnostic view of `etcs serve`. `docs/diagnostics.md` explains it."""
