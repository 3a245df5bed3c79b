"""The tables of the SRS, as its transcription in the shared folder has them."""

import re


def tables(shared, prefix):
    """The tables of the file that starts with `prefix`: each a list of rows of cells, the header first."""
    [path] = (shared / "standards/subset-026-v3.3.0").glob(f"{prefix}*.md")
    text = re.sub(r" *<!--.*?-->|\[\^\d+\]", "", path.read_text("utf-8"))
    return [
        [
            [cell.strip() for cell in line.split("|")[1:-1]]
            for line in block.splitlines()
            if "|---" not in line
        ]
        for block in re.findall(r"(?:^\|.*\n?)+", text, re.MULTILINE)
    ]


def table(shared, prefix, heading):
    """The rows of the table whose first header cell starts with `heading`, without rows that are titles."""
    [found] = [rows for rows in tables(shared, prefix) if rows[0][0].startswith(heading)]
    return [row for row in found[1:] if not row[0].startswith("**")]
