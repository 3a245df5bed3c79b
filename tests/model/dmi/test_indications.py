"""Level crossings, the pre-indication and the language on the display."""

import pytest

from etcs_model.interfaces.driver import EnterLanguage
from etcs_spec.driver.languages import Language
from etcs_spec.supervision.states import Monitoring
from etcs_spec.vocabulary import Level
from support.bench import full_supervision
from support.packets import scaled, tsr
from support.track import crossing


@pytest.mark.clauses("5.16.1.4", "5.16.1.5")
@pytest.mark.parametrize("stop_within", [None, 100])
def test_a_crossing_is_shown_from_its_target_until_the_min_safe_front_has_left_it(stop_within):
    bench = full_supervision(Level.L2, crossing(3000, stop_within=stop_within))
    while bench.out.supervision.monitoring == Monitoring.CSM:
        assert not bench.out.dmi.level_crossing
        bench.run_to(bench.position + 50, kmh=15, stride=50)
    assert bench.out.dmi.level_crossing
    bench.run_to(2950, kmh=15, stride=50)
    assert bench.stop().dmi.level_crossing
    assert bench.run_to(3020 + 11.9, kmh=15, stride=2).dmi.level_crossing
    assert not bench.run_to(3020 + 12.1, kmh=15).dmi.level_crossing


@pytest.mark.clauses("5.16.1.4")
def test_a_nearer_target_hides_it_until_its_speed_takes_over():
    bench = full_supervision(Level.L2, crossing(3000, stop_within=2500), tsr(1000, 100, 20))
    assert not bench.run_to(900, kmh=40, stride=100).dmi.level_crossing
    assert bench.out.supervision.target_kmh == 20
    assert bench.stop().dmi.level_crossing


@pytest.mark.clauses("5.16.1.5")
def test_a_crossing_that_is_protected_after_all_goes():
    bench = full_supervision(Level.L2, crossing(500))
    assert bench.out.dmi.level_crossing
    assert not bench.send(24, crossing(500, protected=True)).dmi.level_crossing


@pytest.mark.clauses("3.13.10.4.11")
def test_the_pre_indication_reaches_the_driver():
    bench, shown = full_supervision(Level.L2, eoa=4000), set()
    for place in range(100, 2600, 20):
        out = bench.run_to(place, kmh=161, stride=100)
        assert out.dmi.pre_indication == out.supervision.pre_indication
        shown.add(out.dmi.pre_indication)
    assert shown == {False, True}


@pytest.mark.clauses("3.12.3.3.1", "4.7.2")
def test_fixed_texts_follow_the_language_which_outlasts_the_power():
    anywhere = {"D_TEXTDISPLAY": 32767, "L_TEXTDISPLAY": 32767, "T_TEXTDISPLAY": 1023}
    anyhow = {
        "M_MODETEXTDISPLAY": 15,
        "M_MODETEXTDISPLAY_2": 15,
        "M_LEVELTEXTDISPLAY": 5,
        "M_LEVELTEXTDISPLAY_2": 5,
    }
    text = scaled(76, Q_TEXTCLASS=0, Q_TEXTDISPLAY=0, Q_TEXTCONFIRM=0, Q_TEXT=0, **anywhere, **anyhow)
    bench = full_supervision(Level.L2, text)
    bench.run_to(50)
    words = {bench.step(EnterLanguage(language)).dmi.texts[0].text for language in Language}
    assert len(words) == len(Language)
    assert "Level crossing not protected" in words
    bench.signal(powered=False)
    assert bench.signal(powered=True).dmi.language == Language.DUTCH
