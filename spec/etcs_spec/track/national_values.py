"""The national values and their defaults."""

from enum import StrEnum, auto

from msgspec import Struct

from etcs_spec.fixed_values import quantity
from etcs_spec.notation import rule, table
from etcs_spec.units import Acceleration, Metres, Seconds, Speed


class Reaction(StrEnum):
    """What follows a lost radio contact or a linking error."""

    TRIP = auto()
    SERVICE_BRAKE = auto()
    NONE = auto()


class NationalValues(Struct, frozen=True, kw_only=True):
    """A set of national values in SI units. A step applies above its start, and the first also at it."""

    countries: tuple[int, ...] = ()
    """Where the values that every system version sends apply. Empty while they are the defaults."""
    braking_countries: tuple[int, ...] = ()
    """The same for the values of the braking curves, which system version 1.0 does not send."""
    version_2_countries: tuple[int, ...] = ()
    """The same for the values that only system version 2 sends."""
    q_nvdriver_adhes: bool
    v_nvshunt: Speed
    v_nvstff: Speed
    v_nvonsight: Speed
    v_nvlimsuperv: Speed
    v_nvunfit: Speed
    v_nvrel: Speed
    d_nvroll: Metres
    q_nvsbtsmperm: bool
    q_nvemrrls: bool
    """True: the emergency brake may be released before standstill."""
    q_nvguiperm: bool
    q_nvsbfbperm: bool
    q_nvinhsmicperm: bool
    """True: the inaccuracy of the speed measurement is not compensated."""
    v_nvallowovtrp: Speed
    v_nvsupovtrp: Speed
    d_nvovtrp: Metres
    t_nvovtrp: Seconds
    m_nvderun: bool
    m_nvcontact: Reaction
    t_nvcontact: Seconds
    d_nvpotrp: Metres
    d_nvstff: Metres
    q_nvlocacc: Metres
    m_nvavadh: float
    m_nvebcl: float
    """The confidence level, in percent."""
    kr_int: tuple[tuple[Metres, float], ...]
    """Steps of (train length, factor)."""
    kv_int_freight: tuple[tuple[Speed, float], ...]
    """Steps of (speed, factor)."""
    kv_int_passenger: tuple[tuple[Speed, float, float], ...]
    """Steps of (speed, factor up to A_NVP12, factor from A_NVP23)."""
    kt_int: float
    a_nvmaxredadh1: Acceleration
    a_nvmaxredadh2: Acceleration
    a_nvmaxredadh3: Acceleration
    a_nvp12: Acceleration = 0.0
    a_nvp23: Acceleration = 0.0


def _default(text: str) -> float | Reaction:
    if text in tuple(Reaction):
        return Reaction(text)
    return float(text == "yes") if text in ("yes", "no") else quantity(text)


DEFAULTS = table(
    "A.3.2",
    """
    name               default
    Q_NVDRIVER_ADHES   no
    V_NVSHUNT          30km/h
    V_NVSTFF           40km/h
    V_NVONSIGHT        30km/h
    V_NVLIMSUPERV      100km/h
    V_NVUNFIT          100km/h
    V_NVREL            40km/h
    D_NVROLL           2m
    Q_NVSBTSMPERM      yes
    Q_NVEMRRLS         no            # only at standstill
    Q_NVGUIPERM        no
    Q_NVSBFBPERM       no
    Q_NVINHSMICPERM    no
    V_NVALLOWOVTRP     0km/h
    V_NVSUPOVTRP       30km/h
    D_NVOVTRP          200m
    T_NVOVTRP          60s
    M_NVDERUN          yes
    M_NVCONTACT        none
    T_NVCONTACT        inf
    D_NVPOTRP          200m
    D_NVSTFF           inf
    Q_NVLOCACC         12m
    M_NVAVADH          0
    M_NVEBCL           99.9999999%
    M_NVKRINT          0.9           # one step, so no L_NVKRINT
    M_NVKVINT          0.7           # one step for all trains, so no V_NVKVINT, A_NVP12 or A_NVP23
    M_NVKTINT          1.1
    A_NVMAXREDADH1     1.0m/s2
    A_NVMAXREDADH2     0.7m/s2
    A_NVMAXREDADH3     0.7m/s2
    """,
    title="Defaults of the national values",
    cell=_default,
)


def _number(name: str) -> float:
    return float(DEFAULTS.cell(name, "default"))


@rule("A.3.2")
def default_values() -> NationalValues:
    """The values that hold where no national ones do."""
    return NationalValues(
        q_nvdriver_adhes=bool(_number("Q_NVDRIVER_ADHES")),
        v_nvshunt=_number("V_NVSHUNT"),
        v_nvstff=_number("V_NVSTFF"),
        v_nvonsight=_number("V_NVONSIGHT"),
        v_nvlimsuperv=_number("V_NVLIMSUPERV"),
        v_nvunfit=_number("V_NVUNFIT"),
        v_nvrel=_number("V_NVREL"),
        d_nvroll=_number("D_NVROLL"),
        q_nvsbtsmperm=bool(_number("Q_NVSBTSMPERM")),
        q_nvemrrls=bool(_number("Q_NVEMRRLS")),
        q_nvguiperm=bool(_number("Q_NVGUIPERM")),
        q_nvsbfbperm=bool(_number("Q_NVSBFBPERM")),
        q_nvinhsmicperm=bool(_number("Q_NVINHSMICPERM")),
        v_nvallowovtrp=_number("V_NVALLOWOVTRP"),
        v_nvsupovtrp=_number("V_NVSUPOVTRP"),
        d_nvovtrp=_number("D_NVOVTRP"),
        t_nvovtrp=_number("T_NVOVTRP"),
        m_nvderun=bool(_number("M_NVDERUN")),
        m_nvcontact=Reaction(str(DEFAULTS.cell("M_NVCONTACT", "default"))),
        t_nvcontact=_number("T_NVCONTACT"),
        d_nvpotrp=_number("D_NVPOTRP"),
        d_nvstff=_number("D_NVSTFF"),
        q_nvlocacc=_number("Q_NVLOCACC"),
        m_nvavadh=_number("M_NVAVADH"),
        m_nvebcl=_number("M_NVEBCL"),
        kr_int=((0.0, _number("M_NVKRINT")),),
        kv_int_freight=((0.0, _number("M_NVKVINT")),),
        kv_int_passenger=((0.0, _number("M_NVKVINT"), _number("M_NVKVINT")),),
        kt_int=_number("M_NVKTINT"),
        a_nvmaxredadh1=_number("A_NVMAXREDADH1"),
        a_nvmaxredadh2=_number("A_NVMAXREDADH2"),
        a_nvmaxredadh3=_number("A_NVMAXREDADH3"),
    )
