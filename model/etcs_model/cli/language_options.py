"""The options that `etcs decode` and `etcs encode` share."""

from typing import Final

import click

from etcs_model.codec import Kind
from etcs_spec.vocabulary import VERSION_1_0, VERSION_1_1, VERSION_2_0

VERSIONS: Final = {str(version): version for version in (VERSION_1_0, VERSION_1_1, VERSION_2_0)}
JSON_FORMAT: Final = 1

kind_option = click.option(
    "--kind",
    required=True,
    type=click.Choice([kind.value for kind in Kind], case_sensitive=False),
    help="What the bits are.",
)
version_option = click.option(
    "--system-version",
    type=click.Choice(list(VERSIONS)),
    help="Of a radio message or a packet without a header. A telegram states its own.  [default: 2.0]",
)
