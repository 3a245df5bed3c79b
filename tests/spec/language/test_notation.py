"""Grids are parsed strictly, and raw values become quantities."""

import pytest

from etcs_spec.language.layout import layout
from etcs_spec.language.values import m_version, raw_value, scale, signed, special, speed, system_version
from etcs_spec.language.variable import variables
from etcs_spec.language.variables import VARIABLES
from etcs_spec.notation import NotationError
from etcs_spec.vocabulary import VERSION_1_1


@pytest.mark.parametrize(
    ("grid", "fault"),
    [
        ("Q_DIR 3", "does not have 3 bits"),
        ("Q_DRI 2", "Q_DRI"),
        ("Q_DIR two", "bad row"),
        ("Q_DIR 2\n> NID_C 10", "indentation"),
        ("Q_DIR 2\nNID_C 10 Q_DIR=1", "indentation"),
        ("Q_DIR 2\n>> NID_C 10 Q_DIR=1", "indentation"),
        ("> NID_C 10 Q_NEWCOUNTRY=1", "does not come before"),
        ("Q_DIR 2\nNID_C(k) 10", "no count"),
        ("N_ITER 5\nN_ITER(k) 5\nN_ITER(k,m) 5\nNID_C(k,m,n) 10", "no count"),
    ],
)
def test_a_wrong_layout_is_refused(grid, fault):
    with pytest.raises(NotationError, match=fault):
        layout("7.4.2.2", grid, title="wrong", known=VARIABLES)


@pytest.mark.parametrize(
    "row",
    ["2 0..4 -", "2 - - 4=four", "2 - -", "2 0..3 furlong", "2 - - 0=a 0=b", "2 - - zero", "two 0..3 -"],
)
def test_a_wrong_variable_is_refused(row):
    with pytest.raises(NotationError):
        variables(f"clause variable bits range unit special\n 7.5.1.103 Q_DIR {row}")


@pytest.mark.clauses("7.5.1.129", "7.3.2.7", "7.5.1.79")
def test_quantities():
    assert [scale(raw) for raw in range(3)] == [0.1, 1, 10]
    assert speed(18) == pytest.approx(25)
    assert [signed("D_REF", raw) for raw in (0, 32767, 32768, 65535)] == [0, 32767, -32768, -1]
    assert system_version(0b001_0001) == VERSION_1_1
    assert m_version(VERSION_1_1) == 0b001_0001


def test_special_values_have_names():
    assert special("V_STATIC", 127) == "end_of_profile"
    assert special("V_STATIC", 120) is None
    assert raw_value("M_MODE", "SN") == 13
