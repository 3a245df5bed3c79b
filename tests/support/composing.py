"""Writing the bits of a line in system version 2.0.

Locations are metres on the line's axis, and speeds are km/h. Every group has two balises and is passed in
its nominal direction. A packet that holds locations is made by the group from which they count.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from msgspec import Struct

from etcs_model.codec import Kind, encode
from etcs_model.trackside.recording import Placed
from etcs_spec.language.record import Message, Record, record
from etcs_spec.language.values import m_version
from etcs_spec.vocabulary import VERSION_2_0, Level, etcs_id

_COUNTRY = 1
_BALISE_SPACING_M = 3
_M_LEVELTR = {Level.L0: 0, Level.L1: 2, Level.L2: 3, Level.L3: 4}


def _packet(nid_packet: int, **variables: int | Sequence[dict[str, int]]) -> Record:
    return record(NID_PACKET=nid_packet, Q_DIR=1, **variables)


def _listed(nid_packet: int, elements: Sequence[dict[str, int]]) -> Record:
    first, *more = elements
    return _packet(nid_packet, Q_SCALE=1, **first, **{f"{next(iter(first))}_k": more})


def radio_network(nid_mn: int) -> Record:
    """Packet 45."""
    return _packet(45, NID_MN=nid_mn)


def call_rbc(nid_rbc: int, number: str) -> Record:
    """Packet 42."""
    nid_radio = int(number.ljust(16, "F"), 16)
    return _packet(42, Q_RBC=1, NID_C=_COUNTRY, NID_RBC=nid_rbc, NID_RADIO=nid_radio, Q_SLEEPSESSION=0)


class Group(Struct, frozen=True):
    """A balise group."""

    nid_bg: int
    at: int

    def balises(self, *packets: Record) -> Iterator[Placed]:
        """Its two telegrams. The first holds the packets."""
        for n_pig, content in enumerate((packets, ())):
            header = record(
                Q_UPDOWN=1,
                M_VERSION=m_version(VERSION_2_0),
                Q_MEDIA=0,
                N_PIG=n_pig,
                N_TOTAL=1,
                M_DUP=0,
                M_MCOUNT=255,
                NID_C=_COUNTRY,
                NID_BG=self.nid_bg,
                Q_LINK=1,
            )
            yield Placed(self.at + n_pig * _BALISE_SPACING_M, encode(Kind.BALISE, Message(header, content)))

    def message(self, nid_message: int, sent_at: int, *packets: Record) -> Placed:
        """A radio message that has this group as its LRBG, and asks to be acknowledged."""
        header = record(NID_MESSAGE=nid_message, T_TRAIN=0, M_ACK=1, NID_LRBG=etcs_id(_COUNTRY, self.nid_bg))
        return Placed(sent_at, encode(Kind.RADIO, Message(header, packets)))

    def linking(self, groups: Sequence["Group"]) -> Record:
        """Packet 5 for those of the groups that lie ahead. A missed one applies the service brake."""
        ahead = [group for group in groups if group.at > self.at]
        common = {"Q_NEWCOUNTRY": 0, "Q_LINKORIENTATION": 1, "Q_LINKREACTION": 1, "Q_LOCACC": 2}
        links = pairwise((self, *ahead))
        return _listed(5, [{"D_LINK": to.at - last.at, "NID_BG": to.nid_bg, **common} for last, to in links])

    def authority(self, eoa: int, danger_point: int, signal_kmh: int | None = None) -> Record:
        """Packet 15, or with a signal's speed packet 12. The on-board works out the release speed."""
        return _packet(
            15 if signal_kmh is None else 12,
            Q_SCALE=1,
            **({} if signal_kmh is None else {"V_MAIN": signal_kmh // 5}),
            V_LOA=0,
            T_LOA=1023,
            L_ENDSECTION=eoa - self.at,
            Q_SECTIONTIMER=0,
            Q_ENDTIMER=0,
            Q_DANGERPOINT=1,
            D_DP=danger_point - eoa,
            V_RELEASEDP=126,
            Q_OVERLAP=0,
        )

    def gradients(self, steps: dict[int, int], end: int) -> Record:
        """Packet 21 from the per mille that hold from each location."""
        return _listed(
            21,
            [
                {"D_GRADIENT": distance, "Q_GDIR": int(slope >= 0), "G_A": abs(slope)}
                for distance, slope in self._increments(steps | {end: 255})
            ],
        )

    def speeds(self, steps: dict[int, int], end: int) -> Record:
        """Packet 27 from the speed that holds from each location, until the whole train has left it."""
        raw = {start: kmh // 5 for start, kmh in steps.items()} | {end: 127}
        return _listed(
            27, [{"D_STATIC": distance, "V_STATIC": v, "Q_FRONT": 0} for distance, v in self._increments(raw)]
        )

    def level_border(self, border: int, level: Level, acknowledge_from: int) -> Record:
        """Packet 41."""
        order = {"M_LEVELTR": _M_LEVELTR[level], "L_ACKLEVELTR": border - acknowledge_from}
        return _packet(41, Q_SCALE=1, D_LEVELTR=border - self.at, **order)

    def speed_restriction(self, nid_tsr: int, start: int, end: int, kmh: int) -> Record:
        """Packet 65, which holds until the whole train has left it."""
        place = {"D_TSR": start - self.at, "L_TSR": end - start}
        return _packet(65, Q_SCALE=1, NID_TSR=nid_tsr, **place, Q_FRONT=0, V_TSR=kmh // 5)

    def text(self, words: str, start: int, end: int) -> Record:
        """Packet 72 for a text that is shown over a stretch, in any mode and level."""
        return _packet(
            72,
            Q_SCALE=1,
            Q_TEXTCLASS=1,
            Q_TEXTDISPLAY=0,
            D_TEXTDISPLAY=start - self.at,
            M_MODETEXTDISPLAY=15,
            M_LEVELTEXTDISPLAY=5,
            L_TEXTDISPLAY=end - start,
            T_TEXTDISPLAY=1023,
            M_MODETEXTDISPLAY_2=15,
            M_LEVELTEXTDISPLAY_2=5,
            Q_TEXTCONFIRM=0,
            X_TEXT_k=[{"X_TEXT": letter} for letter in words.encode("latin-1")],
        )

    def _increments(self, steps: dict[int, int]) -> list[tuple[int, int]]:
        """A profile from this group on, as the distance from each step to the next."""
        ahead = {max(start, self.at): value for start, value in steps.items()}
        return [(start - last, ahead[start]) for last, start in pairwise((self.at, *ahead))]
