"""Linking that comes from a group marked as unlinked."""

import pytest

from etcs_spec.vocabulary import Mode
from support.bench import full_supervision
from support.packets import linking


@pytest.mark.clauses("3.16.2.3.1")
@pytest.mark.parametrize(("found", "mode"), [(True, Mode.FS), (False, Mode.TR)])
def test_it_counts_from_that_group_and_is_supervised(found, mode):
    bench = full_supervision()
    bench.pass_group(2, linking((200, 3)), at=100, linked=False)
    if found:
        bench.pass_group(3, at=300)
    assert bench.run_to(305).mode == Mode.FS
    assert bench.run_to(350).mode == mode
