"""The temporary speed restrictions of a line, as traffic control keeps them for LEUs and RBCs."""

from etcs_model.trackside.checks import MAX_TSRS
from etcs_model.trackside.description import LineDescription, Tsr


class Restrictions:
    """A TSR keeps its NID_TSR as long as can be, so that a late revocation does not lift another."""

    def __init__(self, line: LineDescription) -> None:
        self.in_force = dict(enumerate(line.tsrs))
        self.revoked: dict[int, Tsr] = {}
        """In the order in which they were lifted."""
        self.revision = 0
        self._numbers = {tsr.name: number for number, tsr in self.in_force.items() if tsr.name}

    def impose(self, name: str, tsr: Tsr) -> bool:
        """Add a TSR, or replace the one of that name. False if every NID_TSR is in force."""
        number = self._numbers.get(name, len(self.in_force) + len(self.revoked))
        if number == MAX_TSRS:
            if not self.revoked:
                return False
            number = next(iter(self.revoked))
            del self._numbers[self.revoked[number].name or ""]
        self._numbers[name] = number
        self.revoked.pop(number, None)
        self.in_force[number] = tsr
        self.revision += 1
        return True

    def revoke(self, name: str) -> bool:
        """Lift a TSR. False if none of that name is in force."""
        number = self._numbers.get(name)
        if number is None or number not in self.in_force:
            return False
        self.revoked[number] = self.in_force.pop(number)
        self.revision += 1
        return True

    def revoked_between(self, start: float, end: float) -> list[int]:
        """The lifted TSRs that reached into a stretch."""
        return [number for number, tsr in self.revoked.items() if tsr.to_m > start and tsr.from_m < end]
