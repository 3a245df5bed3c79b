"""`etcs prove`."""

import click

from etcs_proofs.prover import prove as prove_one
from etcs_proofs.statements import ours


@click.command()
@click.argument("names", nargs=-1)
def prove(names: tuple[str, ...]) -> None:
    """Prove theorems about the specification that runs."""
    for claim in ours():
        if not names or claim.name in names or claim.statement.__module__.rpartition(".")[2] in names:
            click.echo(prove_one(claim))
