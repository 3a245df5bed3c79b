"""The JSON Schema of a scenario file. `python -m etcs_model.scenario.schema` prints it."""

import json
from typing import Any

import msgspec

from etcs_model.scenario.format import VERSION, ScenarioFile


def schema() -> dict[str, Any]:
    """The keys in their usual spelling. What depends on the line, such as a signal's name, is not in it."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"An etcs-spec scenario, version {VERSION}",
        **msgspec.json.schema(ScenarioFile),
    }


if __name__ == "__main__":
    print(json.dumps(schema(), indent=1))
