"""Reading a scenario, and refusing one whose parts do not fit together."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from string import ascii_uppercase
from typing import Any, TypeVar

from msgspec.structs import asdict, replace

from etcs_model.checking import Checker, UnknownKeyError, suggestion
from etcs_model.errors import InputError
from etcs_model.files import parse_toml
from etcs_model.locating import key_lines, line_of
from etcs_model.scenario import actions
from etcs_model.scenario.conditions import RADIO_KEYS, Condition, given_keys
from etcs_model.scenario.format import (
    MAX_ENTRIES,
    VERSION,
    Event,
    Expectation,
    Scenario,
    ScenarioFile,
    TrainEntry,
    vehicle_of,
)
from etcs_model.scenario.naming import as_named, line_as_named
from etcs_model.trackside.checks import require, require_known
from etcs_model.trackside.commands import Command, ImposeTsr, RevokeTsr
from etcs_model.trackside.telegrams import hex_digits
from etcs_model.trackside.world import World
from etcs_model.train.brakes import declared_brakes
from etcs_spec.language.versions import language_of

_ForTrain = TypeVar("_ForTrain", Event, Expectation)
_ENDS = {"once": ("by_m", "by_s"), "always": ("to_m", "to_s"), "never": ("to_m", "to_s"), "at_end": ()}


def read_scenario(text: str, name: str, file: object) -> Scenario:
    """A scenario from TOML. Errors name the file and the line."""
    document = parse_toml(text, file)
    lines = key_lines(text)
    try:
        scenario = checked_scenario(document, name)
    except InputError as error:
        place = error.place or ""
        key = f"{place}.{error.key.strip()}".lstrip(".") if isinstance(error, UnknownKeyError) else place
        number = line_of(lines, key)
        where = ", ".join(filter(None, (f"line {number}" if number else None, place)))
        raise InputError(_cause(error), file=file, place=where or None) from error
    places = (f"{key}[{n}]" for key in ("events", "expect") for n in range(len(getattr(scenario, key))))
    return replace(scenario, lines={place: lines[place] for place in places if place in lines})


def _cause(error: InputError) -> str:
    """In TOML, a key that is written below a table is easily taken to stand outside it."""
    key = error.key.strip().lower() if isinstance(error, UnknownKeyError) else None
    if key in ScenarioFile.__struct_fields__:
        return f"has the key {key}, which belongs at the top of the file, above the first [table]"
    return error.cause


def checked_scenario(document: Mapping[str, Any], name: str) -> Scenario:
    """A scenario from the plain values of a file's keys."""
    file = Checker("the scenario", VERSION, MAX_ENTRIES).checked(document, ScenarioFile)
    file = replace(file, line=line_as_named(file.line))
    with _under("line"):
        world = World(file.line)
    signals = (signal.name for signal in world.snapshot().signals)
    file = as_named(file, signals, (group.name for group in world.groups))
    for group in file.misplaced_m:
        _require_group(world, group, f"misplaced_m.{group}")
    trains = _identified(file.trains)
    for index, train in enumerate(trains):
        with _under(f"trains[{index}]"):
            _check_train(train, world, file.cycle_ms)
    by_name = {train.name or "": train for train in trains}
    scenario = Scenario(**asdict(replace(file, trains=trains)), name=name)
    events, expectations = [], list[Expectation]()
    for index, event in enumerate(file.events):
        with _under(f"events[{index}]"):
            require(index or not event.then, "then", "needs an event before it")
            events.append(_checked_event(_with_train(event, by_name), scenario, world, by_name))
    for index, expectation in enumerate(file.expect):
        with _under(f"expect[{index}]"):
            expectations.append(_with_train(expectation, by_name))
            _check_expectation(expectations, scenario)
    return replace(scenario, events=tuple(events), expect=tuple(expectations))


@contextmanager
def _under(table: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, place=f"{table}.{error.place}" if error.place else table) from error


def _require_group(world: World, name: str, place: str) -> None:
    require_known(name, (group.name for group in world.groups), "balise group", place)


