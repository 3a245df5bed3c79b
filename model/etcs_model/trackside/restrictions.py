"""The temporary speed restrictions of a line, as traffic control keeps them for LEUs and RBCs."""

from etcs_model.trackside.checks import MAX_TSRS, require, require_known
from etcs_model.trackside.description import LineDescription, Tsr


class Restrictions:
    """Each TSR keeps its NID_TSR for ever, so that a late revocation cannot lift another."""

    def __init__(self, line: LineDescription) -> None:
        self.in_force = dict(enumerate(line.tsrs))
        self.revoked: dict[int, Tsr] = {}
        self.revision = 0
        self._numbers = {tsr.name: number for number, tsr in self.in_force.items() if tsr.name}

    def impose(self, name: str, tsr: Tsr) -> None:
        """Add a TSR, or replace the one of that name."""
        number = self._numbers.get(name, len(self.in_force) + len(self.revoked))
        require(number < MAX_TSRS, "name", f"a line has at most {MAX_TSRS} TSRs")
        self._numbers[name] = number
        self.revoked.pop(number, None)
        self.in_force[number] = tsr
        self.revision += 1

    def revoke(self, name: str) -> None:
        """Lift a TSR."""
        require_known(name, self._numbers, "TSR", "name")
        number = self._numbers[name]
        if number in self.in_force:
            self.revoked[number] = self.in_force.pop(number)
            self.revision += 1

    def revoked_between(self, start: float, end: float) -> list[int]:
        """The lifted TSRs that reached into a stretch."""
        return [number for number, tsr in self.revoked.items() if tsr.to_m > start and tsr.from_m < end]
