"""Records what happens on the links to the specific transmission modules."""

from collections.abc import Iterator

from etcs_model.interfaces.national import StmDisconnection, StmEvent, StmPacket
from etcs_model.onboard.juridical.entry import Entry, entry
from etcs_spec.juridical.stm import Variables, is_recorded
from etcs_spec.juridical.variables import code
from etcs_spec.notation import implements


class StmLinks:
    """Remembers the last packet of each number on each link."""

    def __init__(self) -> None:
        self._last: dict[int, dict[int, Variables]] = {}

    @implements("SUBSET-027:4.2.4.14")
    def step(self, events: tuple[StmEvent, ...]) -> Iterator[Entry]:
        """Each disconnection, and the packets that trigger a message."""
        for event in events:
            if isinstance(event, StmDisconnection):
                yield self._disconnection(event)
            else:
                yield from self._packet(event)

    def _disconnection(self, event: StmDisconnection) -> Entry:
        if event.nid_stm == code("NID_STMX", "all"):
            self._last.clear()
        self._last.pop(event.nid_stm, None)
        return entry(
            "stm_disconnection",
            NID_STMX=event.nid_stm,
            NID_STMEVENT=code("NID_STMEVENT", "disconnection"),
            M_DISCSENDER=code("M_DISCSENDER", "STM" if event.by_stm else "control_function"),
            M_DISCTYPE=code("M_DISCTYPE", "final" if event.final else "not_final"),
            M_DISCREASON=event.reason,
        )

    def _packet(self, packet: StmPacket) -> Iterator[Entry]:
        last, bits = self._last.setdefault(packet.nid_stm, {}), packet.bits
        if is_recorded(packet.nid_packet, packet.variables, last.get(packet.nid_packet)):
            last[packet.nid_packet] = packet.variables
            yield entry(
                "stm_packet",
                "".join(f"{int(bits[at : at + 4].ljust(4, '0'), 2):X}" for at in range(0, len(bits), 4)),
                NID_STMX=packet.nid_stm,
                NID_STMEVENT=code("NID_STMEVENT", "packet"),
                NID_STMPACKET=packet.nid_packet,
                L_STMPACKET=len(bits),
            )