def _identified(trains: tuple[TrainEntry, ...]) -> tuple[TrainEntry, ...]:
    """Each train with a name and an NID_ENGINE of its own."""
    done: list[TrainEntry] = []
    for index, train in enumerate(trains):
        high, low = divmod(index, len(ascii_uppercase))
        name = train.name or (ascii_uppercase[high - 1] if high else "") + ascii_uppercase[low]
        engine = index + 1 if train.config.nid_engine is None else train.config.nid_engine
        with _under(f"trains[{index}]"):
            names = ((each.name or "").lower() for each in done)
            require(name.lower() not in names, "name", f"another train is called {name}")
            engines = (each.config.nid_engine for each in done)
            require(engine not in engines, "config.nid_engine", f"another train has the number {engine}")
        done.append(replace(train, name=name, config=replace(train.config, nid_engine=engine)))
    return tuple(done)


def _check_train(train: TrainEntry, world: World, cycle_ms: int) -> None:
    both = train.brake_percentage is not None and train.config.brakes.models is not None
    require(not both, "brake_percentage", "must be left out, since the train has braking models")
    declared_brakes(vehicle_of(train, cycle_ms))
    world.add_train("", train.front_m, train.length_m, track=train.track, via=train.via)
    world.remove_train("")


def _with_train(entry: _ForTrain, trains: Mapping[str, TrainEntry]) -> _ForTrain:
    folded = {name.lower(): name for name in trains}
    name = folded.get(entry.train.lower(), entry.train) if entry.train else next(iter(trains))
    require_known(name, trains, "train", "train")
    return replace(entry, train=name)


def _checked_event(event: Any, scenario: Scenario, world: World, trains: Mapping[str, TrainEntry]) -> Any:
    """With its bits as bare digits."""
    if event.when is not None:
        with _under("when"):
            _check_condition(event.when, scenario)
    if isinstance(event, Command):
        world.check(event)
        if isinstance(event, RevokeTsr):
            imposed = (each for each in scenario.events if isinstance(each, ImposeTsr))
            names = [tsr.name for tsr in scenario.line.tsrs if tsr.name] + [each.name for each in imposed]
            require_known(event.name, names, "TSR", "name")
        return event
    if isinstance(event, actions.BaliseFault) and event.group is not None:
        _require_group(world, event.group, "group")
    if isinstance(event, actions.LoseIntegrity):
        length = trains[event.train].length_m  # type: ignore[attr-defined]
        require(event.parted_m < length, "parted_m", "must be less than the train's length")
    if isinstance(event, actions.Inject):
        require(event.balises or event.loop or event.radio, "", "needs balises, loop or radio")
        balises = (hex_digits(each, f"balises[{index}]") for index, each in enumerate(event.balises))
        event = replace(event, balises=tuple(balises))
    written = {key: text for key in ("hex", "loop", "radio") if (text := getattr(event, key, None))}
    return replace(event, **{key: hex_digits(text, key) for key, text in written.items()})


def _check_condition(condition: Condition, scenario: Scenario) -> None:
    keys = given_keys(condition)
    require(keys, "", f"needs at least one of {', '.join(Condition.__struct_fields__)}")
    for key, value in keys.items():
        require(not isinstance(value, tuple) or value[0] <= value[1], key, "must give the lower value first")
    by_radio = [key for key in RADIO_KEYS if key in keys]
    require(len(by_radio) < 2, "", f"has {' and '.join(by_radio)}, but may have one of them")
    if condition.fields is not None:
        require("sent" in keys or "received" in keys, "fields", "needs sent or received")
        language = language_of(scenario.system_version)
        known = language.variables if language else {}
        for name in condition.fields:
            cause = f"is no variable of the SRS{suggestion(name, known)}"
            require(name.upper().removesuffix("_2") in known, f"fields.{name[:40]}", cause)


def _check_expectation(so_far: list[Expectation], scenario: Scenario) -> None:
    *before, expectation = so_far
    _check_condition(expectation, scenario)
    ends = _ENDS[expectation.holds]
    for key in ("by_m", "by_s", "to_m", "to_s"):
        cause = f"does not go with holds = {expectation.holds!r}, which takes {' or '.join(ends) or 'no end'}"
        require(getattr(expectation, key) is None or key in ends, key, cause)
    for end, start in zip(ends, ("from_m", "from_s"), strict=False):
        first, last = getattr(expectation, start), getattr(expectation, end)
        require(first is None or last is None or first <= last, end, f"must be at least {start}")
    if expectation.then:
        earlier = any(each.train == expectation.train and each.holds == "once" for each in before)
        require(earlier, "then", "needs an expectation above it that its train is to meet once")
