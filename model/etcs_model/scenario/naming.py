"""Names that refer to a track, a signal, a balise group or a TSR may be in any letter case."""

from collections.abc import Iterable
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from etcs_model.scenario.format import ScenarioFile
from etcs_model.trackside.commands import ImposeTsr
from etcs_model.trackside.description import MAIN, LineDescription

T = TypeVar("T", bound=Struct)


class _Names:
    def __init__(self, names: Iterable[str | None]) -> None:
        self._exact = dict.fromkeys(name for name in names if name)
        self._folded = {name.casefold(): name for name in reversed(self._exact)}

    def spelled(self, name: str) -> str:
        """As it was first given. An unknown name stays as it is, to be refused where it is used."""
        return name if name in self._exact else self._folded.get(name.strip().casefold(), name)


def _respelled(entries: tuple[T, ...], **keys: _Names) -> tuple[T, ...]:
    def one(entry: T) -> T:
        given = {key: value for key in keys if (value := getattr(entry, key, None))}
        changes = {
            key: keys[key].spelled(value) if isinstance(value, str) else tuple(map(keys[key].spelled, value))
            for key, value in given.items()
        }
        return replace(entry, **changes)

    return tuple(map(one, entries))


def _tracks(line: LineDescription) -> _Names:
    return _Names((MAIN, *(track.name for track in line.tracks)))


def line_as_named(line: LineDescription) -> LineDescription:
    """With the track of each signal and group spelled as its name is."""
    tracks = _tracks(line)
    return replace(
        line,
        signals=_respelled(line.signals, track=tracks),
        balise_groups=_respelled(line.balise_groups, track=tracks),
    )


def as_named(file: ScenarioFile, signals: Iterable[str], groups: Iterable[str]) -> ScenarioFile:
    """With each name in trains, events and misplaced groups spelled as the line has it."""
    tracks, known_groups = _tracks(file.line), _Names(groups)
    imposed = (event.name for event in file.events if isinstance(event, ImposeTsr))
    tsrs = _Names((*(tsr.name for tsr in file.line.tsrs), *imposed))
    return replace(
        file,
        trains=_respelled(file.trains, track=tracks, via=tracks),
        events=_respelled(file.events, signal=_Names(signals), group=known_groups, via=tracks, name=tsrs),
        misplaced_m={known_groups.spelled(name): by for name, by in file.misplaced_m.items()},
    )
